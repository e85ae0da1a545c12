"""A join on an equality finds the right rows, and looks them up rather than scanning for each."""
import random
import re
from collections import Counter, namedtuple
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache

import pyodbc
import pytest
from support import DRIVER, PROGRAM, connect, create_table, run

LAYOUT = """\
       01 REC.
          05 N      PIC 9(4).
          05 K      PIC 9(4).
          05 WIDE   PIC 9(20).
          05 CENTS  PIC 9(18)V99.
          05 PRICE  PIC 9(4)V99.
          05 CODE   PIC X(4).
      $XFD DATE=YYYYMMDD
          05 SOLD   PIC 9(8).
      $XFD DATE=YYYYMMDDHHNNSS
          05 SEEN   PIC 9(14).
"""
ROWS = 150
Row = namedtuple("Row", "n k wide cents price code sold seen")
NO_ROW = Row(*[None] * len(Row._fields))


def make_row(n, pick):
    """Neighbouring wide values are one double."""
    def maybe(value):
        return None if pick(12) == 0 else value
    return Row(n, maybe(pick(90)), maybe(pick(90) + 10**19 * pick(2)),
               maybe(Decimal(pick(90)) / 4 + 10**17 * pick(2)), maybe(Decimal(pick(90)) / 2),
               "aAbB"[pick(4)] + str(pick(25)), maybe(date(2024, 1, 1) + timedelta(pick(90))),
               maybe(datetime(2024, 1, 1) + timedelta(hours=12 * pick(90))))


def record(row):
    def digits(value, width, scale=0):
        return "?" * width if value is None else f"{int(value * 10**scale):0{width}}"
    return (digits(row.n, 4) + digits(row.k, 4) + digits(row.wide, 20) + digits(row.cents, 20, 2)
            + digits(row.price, 6, 2) + f"{row.code:4}" + (f"{row.sold:%Y%m%d}" if row.sold else "20241399")
            + (f"{row.seen:%Y%m%d%H%M%S}" if row.seen else "?" * 14))


PICK = random.Random(1).randrange
TABLE = [make_row(n, PICK) for n in range(ROWS)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("joins")
    (folder / "t.cpy").write_text(LAYOUT)
    (folder / "t.dat").write_text("".join(map(record, TABLE)))
    run(PROGRAM, "load", "--catalog", folder, "--decimals", "text", "--into", folder / "t.db", check=True)
    return folder


@pytest.fixture(scope="module", params=["Catalog={}", "Catalog={};decimals=text", "Database={}/t.db"])
def driver(request, folder):
    return pyodbc.connect(f"Driver={DRIVER};" + request.param.format(folder))


def rows(driver, sql):
    return Counter(map(tuple, driver.execute(sql)))


def plan(driver, sql):
    return [row.plan.strip() for row in driver.execute("EXPLAIN " + sql)][1:]


def count_lookups(driver, sql):
    return sum(bool(re.match(r"(SEARCH|SCAN) .*\(.*(\w=| IS )\?", step)) for step in plan(driver, sql))


def equal(x, y):
    return x is not None and x == y


def plus(value, more):
    return None if value is None else value + more


def midnight(day):
    return day and datetime(day.year, day.month, day.day)


EQUALITIES = {
    "a.k = b.k": lambda a, b: equal(a.k, b.k),
    "a.wide = b.wide": lambda a, b: equal(a.wide, b.wide),
    "a.cents = b.cents": lambda a, b: equal(a.cents, b.cents),
    "a.price = b.price": lambda a, b: equal(a.price, b.price),
    "a.wide = b.k": lambda a, b: equal(a.wide, b.k),
    "a.price = b.cents": lambda a, b: equal(a.price, b.cents),
    "a.sold = b.seen": lambda a, b: equal(midnight(a.sold), b.seen),
    "a.seen = b.sold": lambda a, b: equal(a.seen, midnight(b.sold)),
    "a.k + 1 = b.k + 2": lambda a, b: equal(a.k, plus(b.k, 1)),
    "b.k + 1 = a.k": lambda a, b: equal(a.k, plus(b.k, 1)),
    "COALESCE(a.k, 0) = COALESCE(b.k, 0)": lambda a, b: (a.k or 0) == (b.k or 0),
    "UPPER(a.code) = b.code || ' '": lambda a, b: a.code.upper() == b.code,
    "a.code = (b.code || ' ') COLLATE NOCASE": lambda a, b: a.code.upper() == b.code.upper(),
    "a.code COLLATE NOCASE = b.code || ' '": lambda a, b: a.code.upper() == b.code.upper(),
    "a.k IS NOT DISTINCT FROM b.k": lambda a, b: a.k == b.k,
    "a.wide IS NOT DISTINCT FROM b.wide": lambda a, b: a.wide == b.wide,
    "a.cents IS NOT DISTINCT FROM b.wide": lambda a, b: a.cents == b.wide,
    "a.k + 0 = b.k + 0 AND b.n + 0 > 50 AND a.n + 0 < 99": lambda a, b: equal(a.k, b.k) and b.n > 50 and a.n < 99,
}


@lru_cache
def joined(matches, kind="INNER"):
    pairs = [(a, b) for a in TABLE for b in TABLE if matches(a, b)] if kind == "INNER" else joined(matches)
    lefts, rights = {a for a, _ in pairs}, {b for _, b in pairs}
    return (pairs + [(a, NO_ROW) for a in TABLE if kind in ("LEFT", "FULL") and a not in lefts]
            + [(NO_ROW, b) for b in TABLE if kind in ("RIGHT", "FULL") and b not in rights])


@pytest.mark.parametrize("test", EQUALITIES)
def test_every_kind_of_join(driver, test):
    sources = {f"t a {kind} JOIN t b ON {test}": kind for kind in ["INNER", "LEFT", "RIGHT", "FULL"]}
    sources[f"t a, t b WHERE {test}"] = "INNER"
    sources[f"(SELECT * FROM t) a FULL JOIN (SELECT DISTINCT * FROM t) b ON {test}"] = "FULL"
    for source, kind in sources.items():
        sql = f"SELECT a.n, b.rowid - 1, b.cents FROM {source}".replace("b.rowid - 1", "b.n", "(SELECT" in source)
        assert rows(driver, sql) == Counter((a.n, b.n, b.cents) for a, b in joined(EQUALITIES[test], kind)), sql
        assert count_lookups(driver, sql) == 1 + any("UNION ALL" in step for step in plan(driver, sql)), sql


@pytest.mark.parametrize("test", EQUALITIES)
def test_correlated_subqueries(driver, test):
    counts = Counter(a.n for a, _ in joined(EQUALITIES[test]))
    for sql, expected in [
            (f"SELECT n FROM t a WHERE EXISTS (SELECT 1 FROM t b WHERE {test})", [(n,) for n in counts]),
            (f"SELECT n, (SELECT count(*) FROM t b WHERE {test}) FROM t a", [(n, counts[n]) for n in range(ROWS)])]:
        assert rows(driver, sql) == Counter(expected), sql
        assert count_lookups(driver, sql) == 1, sql


@pytest.mark.parametrize("sql", [
    "SELECT 1 FROM t a JOIN t b ON a.k + 1 = b.k + 1 WHERE a.code = ? AND b.code = ?",
    "SELECT 1 FROM t a LEFT JOIN t b ON a.k + 1 = b.k + 1 WHERE a.code = ? AND a.n = ?",
    "SELECT k FROM t a WHERE code IN (?, ?) GROUP BY k HAVING EXISTS (SELECT 1 FROM t b WHERE a.k + 1 = b.k + 1)"])
def test_a_copy_is_indexed_however_few_rows_sqlite_expects(driver, sql):
    assert any("USING AUTOMATIC" in row.plan for row in driver.execute("EXPLAIN " + sql, "1", "1"))


def test_three_tables_in_any_order(driver):
    sql = "SELECT a.n, c.n FROM t a, t c, t b WHERE a.k + 1 = b.n AND c.k + 2 = b.n"
    assert rows(driver, sql) == Counter((a.n, c.n) for a, c in joined(lambda a, c: equal(a.k, plus(c.k, 1))))
    assert count_lookups(driver, sql) == 2


def test_full_joins_in_a_chain(driver):
    sources = [f"(SELECT DISTINCT wide + {i} AS w FROM t WHERE wide IS NOT NULL) x{i}" for i in range(3)]
    sql = "SELECT w FROM {} FULL JOIN {} USING (w) FULL JOIN {} USING (w)".format(*sources)
    assert rows(driver, sql) == Counter({(row.wide + i,) for row in TABLE if row.wide is not None for i in range(3)})


@pytest.mark.parametrize("left", ["t a JOIN t b ON 1 = 2", "(SELECT n FROM t WHERE 1 = 2) b"])
@pytest.mark.parametrize("join", ["RIGHT JOIN t c ON c.n = b.n", "FULL JOIN t c ON 1 = 1"])
def test_an_empty_left_side_keeps_the_right(driver, left, join):
    assert rows(driver, f"SELECT count(*) FROM {left} {join}") == Counter([(ROWS,)])


@pytest.mark.parametrize("kind", ["FULL", "RIGHT"])
@pytest.mark.parametrize("length", [4, 5, 7, 12])
def test_a_long_chain_of_outer_joins(driver, kind, length):
    joins = "".join(f" {kind} JOIN t x{i} USING (n)" for i in range(length))
    assert rows(driver, f"SELECT n FROM t{joins}") == Counter((n,) for n in range(ROWS))
    assert rows(driver, f"SELECT n FROM t JOIN (SELECT 1) one ON 1 = 2{joins}") == Counter((n,) for n in range(ROWS))


def test_a_where_sees_the_nulls_of_an_outer_join(driver):
    sql = "SELECT a.n FROM t a LEFT JOIN t b ON a.k + 1 = b.k + 2 WHERE b.n IS NULL AND COALESCE(b.k, 1) = a.n % 2"
    pairs = joined(EQUALITIES["a.k + 1 = b.k + 2"], "LEFT")
    assert rows(driver, sql) == Counter((a.n,) for a, b in pairs if b is NO_ROW and a.n % 2)


def test_a_key_is_computed_only_for_rows_that_pass_their_filters(driver):
    sql = "SELECT count(*) FROM t a JOIN t b ON a.n + 0 = b.n + 0 * (1 / b.n) WHERE b.n > 0"
    assert rows(driver, sql) == Counter([(ROWS - 1,)])


@pytest.mark.parametrize("key", ["900 / b.n", "MOD(900, b.n) + 900",
                                 "CAST(CASE b.n WHEN 0 THEN 'x' ELSE '900' END AS INT)", "LN(b.n) + 900"])
@pytest.mark.parametrize("sql", [
    "SELECT count(*) FROM t a JOIN t b ON b.n = a.n AND {} = a.n * 900 WHERE a.n = 1",
    "SELECT count(*) FROM t a WHERE n = 1 AND EXISTS (SELECT 1 FROM t b WHERE b.n >= a.n AND {} = a.n + 899)"])
def test_a_key_does_not_fail_for_a_row_that_another_test_rejects(driver, sql, key):
    assert rows(driver, sql.format(key)) == Counter([(1,)])


def test_nor_does_a_key_that_a_subquery_computes(driver):
    sql = "SELECT count(*) FROM t a JOIN (SELECT n, 900 / n AS q FROM t) b ON b.n > a.n AND b.q = a.n + 900"
    assert rows(driver, sql) == Counter([(1,)])


def chain_of_common_tables(step):
    tables = "".join(f", c{i + 1} AS ({step.format(f'c{i}')})" for i in range(22))
    return f"WITH c0 AS (SELECT 1 AS k){tables} SELECT k FROM c22"


def test_common_tables_are_not_doubled_without_end(driver):
    joins = chain_of_common_tables("SELECT a.k FROM {} a FULL JOIN (SELECT 1 AS k) b ON a.k = b.k")
    assert rows(driver, joins) == Counter([(1,)])
    with pytest.raises(pyodbc.Error, match="too large"):
        driver.execute(chain_of_common_tables("SELECT DISTINCT k FROM {} GROUP BY ROLLUP (k)"))


SAMPLE = "(SELECT n FROM t ORDER BY RANDOM() LIMIT 70)"


@pytest.mark.parametrize("source", [f"{SAMPLE} a RIGHT JOIN t b ON a.n = b.n", f"{SAMPLE} a FULL JOIN t b ON a.n = b.n",
                                    "t a RIGHT JOIN t b ON a.n + 0 = b.n + 0 AND RAND() < 0.5"])
def test_a_random_join_keeps_each_right_row_once(driver, source):
    assert rows(driver, f"SELECT b.n FROM {source}") == Counter((n,) for n in range(ROWS))


def test_a_random_filter_is_applied_once(driver):
    """Half of 22,500 rows, give or take 13 standard deviations."""
    sql = ("SELECT count(*) FROM t a JOIN (SELECT x.n, RAND() r FROM t x, t y) b ON a.n + 0 = b.n + 0"
           " WHERE r < 0.5")
    assert abs(driver.execute(sql).fetchval() - ROWS * ROWS / 2) < 1000


@pytest.mark.parametrize("sql", [
    f"SELECT n FROM {SAMPLE} a GROUP BY ROLLUP (n)", "SELECT n FROM t WHERE RAND() < 0.5 GROUP BY CUBE (n)",
    "SELECT n FROM t WHERE (n, k) = (SELECT n, k FROM t ORDER BY RANDOM() LIMIT 1)",
    "SELECT (RANDOM() % 2, 1) IN ((0, 1), (1, 1))", "SELECT (0, 1) < (RANDOM(), 1)"])
def test_random_values_are_never_drawn_twice(driver, sql):
    with pytest.raises(pyodbc.Error, match="random values.*MATERIALIZED"):
        driver.execute(sql)


def test_random_values_that_are_drawn_first(driver):
    drawn = f"WITH s AS MATERIALIZED {SAMPLE} "
    sql = "SELECT n FROM s GROUP BY GROUPING SETS ((n), (n)) ORDER BY RANDOM()"
    assert list(rows(driver, drawn + sql).values()) == [2] * 70
    sql = "SELECT count(*) FROM t WHERE (n, n) = (SELECT min(n), min(n) FROM s) AND (RAND(), 1) <> (2, 1)"
    assert rows(driver, drawn + sql) == Counter([(1,)])


@pytest.mark.parametrize("left", ["t a JOIN t b ON 1 = 2", "(SELECT n FROM t WHERE 1 = 2) b",
                                  "t z FULL JOIN t a ON a.n = z.n JOIN t b ON 1 = 2"])
@pytest.mark.parametrize("join", ["RIGHT JOIN t c ON c.n = b.n", "FULL JOIN t c ON 1 = 1"])
def test_an_empty_left_side_of_a_join_that_is_not_split(driver, left, join):
    assert rows(driver, f"SELECT c.n FROM {left} {join} ORDER BY RANDOM()") == Counter((n,) for n in range(ROWS))


def test_a_lookup_by_a_key_of_grouping_sets(driver):
    sql = "SELECT price, (SELECT count(*) FROM t b WHERE b.price = a.price) FROM t a GROUP BY ROLLUP (price)"
    counts = Counter(row.price for row in TABLE if row.price is not None)
    assert rows(driver, sql) == Counter([*counts.items(), (None, 0), (None, 0)])


def test_groups_of_a_join(driver):
    sql = "SELECT b.cents, count(*) FROM t a JOIN t b ON a.cents = b.cents GROUP BY ROLLUP (b.cents)"
    counts = Counter(b.cents for _, b in joined(EQUALITIES["a.cents = b.cents"]))
    assert rows(driver, sql) == Counter([*counts.items(), (None, sum(counts.values()))])


def test_a_recursive_join(driver):
    sql = ("WITH RECURSIVE r(i) AS (SELECT 0 UNION ALL SELECT n FROM t JOIN r ON n - 1 = i + 1)"
           " SELECT count(*) FROM r")
    assert rows(driver, sql) == Counter([(ROWS // 2,)])


def test_an_index_of_the_users_spares_the_copy(folder, tmp_path):
    (tmp_path / "t.db").write_bytes((folder / "t.db").read_bytes())
    db = connect()
    db.executescript(f"ATTACH '{tmp_path / 't.db'}' AS loaded; CREATE INDEX loaded.wides ON t(wide)")
    db.close()
    driver = pyodbc.connect(f"Driver={DRIVER};Database={tmp_path / 't.db'}")
    steps = plan(driver, "SELECT n FROM t a WHERE EXISTS"
                         " (SELECT 1 FROM t b WHERE a.wide = b.wide AND a.k + 1 = b.k + 1)")
    assert "USING INDEX wides (wide=?)" in steps[-1]


@pytest.fixture
def db(folder):
    db = connect()
    create_table(db, "t", layout=folder / "t.cpy", data=folder / "t.dat")
    db.execute("CREATE TABLE copy AS SELECT n, k, price, code, sold FROM t")
    return db


@pytest.mark.parametrize("test", [
    "b.k IS a.k", "b.sold IS a.sold", "b.price IS a.k", "b.code = a.code COLLATE NOCASE",
    "b.code IS upper(a.code) COLLATE NOCASE", "b.code = a.code || '  ' COLLATE RTRIM",
    "b.k = a.k || ' ' COLLATE RTRIM", "b.k IN (a.k, a.k + 1)", "b.k IN (a.k, a.k || '', NULL, a.price)",
    "b.code COLLATE NOCASE IN (a.code, 'B7')", "b.code IN (SELECT upper(a.code) COLLATE NOCASE)",
    "b.k IN (a.k, a.k + 1) AND b.code IN ('a1', 'A2', a.code)", "b.k IN (a.k, a.n) AND b.sold IS a.sold",
    "b.rowid IN (a.k, a.n)", "b.rowid IS a.k"])
def test_a_live_table_in_sqlites_own_sql(db, test):
    """seen() counts the rows that the table gives. Left joins keep the order of the loops."""
    seen = []
    db.create_function("seen", 1, lambda n: seen.append(n) or 1)
    sql = "SELECT a.n, b.n FROM {0} a LEFT JOIN {0} b ON seen(b.n) AND " + test
    found = db.execute(sql.format("t")).fetchall()
    assert len(seen) < 10 * ROWS
    db.execute("PRAGMA automatic_index = OFF")
    assert found == sorted(db.execute(sql.format("copy")), key=lambda pair: (pair[0], pair[1] or 0))


@pytest.mark.parametrize("rest", ["", "AND a.code = 'a1'", "AND b.code = 'a1'"])
def test_the_table_with_the_list_goes_inside(db, rest):
    steps = db.execute(f"EXPLAIN QUERY PLAN SELECT 1 FROM t b, t a WHERE b.k IN (a.k, a.k + 1) {rest}").fetchall()
    assert "k IN ?" in steps[1][3]
