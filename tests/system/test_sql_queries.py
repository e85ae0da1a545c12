"""Groups, row values, ties, subqueries and parameters in standard SQL. Each answer is worked out by hand."""
from collections import Counter
from datetime import date
from decimal import Decimal as D

import pyodbc
import pytest
from support import DRIVER, write_sample

LAYOUT = """\
       01 SALE.
          05 ID    PIC 9.
          05 SHOP  PIC X.
          05 KIND  PIC 9.
          05 PAID  PIC 9V99.
      $XFD DATE=YYYYMMDD
          05 SOLD  PIC 9(8).
"""
RECORDS = "1A101020240131\n2A202020240229\n3A215020240229\n4B130020231231\n5B 30020240301\n"


def connect(folder, mode):
    files = write_sample(folder, LAYOUT, RECORDS)
    return pyodbc.connect(f"Driver={DRIVER};Layout={files['layout']};Data={files['data']};{mode}").cursor()


@pytest.fixture(scope="module")
def standard(tmp_path_factory):
    return connect(tmp_path_factory.mktemp("standard"), "sql_mode=standard")


@pytest.fixture(scope="module")
def compatible(tmp_path_factory):
    return connect(tmp_path_factory.mktemp("compatible"), "")


def rows(cursor, sql, *parameters):
    return [tuple(row) if len(row) > 1 else row[0] for row in cursor.execute(sql, *parameters)]


@pytest.mark.parametrize("sql, expected", [
    ("SELECT shop, kind, COUNT(*), GROUPING(shop, kind) FROM sample GROUP BY ROLLUP (shop, kind)",
     [("A", 1, 1, 0), ("A", 2, 2, 0), ("B", 1, 1, 0), ("B", None, 1, 0), ("A", None, 3, 1), ("B", None, 2, 1),
      (None, None, 5, 3)]),
    ("SELECT shop, kind FROM sample WHERE id < 3 GROUP BY CUBE (shop, kind)",
     [("A", 1), ("A", 2), ("A", None), (None, 1), (None, 2), (None, None)]),
    ("SELECT shop, SUM(paid) FROM sample GROUP BY GROUPING SETS (shop, (), ()) HAVING SUM(paid) > 2",
     [("B", D("6.00")), (None, D("7.80")), (None, D("7.80"))]),
    ("SELECT shop, YEAR(sold) + 1 FROM sample WHERE id > 3 GROUP BY shop, ROLLUP (YEAR(sold))",
     [("B", 2024), ("B", 2025), ("B", None)]),
    ("SELECT shop, COUNT(*) FROM sample WHERE id > 9 GROUP BY ROLLUP (shop)", [(None, 0)]),
    ("SELECT shop, SUM(COUNT(*)) OVER (), COUNT(shop) FROM sample GROUP BY ROLLUP (1)",
     [("A", 10, 3), ("B", 10, 2), (None, 10, 5)]),
    ("SELECT (SELECT COUNT(*) FROM sample i WHERE i.shop = o.shop) FROM sample o GROUP BY ROLLUP (shop)", [3, 2, 0]),
    ("SELECT COALESCE(shop, 'all') FROM sample GROUP BY ROLLUP (shop) HAVING shop IS NULL", ["all"]),
    ("SELECT GROUPING(shop) FROM sample GROUP BY shop", [0, 0]),
    ("SELECT 7 FROM sample HAVING COUNT(*) = 5", [7]),
    ("SELECT 7 FROM sample HAVING COUNT(*) = 4", []),
    ("SELECT id FROM sample WHERE (shop, kind) = ('A', 2)", [2, 3]),
    ("SELECT id FROM sample WHERE (shop, kind) <> ('B', 1)", [1, 2, 3]),
    ("SELECT id FROM sample WHERE (sold, id) >= ('2024-02-29', 3)", [3, 5]),
    ("SELECT id FROM sample WHERE (shop, kind) IS DISTINCT FROM ('B', NULL)", [1, 2, 3, 4]),
    ("SELECT id FROM sample WHERE (shop, kind) IS NOT NULL", [1, 2, 3, 4]),
    ("SELECT id FROM sample WHERE (shop, paid) IN (('A', 0.1), ROW('B', 3))", [1, 4, 5]),
    ("SELECT id FROM sample WHERE (shop, sold) IN (SELECT shop, MAX(sold) FROM sample GROUP BY shop)", [2, 3, 5]),
    ("SELECT id FROM sample WHERE (shop, kind) NOT IN (SELECT shop, kind FROM sample WHERE id IN (1, 5))", [2, 3]),
    ("SELECT id FROM sample WHERE (shop, paid) = (SELECT MAX(shop), MAX(paid) FROM sample)", [4, 5]),
    ("SELECT id FROM sample ORDER BY sold FETCH FIRST 3 ROWS WITH TIES", [4, 1, 2, 3]),
    ("SELECT TOP 1 WITH TIES id FROM sample ORDER BY paid DESC", [4, 5]),
    ("SELECT id FROM sample ORDER BY sold OFFSET 1 ROW FETCH FIRST 2 ROWS WITH TIES", [1, 2, 3]),
    ("SELECT id FROM sample ORDER BY sold OFFSET 3 ROWS FETCH FIRST 0 ROWS WITH TIES", []),
    ("SELECT shop FROM sample EXCEPT ALL SELECT shop FROM sample WHERE id IN (1, 4, 5)", ["A", "A"]),
    ("SELECT shop FROM sample INTERSECT ALL SELECT shop FROM sample WHERE id < 3", ["A", "A"]),
    ("SELECT '2024-02-28'::date + 1, -1.25::numeric(3, 1), 1::double precision AS x",
     [(date(2024, 2, 29), D("-1.3"), 1.0)]),
    ("SELECT (SELECT id FROM sample WHERE id > 4), (SELECT id FROM sample WHERE id > 5)", [(5, None)]),
    ("SELECT (SELECT id FROM sample i WHERE i.id <> o.id ORDER BY ABS(i.sold - o.sold), id LIMIT 1) FROM sample o",
     [2, 3, 2, 1, 2]),
    ("SELECT id FROM sample WHERE id = (" * 9 + "SELECT 4" + ")" * 9, [4]),
    ("SELECT kind / 0, kind % 0, kind / 0e0 FROM sample WHERE id = 5", [(None, None, None)]),
    ("SELECT 'Q' || id * 2, id - 1 || '0' FROM sample WHERE id = 3", [("Q6", "20")]),
    ("SELECT shop FROM sample GROUP BY shop HAVING COUNT(*) >= ALL (SELECT COUNT(*) FROM sample GROUP BY shop)", ["A"]),
    ("SELECT kind > ALL (VALUES (1)), kind <> ANY (VALUES (2), (NULL)), kind = ALL (VALUES (2), (2)),"
     " kind < ANY (SELECT 1 WHERE 0) FROM sample WHERE id IN (1, 2, 5)",
     [(0, 1, 0, 0), (1, None, 1, 0), (None, None, None, 0)]),
    ("SELECT 'b' COLLATE NOCASE > ALL (VALUES ('a'), ('C'))", [0]),
    ("SELECT id, SUBSTRING('abc' FOR 2) ilike FROM sample WHERE (kind > 0) IS UNKNOWN LIMIT ALL", [(5, "ab")]),
    ("SELECT CEIL(DATE_PART('month', sold) / 3) FROM sample WHERE id = 1", [1]),
    ("SELECT (1 < 2) < (2 < 1), (1, NULL) IS DISTINCT FROM NULL", [(0, 1)]),
    ("SELECT shop || '!' FROM sample GROUP BY SHOP HAVING (SELECT MAX(sample.id)) > 3", ["B!"]),
])
def test_answers(standard, sql, expected):
    assert Counter(rows(standard, sql)) == Counter(expected)


@pytest.mark.parametrize("sql, expected", [
    ("ROUND(1000000.00 * (1 / 1.1732), 2)", "852369.59"), ("2.0 / 3", "0.66666666666666666667"),
    ("1 / 3000000000000000000000000000000.0", "0." + "0" * 30 + "3" * 18), ("10.00 / 4", "2.50000000"),
    ("ROUND(2.675, 2)", "2.68"), ("ROUND(5, 2)", "5.00"), ("ROUND(1250.5, -2)", "1300"),
    ("(SELECT AVG(paid) FROM sample WHERE id IN (1, 2, 4))", "1.10000000"),
    ("(SELECT SUM(1.0 / 3) FROM sample)", "1.66666666666666666665"),
    ("COALESCE(1.0 / 3, 0)", "0." + "3" * 20),
    ("'0.1234567890123' * paid FROM sample WHERE id = 4", "0.370370367036900"),
])
def test_digits(standard, sql, expected):
    assert format(rows(standard, f"SELECT {sql}")[0], "f") == expected


@pytest.mark.parametrize("sql", [
    f"{'9' * 38} / 0.1", f"{'9' * 38} + 1", f"0.{'1' * 20} * 0.{'1' * 20}", "1e308 * 10", "1e308 * 10 / 10"])
def test_overflow_is_an_error(standard, sql):
    with pytest.raises(pyodbc.Error, match="22003"):
        rows(standard, f"SELECT {sql}")


LOOSE = [
    ("SELECT shop, ^id FROM sample GROUP BY shop", "neither grouped"),
    ("SELECT ^id, MAX(sold) FROM sample", "neither grouped"),
    ("SELECT ^* FROM sample GROUP BY id", "neither grouped"),
    ("SELECT shop FROM sample GROUP BY shop ORDER BY ^sold", "neither grouped"),
    ("SELECT shop FROM sample GROUP BY shop HAVING ^id > 0", "neither grouped"),
    ("SELECT ^sold FROM sample GROUP BY YEAR(sold)", "neither grouped"),
    ("SELECT (SELECT ^o.id) FROM sample o GROUP BY shop", "neither grouped"),
    ("SELECT RANK() OVER (ORDER BY ^id) FROM sample GROUP BY shop", "neither grouped"),
    ("SELECT id FROM sample WHERE ^0 < paid < 2", "write a < b AND"),
    ("SELECT id FROM sample WHERE shop = 'A' OR ^'B'", "expected a condition"),
    ("SELECT 1 FROM sample a JOIN ^sample b", "no ON or USING"),
    ("SELECT ^(SELECT kind FROM sample ORDER BY kind)", "several rows"),
    ("SELECT (SELECT id FROM sample WHERE id = ^(SELECT id FROM sample))", "several rows"),
]


@pytest.mark.parametrize("marked, words", LOOSE + [
    ("SELECT ^id FROM sample GROUP BY ROLLUP (shop)", "neither grouped"),
    ("SELECT ^GROUPING(id) FROM sample GROUP BY shop", "only keys"),
    ("SELECT 1 WHERE (1, 2) = ^(1, 2, 3)", "row of 2"),
    ("SELECT id FROM sample FETCH FIRST ^2 ROWS WITH TIES", "needs an ORDER BY"),
    ("SELECT 1 FROM ^sampel", "did you mean sample"),
    ("SELECT ^coalese(1, 2)", "did you mean coalesce"),
])
def test_errors_point_to_the_place(standard, marked, words):
    with pytest.raises(pyodbc.Error, match=rf"{words}.*at position {marked.index('^') + 1}\)"):
        rows(standard, marked.replace("^", ""))


@pytest.mark.parametrize("marked, words", LOOSE)
def test_compatible_sql_runs_what_the_first_driver_ran(compatible, marked, words):
    assert rows(compatible, marked.replace("^", ""))


def test_a_tolerated_subquery_gives_its_first_row(compatible):
    assert rows(compatible, "SELECT (SELECT id FROM sample ORDER BY sold)") == [4]


@pytest.mark.parametrize("sql, parameters, expected", [
    ("? < ?", (D("9.5"), D("10.5")), 1), ("? < ?", (9.5, 10.5), 1), ("MAX(?, ?)", (9, 10), 10), ("7 / ?", (2,), 3),
    ("7 / NULLIF(?, 0)", (2,), 3),
    ("paid < ?", (D("9999999999999999.998"),), 1),
    ("7 / ?", (D("2"),), D("3.5")), ("paid * ?", (D("0.123456789012345"),), D("0.0123456789012345")),
    ("paid * ?", ("0.123456789012345",), D("0.0123456789012345")), ("sold - ?", (date(2024, 1, 1),), 30),
    ("? < ? AND sold + ? > sold", (D("9.5"), D("10.5"), 30.0), 1),
    ("sold + ?", (1.0,), date(2024, 2, 1)), ("?", (date(2024, 1, 1),), date(2024, 1, 1)),
])
def test_parameters_bring_their_types(standard, sql, parameters, expected):
    assert rows(standard, f"SELECT {sql} FROM sample WHERE id = 1", parameters) == [expected]


def test_one_prepared_query_follows_each_run(standard):
    values = [1, D("1.25"), 0.5, date(2024, 1, 1), "x", None, 2]
    assert [rows(standard, "SELECT ?", [value])[0] for value in values] == values
