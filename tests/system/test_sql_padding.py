"""In standard SQL, text compares without its trailing spaces, as PostgreSQL's CHAR does."""
import sqlite3

import pyodbc
import pytest
from support import DRIVER, PROGRAM, run

LAYOUT = """\
       01 REC.
          05 N    PIC 9.
          05 CODE PIC X(4).
"""
CODES = ["AB", "AB", "A", "", "ab", "A B"]
# Each row's code with as many spaces as its number, so that no two are alike.
PADDED = "(code || substr('      ', 1, n))"
VIEW = f"CREATE VIEW padded AS SELECT n, {PADDED} AS p FROM t"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("padding")
    (folder / "t.cpy").write_text(LAYOUT)
    (folder / "t.dat").write_text("".join(f"{n}{code:4}" for n, code in enumerate(CODES, 1)))
    (folder / "views.sql").write_text(VIEW)
    run(PROGRAM, "load", "--catalog", folder, "--into", folder / "t.db", check=True)
    db = sqlite3.connect(folder / "t.db")
    db.executescript(f"""DROP VIEW IF EXISTS padded; {VIEW}; CREATE INDEX codes ON t(code);
        CREATE TABLE own(plain TEXT, folded TEXT COLLATE NOCASE, low, high);
        INSERT INTO own VALUES ('AB  ', 'AB ', 9, 10)""")
    db.close()
    return folder


@pytest.fixture(scope="module")
def live(folder):
    return pyodbc.connect(f"Driver={DRIVER};Catalog={folder}")


@pytest.fixture(scope="module")
def loaded(folder):
    return pyodbc.connect(f"Driver={DRIVER};Database={folder / 't.db'}")


@pytest.fixture(params=["live", "loaded"])
def driver(request):
    return request.getfixturevalue(request.param)


def column(driver, sql, *parameters):
    return [row[0] for row in driver.execute(sql, *parameters)]


@pytest.mark.parametrize("test, numbers", [
    ("code = 'AB  '", [1, 2]),
    ("code = ' '", [4]),
    ("code <> 'AB '", [3, 4, 5, 6]),
    ("code < 'A '", [4]),
    ("code >= 'AB '", [1, 2, 5]),
    ("code BETWEEN 'A  ' AND 'A B '", [3, 6]),
    ("code IN ('A ', 'ab  ')", [3, 5]),
    (f"{PADDED} IN ('A', 'ab ')", [3, 5]),
    (f"{PADDED} = code", [1, 2, 3, 4, 5, 6]),
    (f"{PADDED} > code", []),
    (f"{PADDED} IS DISTINCT FROM 'AB'", [3, 4, 5, 6]),
    (f"{PADDED} COLLATE NOCASE = 'ab'", [1, 2, 5]),
    (f"CASE {PADDED} WHEN 'A ' THEN 1 END = 1", [3]),
    (f"NULLIF({PADDED}, 'AB ') IS NULL", [1, 2]),
    (f"COALESCE(NULL, {PADDED}) = 'A'", [3]),
    ("CAST(code AS CHAR(2)) = 'A'", [3, 6]),
    ("code IN (SELECT p FROM padded WHERE n = 3)", [3]),
    ("code NOT IN (SELECT 'A' UNION ALL SELECT 'AB ')", [4, 5, 6]),
    ("code >= ALL (SELECT p FROM padded)", [5]),
    ("code = (SELECT max(p) FROM padded)", [5]),
    ("(n, code) IN (SELECT n, p FROM padded WHERE n < 3)", [1, 2]),
    ("(code, n) = ('AB ', 2)", [2]),
    ("code LIKE 'AB '", []),
])
def test_comparisons(driver, test, numbers):
    assert column(driver, f"SELECT n FROM t WHERE {test} ORDER BY n") == numbers


@pytest.mark.parametrize("sql, expected", [
    ("SELECT count(*) FROM t JOIN padded ON code = p", [8]),
    ("SELECT count(*) FROM t JOIN (SELECT p AS code FROM padded) x USING (code)", [8]),
    ("SELECT count(*) FROM (SELECT DISTINCT p FROM padded) x JOIN t ON p = code", [6]),
    ("SELECT count(*) FROM padded GROUP BY p ORDER BY p", [1, 1, 1, 2, 1]),
    ("SELECT c FROM (SELECT p, count(*) AS c FROM padded GROUP BY 1) x WHERE p = 'AB'", [2]),
    ("SELECT count(*) FROM padded GROUP BY p COLLATE NOCASE ORDER BY 1", [1, 1, 1, 3]),
    ("SELECT count(*) FROM padded GROUP BY ROLLUP (p) ORDER BY 1", [1, 1, 1, 1, 2, 6]),
    ("SELECT count(DISTINCT p) FROM padded", [5]),
    ("SELECT count(*) FROM (SELECT code FROM t UNION SELECT p FROM padded) x", [5]),
    ("SELECT count(*) FROM (SELECT code FROM t INTERSECT ALL SELECT p FROM padded) x", [6]),
    ("SELECT code FROM t EXCEPT SELECT p FROM padded WHERE n <> 3", ["A"]),
    ("SELECT count(*) OVER (PARTITION BY p) FROM padded ORDER BY n", [2, 2, 1, 1, 1, 1]),
    ("SELECT rank() OVER (ORDER BY p) FROM padded ORDER BY n", [4, 4, 2, 1, 6, 3]),
    ("SELECT n FROM padded ORDER BY p, n DESC", [4, 3, 6, 2, 1, 5]),
    ("SELECT n, p FROM padded ORDER BY 2, 1 DESC", [4, 3, 6, 2, 1, 5]),
    ("SELECT n, p FROM padded WHERE n = 2 UNION ALL SELECT 3, 'AB' ORDER BY 2, 1", [2, 3]),
    ("SELECT count(*) FROM (SELECT n FROM padded ORDER BY p FETCH FIRST 4 ROWS WITH TIES) x", [5]),
    ("SELECT count(*) FROM (SELECT p COLLATE NOCASE AS q FROM padded) x WHERE q = 'ab'", [3]),
    ("WITH RECURSIVE r(s, i) AS (SELECT 'A', 1 UNION ALL SELECT s || ' ', i + 1 FROM r WHERE s = 'A' AND i < 4)"
     " SELECT count(*) FROM r WHERE s = 'A'", [4]),
    ("SELECT string_agg(n, '' ORDER BY p, n DESC) FROM padded", ["436215"]),
    ("SELECT string_agg(DISTINCT p, '' ORDER BY p) = 'AB' FROM padded WHERE n < 3", [1]),
    ("SELECT mode() WITHIN GROUP (ORDER BY p) = 'AB' FROM padded", [1]),
    ("SELECT DISTINCT p FROM padded WHERE n = 3", ["A   "]),
    ("SELECT p FROM padded WHERE n = 3 GROUP BY p", ["A   "]),
])
def test_equal_texts_fall_together(driver, sql, expected):
    assert column(driver, sql) == expected


def test_parameters(driver):
    assert column(driver, "SELECT n FROM t WHERE code = ? ORDER BY n", "AB  ") == [1, 2]
    assert column(driver, "SELECT n FROM t WHERE code IN (?, ?) ORDER BY n", "A ", " ") == [3, 4]
    assert column(driver, "SELECT n FROM t WHERE n = 1 AND ? = ?", "A ", "A") == [1]


def test_filters_and_indexes_still_apply(live, loaded):
    assert "FILTER code IN ('AB')" in column(live, "EXPLAIN SELECT n FROM t WHERE code = 'AB '")
    assert "FILTER code IN ('AB')" in column(live, "EXPLAIN SELECT n FROM t WHERE code = ?", "AB ")
    assert "INDEX codes (code=?)" in column(loaded, "EXPLAIN SELECT n FROM t WHERE code = ?", "AB ")[-1]


def test_a_table_of_the_users_own_may_hold_spaces(loaded):
    assert column(loaded, "SELECT count(*) FROM own WHERE plain = 'AB ' AND folded = 'ab' AND low < high") == [1]
    assert column(loaded, "SELECT count(*) FROM own JOIN t ON plain = code") == [2]
