"""The program's command line, and its query and describe commands."""
import csv
import io
import json
import os
import re
import subprocess
from decimal import Decimal

import pytest

from support import PROGRAM, ROOT, run, write_sample

LAYOUT = """\
       01  SALE.
           05  ITEM     PIC X(8).
           05  SOLD     PIC 9(6).
           05  QTY      PIC 9(3).
           05  PRICE    PIC S9(3)V99 COMP-3.
           05  RAW-PRICE REDEFINES PRICE PIC X(3).
"""
DATA = b"apple   240229012\x01\x90\x0c" b"pear    991231003\x00\x00\x5d"
DATED = ("--xfd", "SOLD: DATE=YYMMDD")


def source(folder, layout=LAYOUT, data=DATA):
    paths = write_sample(folder, layout, data)
    return ["--layout", paths["layout"], "--data", paths["data"], "--format", "fixed", "--encoding", "latin1"]


def query(folder, sql, *flags, **sample):
    done = run(PROGRAM, "query", *source(folder, **sample), *flags, sql)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_version():
    done = run(PROGRAM, "--version")
    assert done.returncode == 0
    assert re.match(r"cobolsql \d+\.\d+\.\d+", done.stdout)


@pytest.mark.parametrize("words, expected", [
    (["--help"], "describe"),
    (["query", "--help"], "--raw"),
    (["load", "-h"], "--replace"),
    (["help", "describe"], "Usage: cobolsql describe"),
])
def test_help_has_options_and_examples(words, expected):
    done = run(PROGRAM, *words)
    assert (done.returncode, done.stderr) == (0, "")
    for text in (expected, "--julian-base", "Examples:\n  cobolsql "):
        assert text in done.stdout


@pytest.mark.parametrize("line, message", [
    ("", "no command"),
    ("qeury", "did you mean 'query'"),
    ("--layout a query", "expected a command"),
    ("query --layuot a", "did you mean --layout"),
    ("query --into a", "--into is an option of load and init, not of query"),
    ("load --database a", "--database is an option of sql, query, export and dsn, not of load"),
    ("query --layout --data b", "--layout needs a value"),
    ("query --layout", "--layout needs a value"),
    ("query --layout a sql", "--data"),
    ("query --layout a --data b", "the SQL is missing"),
    ("query --layout a --data b select 1", "in double quotes"),
    ("query --layout a --data b --output xml sql", "table|csv|json"),
    ("query --layout a --data b --raw=no sql", "takes no value"),
    ("query --layout a --data b --on-invalid eror sql", "error"),
    ("load --layout a --data b", "needs --into"),
    ("load --layout a --data b --into=", "needs a value"),
    ("load --layout a --data b --into c --append --replace", "not both"),
    ("describe --layout a --data b extra", "unexpected argument"),
])
def test_a_line_that_does_not_parse(line, message):
    done = run(PROGRAM, *line.split())
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


@pytest.mark.parametrize("words, message", [
    (["--data", "absent.dat", "SELECT 1"], "absent.dat"),
    (["--xfd", "SOLD: DATE=YYMMQQ", "SELECT 1"], "YYMMQQ"),
    (["SELECT * FROM sales"], "no such table: sales; the source has: sample"),
    (["SELECT * FROM temp.SAMPEL"], "; did you mean sample?"),
    (["SELECT s.prize FROM sample AS s"], "no such column: s.prize; did you mean price?"),
    (['SELECT sample."RAW-PRICES" FROM sample'], "did you mean raw_price?"),
    (["SELECT price"], "no such column: price\n"),
    (["SELEKT"], "syntax error"),
    (["SELECT ?"], "parameter"),
    ([" ; "], "no statement"),
])
def test_a_failure(tmp_path, words, message):
    done = run(PROGRAM, "query", *source(tmp_path), *words)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert message in done.stderr


def test_spellings_of_options(tmp_path):
    sql = "-- the first\nSELECT sold FROM sample LIMIT 1"
    assert query(tmp_path, sql, *DATED, "--OUTPUT=csv", "--year_window=1900") == "sold\n1924-02-29\n"
    assert query(tmp_path, "--=\nSELECT 1 AS n", "--output", "csv", "--") == "n\n1\n"


def test_table(tmp_path):
    assert query(tmp_path, "SELECT * FROM sample", *DATED) == (
        "item   sold        qty  price\n"
        "-----  ----------  ---  -----\n"
        "apple  2024-02-29   12  19.00\n"
        "pear   1999-12-31    3  -0.05\n")


def test_table_escapes_controls_and_lines_up_wide_characters(tmp_path):
    sql = "SELECT char(27, 10, 155, 8238) AS a, 1 AS b UNION ALL SELECT char(26085, 26412), NULL"
    assert query(tmp_path, sql).splitlines()[2:] == [
        r"\x1B\n\x9B\u202E     1",
        "\u65e5\u672c              NULL"]


@pytest.mark.parametrize("output, other_lines", [("table", 2), ("csv", 1), ("json", 2)])
def test_many_rows(tmp_path, output, other_lines):
    lines = query(tmp_path, "SELECT rowid, * FROM sample", "--output", output, data=DATA * 10000).splitlines()
    assert len(lines) == 20000 + other_lines
    assert sum("-0.05" in line for line in lines) == 10000


def test_json(tmp_path):
    text = query(tmp_path, "SELECT * FROM sample", "--output", "json", *DATED)
    assert json.loads(text, parse_float=str) == [
        {"item": "apple", "sold": "2024-02-29", "qty": 12, "price": "19.00"},
        {"item": "pear", "sold": "1999-12-31", "qty": 3, "price": "-0.05"}]
    assert json.loads(query(tmp_path, "SELECT * FROM sample WHERE 0", "--output", "json")) == []


def test_json_of_awkward_values(tmp_path):
    sql = r"""SELECT '"\' || char(0, 10, 233) AS a, NULL AS a, x'00FF' AS b, CAST(x'FF' AS TEXT) AS c, 1e999 AS d"""
    assert json.loads(query(tmp_path, sql, "--output", "json")) == [
        {"a": '"\\\0\n\xe9', "a:1": None, "b": "00FF", "c": "\ufffd", "d": float("inf")}]


@pytest.mark.parametrize("text, guarded", [
    ("=1+1", True), ("+1", True), ("-1+1", True), ("@SUM(1,2)", True), ("\t=1", True),
    ("-12.50", False), ('say "a,b"\nagain', False), ("", False),
])
def test_csv_guards_formulas(tmp_path, text, guarded):
    def cell(*flags):
        printed = query(tmp_path, f"SELECT '{text}' AS a", "--output", "csv", *flags)
        return list(csv.reader(io.StringIO(printed)))[1]
    assert cell() == ["'" * guarded + text]
    assert cell("--raw") == [text]


def test_csv_tells_null_from_empty_text(tmp_path):
    assert query(tmp_path, "SELECT NULL AS a, '' AS b", "--output", "csv") == 'a,b\n,""\n'


@pytest.mark.parametrize("decimals", ["number", "text"])
@pytest.mark.parametrize("picture, digits, printed", [
    ("V9(9)", "000000001", "0.000000001"),
    ("9(13)V99", "999999999999999", "9999999999999.99"),
    ("9(18)V99", "00000000000000000700", "7.00"),
    ("9(18)V99", "12345678901234567891", "123456789012345678.91"),
    ("9(22)", "1000000000000000000000", "1000000000000000000000"),
])
def test_decimals_keep_their_places(tmp_path, decimals, picture, digits, printed):
    sample = {"layout": f"       01 R. 05 N PIC {picture}.\n", "data": digits}
    text = query(tmp_path, "SELECT n FROM sample", "--output", "json", "--decimals", decimals, **sample)
    assert text == f'[\n{{"n": {printed}}}\n]\n'


def test_computed_numbers_have_no_exponent_and_lose_no_places(tmp_path):
    sql = "SELECT price FROM sample UNION ALL VALUES (1.2345), (1e-7), (0.1 + 0.2), (1e20)"
    printed = query(tmp_path, sql, "--output", "csv").split()[1:]
    assert not any("e" in text for text in printed)
    assert list(map(Decimal, printed)) == list(map(Decimal, "19 -0.05 1.2345 1e-7 0.3 1e20".split()))


def test_several_statements(tmp_path):
    sql = "CREATE TEMP VIEW v AS SELECT qty FROM sample; SELECT sum(qty) AS n FROM v;"
    assert query(tmp_path, sql, "--output", "csv") == "n\n15\n"


def test_unreadable_values_are_counted_or_refused(tmp_path):
    words = [PROGRAM, "query", *source(tmp_path, data=DATA.replace(b"012", b"0?2")), "SELECT qty FROM sample"]
    done = run(*words)
    assert (done.returncode, done.stdout.split()[2:]) == (0, ["NULL", "3"])
    assert "1 unreadable value," in done.stderr
    done = run(*words, "--on-invalid", "error")
    assert done.returncode == 1
    assert "record 1" in done.stderr


@pytest.mark.parametrize("sql, said", [
    ("SELECT a FROM sample WHERE a IS NULL AND rowid = 1", "1 unreadable value, given as NULL;"),
    ("SELECT sum(a), count(a), max(a) FROM sample", "2 unreadable values,"),
    ("SELECT a, b, a + b FROM sample", "3 unreadable values,"),
    ("SELECT a FROM sample UNION ALL SELECT a FROM sample", "4 unreadable values, given as NULL (a row that is read"),
    ("SELECT min(w), max(w) FROM sample", "1 number too wide")])
def test_a_value_is_counted_once_in_a_visit_to_its_row(tmp_path, sql, said):
    paths = write_sample(tmp_path, "01 R. 05 A PIC 9. 05 B PIC 9. 05 W PIC 9(20).",
                         f"??{1:020}\n?1{'9' * 20}\n11{1:020}\n")
    assert f"met {said}" in run(PROGRAM, "query", "--layout", paths["layout"], "--data", paths["data"], sql).stderr


def test_a_failed_write_is_an_error(tmp_path):
    with open("/dev/full", "w") as full:
        done = subprocess.run([PROGRAM, "query", *source(tmp_path), "SELECT 1"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1
    assert b"cannot write" in done.stderr


@pytest.mark.parametrize("pipe_signal_kills", [True, False])
def test_a_closed_pipe_is_quiet(tmp_path, pipe_signal_kills):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([PROGRAM, "query", *source(tmp_path), "SELECT 1"], stdout=writer, stderr=subprocess.PIPE,
                          restore_signals=pipe_signal_kills)
    os.close(writer)
    assert done.returncode != 0
    assert done.stderr == b""


def test_describe(tmp_path):
    done = run(PROGRAM, "describe", *source(tmp_path), *DATED)
    assert done.returncode == 0, done.stderr
    lines = {line.split()[0]: line.split()[1:] for line in done.stdout.splitlines() if line}
    assert lines["table"] == ["sample"]
    assert lines["record"] == ["20", "bytes"]
    assert lines["format"][0] == "fixed"
    assert lines["price"] == ["PRICE", "17", "3", "S9(3)V99", "COMP-3", "DECIMAL_REAL(5,2)"]
    assert {"DATE", "1950", "2049"} <= set(lines["sold"])
    assert lines["raw_price"][-1] == "hidden"


@pytest.mark.parametrize("call, result", [
    ("2.675, 2", 2.68), ("-1.005, 2", -1.01), ("274.77 / 2, 2", 137.39), ("1.1 * 1.15, 2", 1.27),
    ("2.5", 3), ("-0.4", 0),
    ("15, -1", 15), ("'7.45', 1", 7.5), ("1e-200, 2", 0), ("1e300, 2", 1e300), ("4503599627370494.5", 4503599627370495),
    ("0.1 + 0.2, 99", 0.1 + 0.2), ("NULL", None), ("1.5, NULL", None)])
def test_round_takes_an_amount_for_the_decimal_that_it_is(call, result):
    expected = "NULL" if result is None else repr(result)
    done = run(PROGRAM, "query", "--catalog", ROOT / "sql", "--output", "csv",
               f"SELECT round({call}) IS {expected}, typeof(round({call}))")
    assert done.stdout.splitlines()[1:] == ["1,null" if result is None else "1,real"]
