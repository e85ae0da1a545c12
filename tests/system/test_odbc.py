"""The driver as pyodbc, isql and iusql see it, through unixODBC."""
import os
import sqlite3
from datetime import date, datetime, time
from decimal import Decimal

import pyodbc
import pytest
from support import DRIVER, PROGRAM, run, write_sample

LAYOUT = """\
       01 SALE.
          05 NUM      PIC 9(4).
          05 WHO      PIC X(6).
          05 INITIAL1 REDEFINES WHO PIC X.
      $XFD DATE=YYMMDD
          05 SOLD     PIC 9(6).
      $XFD DATE=HHNNSS
          05 CLOCK    PIC 9(6).
      $XFD DATE=YYYYMMDDHHNNSSTT
          05 STAMP    PIC 9(16).
          05 PRICE    PIC S9(5)V99 SIGN LEADING SEPARATE.
          05 TOTAL    PIC 9(16)V99.
"""
DATA = ("0001Müller2402292359592024022923595912-0001950123456789012345678"
        "0002Ng    4913010000001999123100000000+0001900000000000000123450").encode("cp037")
OPTIONS = {"encoding": "cp037", "format": "fixed"}
VISIBLE = "num, who, sold, clock, stamp, price, total"


def connect(**keys):
    return pyodbc.connect(f"Driver={DRIVER};" + "".join(f"{key}={value};" for key, value in keys.items()))


@pytest.fixture
def source(tmp_path):
    return {**write_sample(tmp_path, LAYOUT, DATA), **OPTIONS}


@pytest.fixture(params=["live", "loaded"])
def cursor(request, source, tmp_path):
    if request.param == "live":
        return connect(**source).cursor()
    options = [word for key, value in source.items() for word in (f"--{key}", value)]
    done = run(PROGRAM, "load", *options, "--into", tmp_path / "sales.db")
    assert done.returncode == 0, done.stderr
    return connect(Database=tmp_path / "sales.db").cursor()


def test_values_have_their_types_and_declared_places(cursor):
    rows = cursor.execute(f"SELECT {VISIBLE} FROM sample").fetchall()
    assert [repr(tuple(row)) for row in rows] == [
        repr((1, "Müller", date(2024, 2, 29), time(23, 59, 59), datetime(2024, 2, 29, 23, 59, 59, 120000),
              Decimal("-19.50"), Decimal("1234567890123456.78"))),
        repr((2, "Ng", None, time(0), datetime(1999, 12, 31), Decimal("19.00"), Decimal("1234.50")))]
    assert cursor.rowcount == -1


def test_a_column_keeps_its_type_through_a_subquery_with_no_rows(cursor):
    cursor.execute('SELECT sold AS "größe€", price FROM (SELECT * FROM sample) WHERE 0 = 1')
    assert [(c[0], c[1], c[4], c[5]) for c in cursor.description] == [("größe€", date, 10, 0), ("price", Decimal, 7, 2)]


def test_a_value_with_more_places_than_its_column_is_not_rounded(cursor):
    rows = cursor.execute("SELECT price FROM sample WHERE num = 2 UNION ALL SELECT 1.234").fetchall()
    assert [Decimal(row[0]) for row in rows] == [Decimal("19"), Decimal("1.234")]


def test_long_text_arrives_in_pieces(cursor):
    text = "aü€𝄞" * 5000
    assert cursor.execute(f"SELECT '{text}' AS t").fetchval() == text
    cursor.connection.setdecoding(pyodbc.SQL_CHAR, encoding="utf-16le", ctype=pyodbc.SQL_WCHAR)
    assert cursor.execute(f"SELECT '{text}' AS t").fetchval() == text


def test_tables(cursor):
    assert [tuple(row) for row in cursor.tables()] == [(None, None, "sample", "TABLE", None)]
    assert len(cursor.tables(table="SAM%", schema="%", tableType="'VIEW','TABLE'").fetchall()) == 1
    assert cursor.tables(tableType="VIEW").fetchall() == cursor.tables(table="sam\\%").fetchall() == []


def test_columns_leave_out_the_hidden_and_agree_with_the_types(cursor):
    columns = cursor.columns("sample").fetchall()
    assert [(c.column_name, c.type_name, c.column_size, c.decimal_digits) for c in columns] == [
        ("num", "SMALLINT", 5, 0), ("who", "VARCHAR", 6, None), ("sold", "DATE", 10, None), ("clock", "TIME", 8, 0),
        ("stamp", "TIMESTAMP", 22, 2), ("price", "DECIMAL", 7, 2), ("total", "DECIMAL", 18, 2)]
    types = [(row.data_type, row.type_name) for row in cursor.getTypeInfo()]
    assert types == sorted(types) and {(c.data_type, c.type_name) for c in columns} <= set(types)
    assert cursor.execute("SELECT initial1 FROM sample").fetchval() == "M"


@pytest.mark.parametrize("sql, state", [
    ("SELECT * FROM MSysConf", "42S02"),
    ('SELECT "nosuch" FROM sample', "42S22"),
    ("SELEC 1", "42000"),
    ("-- nothing", "42000"),
    ("SELECT 1; SELECT 2", "42000"),
    ("DROP TABLE sample", "42000"),
    ("CREATE TEMP TABLE t(a)", "42000"),
    ("PRAGMA query_only = 0", "42000"),
    ("ATTACH '{folder}/new.db' AS new", "42000"),
    ("VACUUM INTO '{folder}/new.db'", "42000"),
    ("CREATE VIRTUAL TABLE temp.t USING cobol(layout='{folder}/sample.cpy', data='{folder}/sample.dat')", "42000"),
    ("SELECT cobol_config('year_window', '1900')", "42000"),
])
def test_a_refusal_has_its_state_and_leaves_the_connection_usable(cursor, tmp_path, sql, state):
    with pytest.raises(pyodbc.Error) as refusal:
        cursor.execute(sql.format(folder=tmp_path))
    assert refusal.value.args[0] == state
    assert not (tmp_path / "new.db").exists()
    assert cursor.execute("SELECT num FROM sample; -- a comment").fetchval() == 1


def test_a_database_cannot_name_another_file(source, tmp_path):
    db = sqlite3.connect(tmp_path / "other.db", isolation_level=None)
    db.execute("PRAGMA writable_schema = 1")
    arguments = ", ".join(f"{key}='{value}'" for key, value in source.items())
    db.execute("INSERT INTO sqlite_master VALUES ('table', 't', 't', 0, ?)",
               [f"CREATE VIRTUAL TABLE t USING cobol({arguments})"])
    db.close()
    cursor = connect(Database=tmp_path / "other.db").cursor()
    assert cursor.tables().fetchall() == []
    with pytest.raises(pyodbc.ProgrammingError):
        cursor.execute("SELECT count(*) FROM t")


def test_options_braces_and_the_standards_keys(source):
    cursor = connect(**source, UID="me", PWD="{a;b}", year_window=1900, xfd="{NUM: NAME=n; WHO: NAME=w}").cursor()
    assert tuple(cursor.execute("SELECT n, w, sold FROM sample WHERE n = 2").fetchone()) == (2, "Ng", None)
    cursor = connect(**source, year_window=2100).cursor()
    assert cursor.execute("SELECT sold FROM sample").fetchval() == date(2124, 2, 29)


def test_an_unreadable_value_can_be_an_error(source):
    with pytest.raises(pyodbc.Error, match="(?i)record 2.*sold"):
        connect(**source, on_invalid="error").execute("SELECT sold FROM sample").fetchall()


@pytest.mark.parametrize("change, message", [
    ({"data": "missing.dat"}, "missing.dat"), ({"encodin": "cp037"}, "encoding"), ({"Database": "x.db"}, "x.db")])
def test_a_failed_connection_says_why(source, change, message):
    with pytest.raises(pyodbc.Error, match=f"08001.*{message}"):
        connect(**{**source, **change})


@pytest.mark.parametrize("client", ["isql", "iusql"])
def test_shells_through_a_dsn(source, tmp_path, client):
    if client == "iusql" and "libasan" in os.environ.get("LD_PRELOAD", ""):
        pytest.skip("AddressSanitizer stops iusql in its own code, which copies a line onto itself with strncpy")
    (tmp_path / "odbcinst.ini").write_text(f"[CobolSQL]\nDriver={DRIVER}\n")
    keys = "".join(f"{key} = {value}\n" for key, value in source.items())
    (tmp_path / "odbc.ini").write_text(f"[sales]\nDriver=CobolSQL\nDescription=Sales\n{keys}")
    environment = {**os.environ, "ODBCSYSINI": str(tmp_path), "ODBCINI": str(tmp_path / "odbc.ini")}
    script = "help\nhelp sample\nSELECT sold, stamp, price FROM sample\n"
    lines = run(client, "sales", "-v", "-b", "-d|", input=script, env=environment).stdout.splitlines()
    assert lines[0] == "||sample|TABLE|"
    assert lines[3].split("|")[3:6] == ["sold", "9", "DATE"]  # both speak ODBC 2
    assert lines[-2:] == ["2024-02-29|2024-02-29 23:59:59.12|-19.50", "|1999-12-31 00:00:00.00|19.00"]


def test_a_binary_column_is_wide_enough_for_what_passes_its_picture(tmp_path):
    paths = write_sample(tmp_path, "01 R. 05 N PIC 9(4) COMP.", b"\xff\xff")
    cursor = pyodbc.connect(f"Driver={DRIVER};Layout={paths['layout']};Data={paths['data']};Dialect=ibm").cursor()
    assert cursor.columns().fetchone().data_type == pyodbc.SQL_INTEGER
    assert cursor.execute("SELECT n FROM sample").fetchval() == 65535


@pytest.mark.parametrize("sql, parameters, expected", [
    ("SELECT CASE WHEN 1 THEN ? ELSE 0 END", [Decimal("1.5")], Decimal("1.5")),
    ("SELECT max(coalesce(x, '0')) FROM (SELECT 19.5 AS x UNION SELECT 100)", [], Decimal("100")),
    ("WITH RECURSIVE r(x) AS (SELECT '2024-02-27' UNION ALL SELECT date(x, '+1 day') FROM r WHERE x < '2024-03-01') "
     "SELECT max(x) FROM r", [], date(2024, 3, 1)),
    ("WITH RECURSIVE r(x) AS (SELECT 0 UNION ALL SELECT x + 0.1 FROM r WHERE x < 1) SELECT sum(x) FROM r", [],
     Decimal("5.5")),
])
def test_a_loose_value_is_not_cut_to_its_neighbours_type(tmp_path, sql, parameters, expected):
    paths = write_sample(tmp_path, "01 R. 05 N PIC 9.", "1")
    cursor = pyodbc.connect(f"Driver={DRIVER};Layout={paths['layout']};Data={paths['data']}").cursor()
    assert cursor.execute(sql, *parameters).fetchval() == expected
