"""Which way a query runs, and that the quick ways really are taken."""
import sqlite3
from datetime import date
from decimal import Decimal
from pathlib import Path

import pyodbc
import pytest
from support import DRIVER, PROGRAM, connect, create_table, run

LAYOUT = """\
       01 SALE.
          05 NUM      PIC 9(6).
      $XFD DATE=YYYYMMDD
          05 SOLD     PIC 9(8).
          05 TOWN     PIC X(5).
          05 PRICE    PIC 9(3)V99.
          05 WIDE     PIC 9(18)V99.
"""
ROWS = 20000
TOWNS = ["Basel", "Bern", "Chur"]
VIEWS = "CREATE VIEW dear AS SELECT num AS n, town FROM sales WHERE price > 900"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")
    (folder / "sales.cpy").write_text(LAYOUT)
    (folder / "sales.dat").write_text("".join(
        f"{n:06}{20240201 + n % 29}{TOWNS[n % 3]:5}{n * 5:05}{10**19 + n}" for n in range(ROWS)))
    (folder / "views.sql").write_text(VIEWS)
    return folder


@pytest.fixture(scope="module")
def driver(folder):
    return pyodbc.connect(f"Driver={DRIVER};Catalog={folder}")


@pytest.fixture
def db(folder):
    db = connect()
    create_table(db, "sales", layout=folder / "sales.cpy", data=folder / "sales.dat")
    return db


def plan(driver, sql, *parameters):
    return [row.plan for row in driver.execute("EXPLAIN " + sql, *parameters)]


@pytest.mark.parametrize("where, filters, is_kept", [
    ("sold >= '2024-02-28' AND price <> 0", ["sold >= '2024-02-28'", "NOT (price IN (0.00))"],
     lambda n: n % 29 >= 27 and n != 0),
    ("{d '2024-02-01'} + 1 > sold", ["sold < '2024-02-02'"], lambda n: n % 29 == 0),
    ("sold > TIMESTAMP '2024-02-28 00:00:01'", ["sold > '2024-02-28 00:00:01'"], lambda n: n % 29 == 28),
    ("town IN ('Chur', 'Bern')", ["town IN ('Bern', 'Chur')"], lambda n: n % 3 > 0),
    ("town < 'Bern' AND town IS NOT NULL", ["town < 'Bern'", "town IS NOT NULL"], lambda n: n % 3 == 0),
    ("price NOT BETWEEN 0.051 AND 999.9", ["NOT (price >= 0.051 AND price <= 999.90)"], lambda n: not 1 < n < 19999),
    ("NOT (num > 2.5 OR sold IS NULL)", ["NOT (num > 2.5)", "sold IS NOT NULL"], lambda n: n < 3),
    ("wide = 100000000000000000.07", ["wide IN (100000000000000000.07)"], lambda n: n == 7),
    ("num IS NULL", ["num IS NULL"], lambda n: False),
])
def test_a_where_of_columns_and_constants_goes_to_the_scan(driver, where, filters, is_kept):
    sql = f"SELECT num, rowid FROM sales WHERE {where}"
    assert plan(driver, sql) == ["SCAN sales", *(f"FILTER {text}" for text in filters), "COLUMNS num, rowid"]
    assert list(map(tuple, driver.execute(sql))) == [(n, n + 1) for n in range(ROWS) if is_kept(n)]


def test_a_limit_goes_to_the_scan(driver):
    sql = "SELECT num FROM sales WHERE town = 'Bern' LIMIT 2 OFFSET 3"
    assert plan(driver, sql) == ["SCAN sales", "FILTER town IN ('Bern')", "OFFSET 3", "LIMIT 2", "COLUMNS num"]
    assert [row.num for row in driver.execute(sql)] == [10, 13]


def test_the_scan_sees_through_subqueries_and_views(driver):
    sql = "SELECT TOP 2 x FROM (SELECT n, town FROM dear) AS d(x, y) WHERE y = 'Chur'"
    assert plan(driver, sql) == [
        "SCAN sales", "FILTER price > 900.00", "FILTER town IN ('Chur')", "LIMIT 2", "COLUMNS num"]
    assert [row.x for row in driver.execute(sql)] == [18002, 18005]


def test_each_execution_takes_its_own_parameters(driver):
    cursor = driver.cursor()
    sql = "SELECT num FROM sales WHERE sold = ? AND price < ?"
    assert plan(driver, sql, date(2024, 2, 3), Decimal("2.5"))[1:3] == [
        "FILTER sold IN ('2024-02-03')", "FILTER price < 2.50"]
    for day, price, numbers in [(3, Decimal("2.5"), [2, 31]), (4, None, []), (5, 1, [4])]:
        assert [row.num for row in cursor.execute(sql, date(2024, 2, day), price)] == numbers


@pytest.mark.parametrize("rest", [
    "WHERE num = 1 OR town = 'Bern'", "WHERE num / 2 = 2", "WHERE num = town", "WHERE town LIKE 'B%'",
    "WHERE town = 'bern' COLLATE NOCASE", "WHERE num < RAND() * 10", "WHERE num = (SELECT 1)", "WHERE num = NULL",
    "WHERE num NOT IN (1, NULL)", "WHERE sold = 'soon'", "WHERE town = 7", "WHERE rowid = 5", "ORDER BY num",
    "GROUP BY num, RAND()", "UNION ALL SELECT 1", ", (SELECT 1)"])
def test_sqlite_runs_the_rest(driver, rest):
    assert plan(driver, f"SELECT num FROM sales {rest}")[0].startswith("SQLITE SELECT ")


def test_sqlite_runs_a_query_of_a_limited_subquery(driver):
    sql = "SELECT num FROM (SELECT num FROM sales LIMIT 3) AS s WHERE num > 1"
    assert plan(driver, sql)[0].startswith("SQLITE ")
    assert [row.num for row in driver.execute(sql)] == [2]


def test_sqlite_is_still_handed_the_filters(driver):
    assert plan(driver, "SELECT price / 2 FROM sales WHERE sold >= '2024-02-28'")[1].endswith("(sold>=?)")


def test_a_loaded_database_has_no_scan(folder, tmp_path):
    run(PROGRAM, "load", "--catalog", folder, "--into", tmp_path / "sales.db", check=True)
    driver = pyodbc.connect(f"Driver={DRIVER};Database={tmp_path / 'sales.db'}")
    assert plan(driver, "QUERY PLAN SELECT num FROM sales")[0].startswith("SQLITE ")


def test_explain_runs_nothing_else(driver):
    with pytest.raises(pyodbc.ProgrammingError, match="runs only queries"):
        driver.execute("EXPLAIN DELETE FROM sales")


@pytest.mark.parametrize("where, terms, count", [
    ("sold BETWEEN '2024-02-03' AND '2024-02-04'", "sold>=? AND sold<=?", sum(n % 29 in (2, 3) for n in range(ROWS))),
    ("town = 'Bern' AND price <= 0.5", "town=? AND price<=?", 4),
    ("num IN (3, 5, 19999)", "num IN ?", 3),
    ("price IS NULL", "price IS NULL", 0),
    ("rowid BETWEEN 11 AND 20", "rowid>=? AND rowid<=?", 10),
])
def test_sqlite_never_sees_the_rows_that_the_virtual_table_drops(db, where, terms, count):
    seen = []
    db.create_function("seen", 1, lambda rowid: seen.append(rowid) or 1)
    sql = f"SELECT count(*) FROM sales WHERE seen(rowid) AND {where}"
    assert db.execute("EXPLAIN QUERY PLAN " + sql).fetchone()[3].endswith(f"({terms})")
    assert (db.execute(sql).fetchone()[0], len(seen)) == (count, count)


def bytes_read(db: sqlite3.Connection, sql):
    """The answer to the query, and how much the process read for it."""
    counters = Path("/proc/self/io")
    if not counters.exists():
        pytest.skip("this needs the counts in /proc/self/io")
    before = int(counters.read_text().split()[1])
    answer = db.execute(sql).fetchone()[0]
    return answer, int(counters.read_text().split()[1]) - before


def test_a_join_reads_the_file_a_few_times_and_not_once_for_each_row(db, folder):
    total, size = bytes_read(db, "SELECT sum(b.num) FROM sales a CROSS JOIN sales b ON b.num = a.num WHERE a.num < 100")
    assert total == sum(range(100))
    assert size < 6 * (folder / "sales.dat").stat().st_size


def test_a_rowid_is_found_by_seeking(db, folder):
    number, size = bytes_read(db, f"SELECT num FROM sales WHERE rowid = {ROWS}")
    assert number == ROWS - 1
    assert size < (folder / "sales.dat").stat().st_size / 2
