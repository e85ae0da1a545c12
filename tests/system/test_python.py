"""The Python package without an Arrow library, and the fixed types that results get."""
import os
import signal
import sqlite3
import sys
import threading
import warnings
from contextlib import closing
from datetime import date, datetime, time
from decimal import Decimal, localcontext
from fractions import Fraction

import pytest
from support import BUILD, PROGRAM, run, write_sample

sys.path.insert(0, str(BUILD / "python"))
import cobolsql  # noqa: E402

LAYOUT = """\
       01  SALE.
           05  NUM      PIC 9(18).
           05  SHOP     PIC XX.
           05  PRICE    PIC S9(3)V99 SIGN LEADING SEPARATE.
           05  WIDE     PIC S9(36)V99 SIGN LEADING SEPARATE.
           05  RATE     PIC 99V99 COMP.
      $XFD DATE=YYYYMMDD
           05  SOLD     PIC 9(8).
      $XFD DATE=HHNNSSTTTTTTT
           05  CLOCK    PIC 9(13).
      $XFD DATE=YYYYMMDDHHNNSSTT
           05  STAMP    PIC 9(16).
"""
RECORDS = [b"9" * 18 + b"N\xc9-01990-" + b"9" * 38 + b"\xff\xff99991231" + b"2359591234560" + b"9999123123595999",
           b"0" * 18 + b"  +00000+" + b"0" * 37 + b"1\x00\x0100010101" + b"0000010000000" + b"0001010100000001"]
ROWS = [(10**18 - 1, "NÉ", Decimal("-19.90"), Decimal("-" + "9" * 36 + ".99"), Decimal("655.35"), date.max,
         time(23, 59, 59, 123456), datetime(9999, 12, 31, 23, 59, 59, 990000)),
        (0, "", Decimal("0.00"), Decimal("0.01"), Decimal("0.01"), date.min, time(0, 0, 1),
         datetime(1, 1, 1, 0, 0, 0, 10000))]
COUNT_TO = "WITH RECURSIVE r(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM r WHERE i < {}) SELECT {} FROM r"

pytestmark = pytest.mark.filterwarnings("ignore:.*picture:cobolsql.DataWarning")


def sample(folder, records=RECORDS):
    return dict(write_sample(folder, LAYOUT, b"".join(records)), format="fixed", encoding="latin1", dialect="ibm")


@pytest.fixture
def source(tmp_path):
    return sample(tmp_path)


def spelled(rows):
    """Unlike equality, this tells types and places apart."""
    return [[repr(value) for value in row] for row in rows]


@pytest.mark.parametrize("ending", ["", "ORDER BY num DESC", "UNION ALL SELECT * FROM sample WHERE num < 0"])
def test_values_are_exact_and_typed_by_each_plan(source, ending):
    with localcontext() as context:
        context.prec = 2
        assert spelled(cobolsql.sql(f"SELECT * FROM sample {ending}", **source)) == spelled(ROWS)


def test_a_loaded_database_gives_the_same(source, tmp_path):
    database = tmp_path / "it's #1?.db"
    run(PROGRAM, "load", *(f"--{key}={value}" for key, value in source.items()), "--into", database, check=True)
    assert spelled(cobolsql.sql("SELECT * FROM sample", database=database)) == spelled(ROWS)
    with closing(cobolsql.connect(database=database)) as db:
        assert db.execute("SELECT cobol_sum(rate) FROM sample").fetchall() == [("655.36",)]


def test_a_frame_has_the_same_values_and_nulls(tmp_path):
    source = sample(tmp_path, [*RECORDS, RECORDS[1][:65].translate(b" " * 256) + RECORDS[1][65:67] + b" " * 37])
    frame = cobolsql.read(**source)
    assert list(frame.itertuples(index=False, name=None))[:2] == ROWS
    assert list(frame.columns[frame.loc[2].notna()]) == ["shop", "rate"]
    assert list(cobolsql.sql("SELECT num, num FROM sample LIMIT 0", **source).to_pandas()) == ["num", "num"]


@pytest.mark.parametrize("expression, value", [
    ("MAX(rate) + MAX(rate)", Decimal("1310.70")),
    ("json_extract('[1.5]', '$[0]')", "1.5"),
    ("COALESCE(NULL, DATE '2024-02-29', TIMESTAMP '2000-01-01 00:00:00.5')", datetime(2024, 2, 29)),
    ("TIMESTAMP '2024-02-29 01:02:03.123456000'", datetime(2024, 2, 29, 1, 2, 3, 123456)),
    ("TIMESTAMP '9999-12-31 23:59:59.999999999'", "9999-12-31 23:59:59.999999999"),
    ("TIME '01:02:03.123456789012'", "01:02:03.123456789012"),
    ("INTERVAL '3' DAY", "3 days"), ("x'00ff'", b"\0\xff"), ("1e0 / 4", 0.25), ("NULL", None),
])
def test_the_type_of_an_expression(source, expression, value):
    assert spelled(cobolsql.sql(f"SELECT {expression} FROM sample LIMIT 1", **source)) == spelled([[value]])


@pytest.mark.parametrize("dividend, divisor", [(1, 3), (1, 3 * 10**17), (10**30, 7)])
def test_a_quotient_keeps_sixteen_digits(source, dividend, divisor):
    [(quotient,)] = cobolsql.sql(f"SELECT {dividend}.0 / {divisor}", **source)
    assert abs(Fraction(quotient) * divisor / dividend - 1) < 1e-15


@pytest.mark.parametrize("query, message", [
    (COUNT_TO.format(20000, "IIF(i = 20000, 0.000000000001, 1) / 7 AS q"), "row 20000, column q: .*CAST"),
    ("SELECT CAST(x'ff' AS VARCHAR)", "UTF-8"),
    ("SELECT TIME '01:02:03.1234567'", "01:02:03.1234567 is finer"),
    ("SELECT prize FROM sample", "did you mean price"),
])
def test_what_cannot_be_given_is_an_error(source, query, message):
    with pytest.raises(cobolsql.Error, match=message):
        cobolsql.sql(query, **source).fetchall()


@pytest.mark.parametrize("value", [80.0, 0.0, b"80", {"80": 1}, [80.0], object()])
def test_an_odd_value_of_an_option_is_refused(source, value):
    with pytest.raises(TypeError, match="option record_length takes a str, an int"):
        cobolsql.sql("SELECT 1", **source, record_length=value)


def test_parameters_and_a_second_use(source, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    result = cobolsql.sql("SELECT shop FROM sample WHERE sold = ? AND price = ? AND shop <> COALESCE(?, '')",
                          [date.max, Decimal("-19.9"), None], **{**source, "data": "sample.dat"})
    monkeypatch.chdir("/")
    assert result.columns == ["shop"] and result.fetchall() == result.fetchall() == [("NÉ",)]


def test_a_warning_points_at_the_caller_and_can_be_an_error(tmp_path):
    result = cobolsql.sql("SELECT price FROM sample", **sample(tmp_path, [RECORDS[1]] * 99 + [
        RECORDS[1].replace(b"+00000", b"+0?000", 1)]))
    with pytest.warns(cobolsql.DataWarning, match="price") as given:
        assert result.fetchall()[-1] == (None,)
    assert [warning.filename for warning in given] == [__file__]
    with warnings.catch_warnings(), pytest.raises(cobolsql.DataWarning):
        warnings.simplefilter("error")
        result.fetchall()


def test_ctrl_c_stops_a_query(source):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
        cobolsql.sql(COUNT_TO.format(10**15, "MAX(i)"), **source)
    signal.signal(signal.SIGINT, previous)


def test_every_table_is_attached_and_can_be_read(tmp_path):
    layout = "       01 R. 05 N PIC 9.\n      $XFD SUBTABLE=PARTS\n        05 P PIC 9 OCCURS 2.\n"
    source = write_sample(tmp_path, layout, "123")
    for options in source, {"catalog": tmp_path}:
        with closing(cobolsql.connect(**options)) as db:
            assert isinstance(db, sqlite3.Connection)
            assert db.execute("SELECT n, p FROM sample, parts").fetchall() == [(1, 2), (1, 3)]
        assert list(cobolsql.read(**options, table="parts", columns=["p"]).p) == [2, 3]
    with pytest.raises(cobolsql.Error, match="sample, parts"):
        cobolsql.read(catalog=tmp_path)


def test_importing_brings_nothing_slow():
    script = "import sys, cobolsql; print(*{'typing', 'decimal', 're', 'pandas', 'pathlib'} & set(sys.modules))"
    done = run(sys.executable, "-BS", "-c", script, env={**os.environ, "PYTHONPATH": str(BUILD / "python")})
    assert done.stdout == "\n", done.stderr
