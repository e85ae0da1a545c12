"""DATE FORMAT, USAGE DATE and the date directives of one field; dateval and IBM's compatibility rules."""
import sqlite3

import pytest
from support import PROGRAM, connect, open_sample, run, scalar, write_sample

LEAP_DAY = bytes([20, 24, 2, 29])


def copybook(*lines):
    return "".join(f"      {line}\n" if line.startswith("$") else f"       {line}\n" for line in lines)


def record(*lines):
    return copybook("01 R.", *lines)


def rows(folder, layout, data, **options):
    db = open_sample(folder, layout, data, format="fixed", encoding="ascii", **options)
    return db.execute("SELECT * FROM t").fetchall()


def describe(folder, layout, data):
    paths = write_sample(folder, layout, data)
    done = run(PROGRAM, "describe", "--layout", paths["layout"], "--data", paths["data"], "--format", "fixed")
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("clauses, stored, options, expected", [
    ("PIC 9(6) DATE FORMAT YYXXXX", "991231", {}, "1999-12-31"),
    ("DATE FORMAT IS YYYYXXX PIC X(7)", "2024060", {}, "2024-02-29"),
    ("PIC 9(4) DATE FORMAT YYXX", "4902", {}, "2049-02-01"),
    ("PIC 9(4) DATE FORMAT XXYY", "0249", {}, "2049-02-01"),
    ("PIC 9(5) DATE FORMAT XXXYY", "06024", {}, "2024-02-29"),
    ("PIC S9(7) COMP-3 DATE FORMAT YYXXXX", b"\x09\x91\x23\x1c", {}, "1999-12-31"),
    ("PIC 9(6) DATE FORMAT XXXXYY", "010224", {}, 10224),
    ("PIC 9(6) DATE FORMAT XXXXYY", "010224", {"xfd": "D: DATE"}, 10224),
    ("PIC 9(6) DATE FORMAT XXXXYY", "010224", {"date_order": "mdy"}, "2024-01-02"),
    ("PIC 9(8) DATE FORMAT XXXXYYYY", "01022024", {"date_order": "dmy"}, "2024-02-01"),
    ("PIC 9(6) DATE FORMAT XXXXYY", "010224", {"date_order": "mdy", "xfd": "D: DATE=DDMMYY"}, "2024-02-01"),
    ("PIC 99 DATE FORMAT YY", "00", {}, 2000),
    ("PIC XX DATE FORMAT YY", "99", {}, 1999),
    ("PIC XX DATE FORMAT YY", "  ", {}, None),
    ("PIC XX DATE FORMAT YY", "9A", {}, None),
    ("PIC X(4) DATE FORMAT YYYY", "0000", {}, None),
    ("PIC 999 DATE FORMAT YYX", "053", {"year_window": 1900}, 19053),
    ("PIC 999 DATE FORMAT XYY", "305", {}, 32005),
    ("PIC 999 DATE FORMAT YYX", "946", {"xfd": "D: COMPLEMENT"}, 20053),
    ("PIC 9(6)", "200229", {"xfd": "D: DATE, YEAR-WINDOW=1900"}, "1920-02-29"),
    ("PIC 9(6)", "001096", {"xfd": "D: DATE=JJJJJJ, JULIAN-BASE=16001231"}, "1604-01-01"),
    ("PIC 9(8)", "79759770", {"xfd": "D: DATE, COMPLEMENT"}, "2024-02-29"),
    ("USAGE IS DATE", LEAP_DAY, {}, "2024-02-29"),
    ("DATE", bytes(4), {}, None),
])
def test_column(tmp_path, clauses, stored, options, expected):
    assert rows(tmp_path, record(f"05 D {clauses}."), stored, **options) == [(expected,)]


def test_a_directive_governs_one_field(tmp_path):
    layout = record("$XFD YEAR-WINDOW=1900", "05 A PIC 99 DATE FORMAT YY.", "05 B PIC 99 DATE FORMAT YY.")
    assert rows(tmp_path, layout, "0505") == [(1905, 2005)]


def test_an_item_may_be_called_date(tmp_path):
    assert rows(tmp_path, record("05 DATE PIC 99."), "12") == [(12,)]


def test_a_group_is_a_column_beside_its_items(tmp_path):
    layout = record("05 G DATE FORMAT YYYYXX.", "10 C PIC 99.", "10 Y PIC 99 DATE FORMAT YY.", "10 M PIC 99.")
    assert rows(tmp_path, layout, "202402") == [("2024-02-01", 20, 2024, 2)]
    assert rows(tmp_path, layout, "202402", xfd="G: USE GROUP") == [("2024-02-01",)]
    assert "windowed" not in describe(tmp_path, layout, "202402").stderr


@pytest.mark.parametrize("lines, size, warning", [
    (["05 D PIC 9(6) DATE FORMAT XXXXYY."], 6, "date_order"),
    (["05 D PIC 9(6) DATE FORMAT YYYYXXXX."], 6, "shorter than the pattern"),
    (["$XFD DATE=HHNNSS", "05 D PIC 9(4)."], 4, "read as zeros"),
    (["$XFD COMPLEMENT", "05 D PIC 9(6)."], 6, "add a DATE directive"),
    (["05 G DATE FORMAT YYYY.", "10 Y PIC 99 DATE FORMAT YY.", "10 C PIC 99."], 4, "start two bytes in"),
    (["05 G DATE FORMAT YYYY.", "10 C PIC 99.", "10 Y PIC 99 COMP-3 DATE FORMAT YY."], 4, "must be DISPLAY"),
    (["05 G DATE FORMAT YYYYXXX.", "10 C PIC 99.", "10 Y PIC 9(4) DATE FORMAT YYXX.", "10 Z PIC 9."], 7, "group's Xs"),
])
def test_warning(tmp_path, lines, size, warning):
    assert warning in describe(tmp_path, record(*lines), "0" * size).stderr


@pytest.mark.parametrize("layout, message", [
    (record("05 D PIC 9(6) DATE FORMAT YYMMDD."), "no DATE FORMAT pattern"),
    (record("05 D PIC 9(8) USAGE DATE."), "takes no picture"),
    (record("$XFD DATE=YYYYMMDD", "05 D PIC 9(6)."), "too few"),
    (record("$XFD DATE=STCK", "05 D PIC X(6)."), "STCK"),
    (record("$XFD DATE=BINDATE", "05 D PIC X(6)."), "BINDATE"),
    (record("$XFD DATE=ABSTIME", "05 D PIC 9(6)."), "at least 13"),
    (record("$XFD DATE, YEAR-WINDOW=soon", "05 D PIC 9(6)."), "year_window"),
    (copybook("SPECIAL-NAMES.", 'DATE IS "Q/".', "01 D DATE."), "Q/"),
])
def test_refusal(tmp_path, layout, message):
    with pytest.raises(sqlite3.Error, match=r"sample\.cpy:\d+.*" + message):
        rows(tmp_path, layout, "000000")


def test_describe_shows_the_style_and_the_window(tmp_path):
    layout = copybook("IDENTIFICATION DIVISION.", "PROGRAM-ID. P.", "ENVIRONMENT DIVISION.", "CONFIGURATION SECTION.",
                      "SPECIAL-NAMES.", '    DATE IS "E/".', "DATA DIVISION.", "WORKING-STORAGE SECTION.",
                      "01 R.", "05 D DATE.", "05 Y PIC 99 DATE FORMAT YY.")
    shown = describe(tmp_path, layout, LEAP_DAY + b"24").stdout
    assert "style E/" in shown and "YY, years 1950 to 2049" in shown


@pytest.mark.parametrize("call, expected", [
    ("dateval(491231, 'YYXXXX')", 20491231),
    ("dateval('123150', 'xxxxyy')", 12311950),
    ("dateval(5, 'YY', 'year_window=1900')", 1905),
    ("dateval(19991231, 'YYYYXXXX')", 19991231),
    ("dateval(100, 'YY')", None),
    ("dateval(-1, 'YY')", None),
    ("date_formats_compatible('YYXX COMP-3', 'YYYYXX')", 1),
    ("date_formats_compatible('YYXX', 'XXYY')", 0),
    ("date_formats_compatible('YYXX COMP-3', 'YYXX', 'DATA')", 0),
    ("date_formats_compatible('YYXX COMP-3', 'YYXXXX PACKED-DECIMAL', 'DATA')", 1),
    ("date_formats_compatible('XXYY', 'XXXXYY', 'DATA')", 0),
    ("date_formats_compatible('YY', 'YYYY', 'DATA')", 0),
])
def test_function(call, expected):
    assert scalar(connect(), call) == expected


@pytest.mark.parametrize("call, message", [
    ("dateval(1, 'XYYX')", "no DATE FORMAT pattern"),
    ("dateval(1, 'YY', 'year_window=-30')", "slides"),
    ("dateval(100, 'YY', 'on_invalid=error')", "more digits"),
    ("date_formats_compatible('YY', 'YY', 'BOTH')", "PROCEDURE"),
    ("date_formats_compatible('YY COMP-9', 'YY')", "usage"),
])
def test_function_refusal(call, message):
    with pytest.raises(sqlite3.Error, match=message):
        scalar(connect(), call)
