"""The XFD format language, as functions and as columns. Python's datetime gives the expected values."""
import random
import sqlite3
from datetime import datetime, timedelta

import pytest

from support import connect, open_sample, scalar

CLOCK_START = datetime(1900, 1, 1)
MICROSECOND = timedelta(microseconds=1)
MIRROR = {code: 0x69 - code for code in range(0x20, 0x4A)}

# Letters, the years that they can hold, and how they are spelled.
YEARS = [
    ("YYYY", 1, 9999, lambda y: f"{y:04}"),
    ("YYYYY", 1, 9999, lambda y: f"{y:05}"),
    ("CCYY", 1, 9999, lambda y: f"{y:04}"),
    ("YY", 1950, 2049, lambda y: f"{y % 100:02}"),
    ("CYY", 1900, 2899, lambda y: f"{y - 1900:03}"),
    ("FY", 1740, 2159, lambda y: chr(0x20 + (y - 1740) // 10) + str(y % 10)),
    ("RY", 1740, 2159, lambda y: chr(0x20 + (y - 1740) // 10) + str(y % 10)),
]
DAYS = [["MM", "DD"], ["MMM", "DD"], ["MM", "DDD"], ["EEE"], ["EEEE"]]
CODES = {"M": "%m", "D": "%d", "E": "%j", "H": "%H", "N": "%M", "S": "%S"}


@pytest.fixture(name="db", scope="module")
def connection():
    return connect()


def moment_in(rng, first_year, last_year):
    first, last = datetime(first_year, 1, 1), datetime(last_year, 12, 31, 23, 59, 59, 999999)
    return rng.choice([first, last] + [first + rng.randrange((last - first) // MICROSECOND) * MICROSECOND] * 8)


def generate(rng, count):
    """A format, and `count` pairs of ISO text and the characters that store it."""
    year, first_year, last_year, spell_year = rng.choice(YEARS)
    parts = [year] + rng.choice(DAYS)
    rng.shuffle(parts)
    places = rng.choice([None, None, 0, 1, 3, 6])
    if places is not None:
        parts += ["HH", "NN", "SS"] + ["T" * places] * (places > 0)
    separator = rng.choice(["", "", "-", "/", "."])

    def spell(part, moment):
        if part == year:
            digits = spell_year(moment.year)
        elif part[0] == "T":
            digits = f"{moment.microsecond:06}"[:places]
        else:
            digits = moment.strftime(CODES[part[0]]).zfill(len(part))
        return digits.translate(MIRROR) if year == "RY" else digits

    iso_length = {None: 10, 0: 19}.get(places) or 20 + places
    moments = [moment_in(rng, first_year, last_year) for _ in range(count)]
    return separator.join(parts), [
        (m.isoformat(" ", "microseconds")[:iso_length], separator.join(spell(part, m) for part in parts))
        for m in moments]


def layout_of(picture, date_format):
    return f'       01 R.\n      $XFD DATE="{date_format}"\n          05 D PIC {picture}.\n'


def column(folder, picture, date_format, records, **options):
    db = open_sample(folder, layout_of(picture, date_format), b"".join(records), format="fixed", **options)
    return [row[0] for row in db.execute("SELECT d FROM t")]


def test_encode_then_decode_is_the_identity(db):
    rng = random.Random(1)
    for _ in range(400):
        date_format, pairs = generate(rng, 20)
        for iso, stored in pairs:
            assert scalar(db, "xfd_encode(?, ?)", iso, date_format) == stored, date_format
            assert scalar(db, "xfd_decode(?, ?)", stored, date_format) == iso, date_format


def test_counts_of_days_and_clocks_both_ways(db):
    rng = random.Random(2)
    for _ in range(500):
        moment = moment_in(rng, 1901, 2041)
        iso = moment.isoformat(" ", "microseconds")
        ticks = (moment - CLOCK_START) // MICROSECOND
        for date_format, text, stored in [
            ("STCK", iso, (ticks << 12).to_bytes(8, "big")),
            ("ABSTIME", iso[:23], f"{ticks // 1000:015}"),
            ("BINDATE", iso[:10], bytes([*divmod(moment.year, 100), moment.month, moment.day])),
            ("JJJJJJJ", iso[:10], str(moment.toordinal() + 1721425)),
        ]:
            number = int.from_bytes(stored, "big", signed=True) if isinstance(stored, bytes) else int(stored)
            assert scalar(db, "xfd_encode(?, ?)", text, date_format) == stored
            assert scalar(db, "xfd_decode(?, ?)", stored, date_format) == text
            assert scalar(db, "xfd_decode(?, ?)", number, date_format) == text


def test_ry_text_sorts_newest_first(db):
    rng = random.Random(3)
    moments = sorted({moment_in(rng, 1740, 2159).isoformat(" ", "seconds") for _ in range(2000)}, reverse=True)
    stored = [scalar(db, "xfd_encode(?, 'RYMMDDHHNNSS')", moment) for moment in moments]
    assert stored == sorted(set(stored))


@pytest.mark.parametrize("encoding", ["latin1", "cp037"])
def test_a_column_agrees_with_xfd_decode(db, tmp_path, encoding):
    rng = random.Random(4)
    for _ in range(40):
        date_format, pairs = generate(rng, 10)
        width = len(date_format)
        good = [stored for _, stored in pairs]
        bad = [c * width for c in " 09"] + [stored[:2] + rng.choice("0189") + stored[3:] for stored in good]
        expected = [iso for iso, _ in pairs] + [scalar(db, "xfd_decode(?, ?)", s, date_format) for s in bad]
        records = [stored.encode(encoding) for stored in good + bad]
        for symbol in "X9" if date_format.isalpha() else "X":
            assert column(tmp_path, f"{symbol}({width})", date_format, records, encoding=encoding) == expected


@pytest.mark.parametrize("picture, date_format, stored, expected", [
    ("S9(7)", "YYYYEEE", b"201719D", "2017-07-13"),
    ("S9(7)", "YYYYEEE", b"000000}", None),
    ("9(7) COMP-3", "CYYMMDD", bytes.fromhex("0991231F"), "1999-12-31"),
    ("9(7) COMP-3", "CYYMMDD", bytes.fromhex("1000101F"), "2000-01-01"),
    ("S9(7) COMP-3", "CYYEEE", bytes.fromhex("0100001C"), "2000-01-01"),
    ("S9(6)", "FYMMDD", b"?7021{", "2057-02-10"),
    ("S9(6) SIGN LEADING SEPARATE", "FYMMDD", b"+?70210", "2057-02-10"),
    ("9(8)", "FY/MM/DD", b"00 00101", "1740-01-01"),
    ("9(6)", "FYMMDD", b"\0" * 6, None),
    ("9(6)", "RYMMDD", b"\xFF" * 6, None),
    ("9(6) COMP-3", "RYMMDD", bytes.fromhex("0008768F"), "1999-12-31"),
    ("S9(15) COMP-3", "ABSTIME", bytes.fromhex("003155673600001C"), "2000-01-01 00:00:00.001"),
    ("X(8)", "STCK", bytes.fromhex("D8CF9CC78CA37BC7"), "2020-11-12 14:13:22.452023"),
    ("S9(18) COMP", "STCK", bytes.fromhex("B361183F48000000"), "2000-01-01 00:00:00.000000"),
    ("X(8)", "STCK", bytes(8), None),
    ("X(8)", "STCK", b" " * 8, None),
    ("X(4)", "BINDATE", bytes([18, 50, 12, 31]), "1850-12-31"),
    ("9(9) COMP", "BINDATE", bytes(4), None),
    ("X(26)", "YYYY-MM-DD-HH.NN.SS.TTTTTT", b"2014-04-05-09.48.28.020005", "2014-04-05 09:48:28.020005"),
    ("X(19)", "YYYY-MM-DD-HH.NN.SS", b"9999-12-31-24.00.00", "9999-12-31 23:59:59"),
])
def test_columns_without_a_fault(tmp_path, picture, date_format, stored, expected):
    assert column(tmp_path, picture, date_format, [stored], encoding="latin1", on_invalid="error") == [expected]


def test_a_field_of_raw_bytes_must_have_their_size(tmp_path):
    with pytest.raises(sqlite3.Error, match="STCK is 8 bytes, but the field has 6"):
        column(tmp_path, "X(6)", "STCK", [bytes(6)])


@pytest.mark.parametrize("expression, expected", [
    ("xfd_decode(120050, 'CYYEEE')", "2020-02-19"),
    ("xfd_decode(2000060, 'YYYYEEE')", "2000-02-29"),
    ("xfd_decode(2024060, 'YYYYEEE')", "2024-02-29"),
    ("xfd_decode(2100060, 'YYYYEEE')", "2100-03-01"),
    ("xfd_decode(1022924, 'CMMDDYY')", "2024-02-29"),
    ("xfd_decode(x'FFFFFFFF', 'BINDATE', 'high_date=max')", "9999-12-31"),
    ("xfd_encode('2024-02-29', 'YYMMDDHHNNSSTT')", "24022900000000"),
    ("xfd_encode('2024-02-29 12:30:59.999', 'HHNNSST')", "1230599"),
    ("xfd_encode('2024-02-29 12:30:59', 'YYYYMM')", "202402"),
    ("xfd_encode('1926-01-01', 'YYMMDD', 'year_window=1920')", "260101"),
    ("xfd_encode('1950-01-01', 'JJJ', 'julian_base=19500101, julian_null=none')", "000"),
])
def test_known_values(db, expression, expected):
    assert scalar(db, expression) == expected


@pytest.mark.parametrize("function, value, date_format", [
    ("encode", "1949-12-31", "YYMMDD"), ("encode", "2050-01-01", "YYMMDD"),
    ("encode", "1899-12-31", "CYYMMDD"), ("encode", "2900-01-01", "CYYMMDD"),
    ("encode", "1739-12-31", "FYMMDD"), ("encode", "2160-01-01", "RYMMDD"),
    ("encode", "1899-12-31", "ABSTIME"), ("encode", "2042-09-18", "STCK"),
    ("encode", "1949-12-31", "JJJ"), ("encode", "1950-01-01", "JJJ"), ("encode", "1960-01-01", "JJJ"),
    ("encode", "12:00:00", "YYMMDD"), ("encode", "2024-02-29", "HHNN"),
    ("encode", "2023-02-29", "YYMMDD"), ("encode", 20240229, "YYMMDD"), ("encode", b"", "YYMMDD"),
    ("decode", "J00101", "FYMMDD"), ("decode", " 00000", "RYMMDD"),
    ("decode", -1, "ABSTIME"), ("decode", 3 * 10**14, "ABSTIME"),
    ("decode", b"\1\2", "STCK"), ("decode", "eight ch", "STCK"),
    ("decode", bytes([19, 124, 1, 1]), "BINDATE"), ("decode", 0x011418021D, "BINDATE"),
])
def test_a_bad_value_is_null_or_on_request_an_error(db, function, value, date_format):
    call = f"xfd_{function}(?, ?, 'julian_base=19500101, on_invalid=' || ?)"
    assert scalar(db, call, value, date_format, "null") is None
    with pytest.raises(sqlite3.Error, match=f"cannot .* as {date_format}"):
        scalar(db, call, value, date_format, "error")


@pytest.mark.parametrize("date_format", ["FYYMMDD", "YYFMDD", "YRMMDD", "FFY", "FRY", "F-Y", "CFY", "STCKS"])
def test_a_bad_format_is_an_error(db, date_format):
    with pytest.raises(sqlite3.Error, match=f'date format "{date_format}"'):
        scalar(db, "xfd_encode('2024-02-29', ?)", date_format)


def test_a_blank_century_is_no_year_24():
    assert scalar(connect(), "xfd_decode('  240229', 'YYYYMMDD')") is None


def test_the_t_of_iso_text_is_not_taken_for_a_digit():
    with pytest.raises(sqlite3.Error, match="T is a fraction"):
        scalar(connect(), "xfd_decode('2024-02-29T10:00:00', 'YYYY-MM-DDTHH:NN:SS')")
