"""The SQL that reporting tools write, through the driver: every result has the right value and the right type."""
import calendar
import operator
import random
import re
from collections import namedtuple
from datetime import date, datetime, time, timedelta
from decimal import Decimal as D
from fractions import Fraction
from math import trunc

import pyodbc
import pytest
from support import DRIVER, PROGRAM, run

LAYOUT = """\
       01 SALE.
          05 ID    PIC 9(4).
          05 WHO   PIC X(8).
      $XFD DATE=YYYYMMDD
          05 D     PIC 9(8).
      $XFD DATE=HHNNSS
          05 T     PIC 9(6).
      $XFD DATE=YYYYMMDDHHNNSSTT
          05 TS    PIC 9(16).
          05 QTY   PIC S9(4) SIGN LEADING SEPARATE.
          05 BIG   PIC S9(18) SIGN LEADING SEPARATE.
          05 PRICE PIC S9(5)V99 SIGN LEADING SEPARATE.
          05 RATE  PIC S9V9(4) SIGN LEADING SEPARATE.
          05 AMT   PIC S9(16)V99 SIGN LEADING SEPARATE.
"""
Sale = namedtuple("Sale", "id who d t ts qty big price rate amt")
TOP, NEAR, LOW, PLAIN = D("9999999999999999.99"), D("9999999999999999.98"), D("-1234567890123456.78"), D("1234.50")
JANUARY, LEAP, MARCH = date(2024, 1, 31), date(2024, 2, 29), date(2024, 3, 1)
LATE = datetime(2024, 2, 29, 23, 59, 59)
SALES = [
    Sale(1, "Müller", LEAP, time(23, 59, 59), LATE, 7, 9 * 10**17 + 1, D("19.00"), D("0.1250"), TOP),
    Sale(2, "Ng", JANUARY, time(0), datetime(2024, 1, 31), -2, 5, D("0.10"), D("-1.0005"), LOW),
    Sale(3, "a_b", MARCH, time(12, 30), datetime(2024, 3, 1, 12, 30, 0, 120000), 3, -4, D("0.20"), D("9.9999"), PLAIN),
    Sale(4, "Ng", LEAP, time(6), datetime(1999, 12, 31, 6), 3, 9 * 10**17, D("-19.55"), D("0.0001"), NEAR),
    Sale(5, "axb", None, None, None, None, None, None, None, None)]
VIEWS = """\
CREATE VIEW daily AS SELECT d, SUM(amt) AS total, MAX(ts) AS latest FROM sales GROUP BY d;
CREATE VIEW due (payday, twice) AS SELECT d + 30, total * 2 FROM daily;
"""


def record(sale):
    text = f"{sale.id:04}{sale.who:8}"
    if sale.d is None:
        return text.ljust(100)
    numbers = [(sale.qty, 5), (sale.big, 19), (sale.price * 100, 8), (sale.rate * 10000, 6), (sale.amt * 100, 19)]
    text += f"{sale.d:%Y%m%d}{sale.t:%H%M%S}" + f"{sale.ts:%Y%m%d%H%M%S%f}"[:16]
    return text + "".join(f"{int(number):+0{width}}" for number, width in numbers) + " "


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("catalog")
    (folder / "sales.cpy").write_text(LAYOUT + "          05 FILLER PIC X.\n")
    (folder / "sales.dat").write_bytes("".join(map(record, SALES)).encode("cp037"))
    (folder / "cobolsql.ini").write_text("[sales]\nlayout=sales.cpy\ndata=sales.dat\nformat=fixed\nencoding=cp037\n")
    (folder / "views.sql").write_text(VIEWS)
    return folder


@pytest.fixture(scope="module", params=["live", "loaded"])
def cursor(request, catalog, tmp_path_factory):
    source = f"Catalog={catalog}"
    if request.param == "loaded":
        database = tmp_path_factory.mktemp("loaded") / "sales.db"
        done = run(PROGRAM, "load", "--catalog", catalog, "--into", database)
        assert done.returncode == 0, done.stderr
        source = f"Database={database}"
    connection = pyodbc.connect(f"Driver={DRIVER};{source}")
    yield connection.cursor()
    connection.close()


class Quotient(D):
    """Has the places that its value needs, in a column that declares 18."""


def type_of(value):
    if isinstance(value, Quotient):
        return D, 18
    return (D, -value.as_tuple().exponent) if isinstance(value, D) else (type(value), None)


def described(cursor):
    return [(column[1], column[5] if column[1] is D else None) for column in cursor.description]


def check(cursor, sql, rows, *parameters):
    """A row of one column may be given bare. A decimal's places are the scale that its column must declare."""
    rows = [row if isinstance(row, tuple) else (row,) for row in rows]
    found = [tuple(row) for row in cursor.execute(sql, *parameters).fetchall()]
    assert found == rows
    for row in rows:
        for value, declared in zip(row, described(cursor)):
            assert value is None or type_of(value) == declared


def cases(*table):
    return pytest.mark.parametrize("sql, expected", table, ids=[sql for sql, _ in table])


def test_columns_are_declared_and_read_as_the_layout_has_them(cursor):
    check(cursor, "SELECT * FROM sales ORDER BY id", SALES)
    columns = {c.column_name: (c.type_name, c.column_size, c.decimal_digits) for c in cursor.columns("sales")}
    assert [columns[name] for name in ("amt", "d", "t", "ts")] == [
        ("DECIMAL", 18, 2), ("DATE", 10, None), ("TIME", 8, 0), ("TIMESTAMP", 22, 2)]
    listed = {row.type_name: row.data_type for row in cursor.getTypeInfo()}
    assert {name for name, _, _ in columns.values()} <= set(listed)
    assert pyodbc.SQL_WVARCHAR in listed.values()


@pytest.mark.parametrize("info", ["STRING_FUNCTIONS", "NUMERIC_FUNCTIONS", "TIMEDATE_FUNCTIONS", "CONVERT_FUNCTIONS",
                                  "AGGREGATE_FUNCTIONS", "SQL92_PREDICATES", "SQL92_VALUE_EXPRESSIONS"])
def test_the_driver_says_what_it_can_do(cursor, info):
    assert cursor.connection.getinfo(getattr(pyodbc, f"SQL_{info}")) != 0


@cases(
    ("9999999999999999.99", TOP), ("1234567890123456.78", -LOW), ("1234.50", PLAIN), ("0.1 + 0.2", D("0.3")),
    ("amt * 3", D("29999999999999999.97")), ("amt + 0.01", D("10000000000000000.00")), ("-amt", -TOP),
    ("amt * amt", D("99999999999999999800000000000000.0001")), ("price * rate", D("2.375000")),
    ("price - rate", D("18.8750")), ("price / 2", Quotient("9.5")), ("2.0 / 3", Quotient("0.66666666666666666667")),
    ("-1 / 2000000.0", Quotient("-0.0000005")), ("qty / 2", 3), ("-qty / 2", -3), ("big + 1", 9 * 10**17 + 2),
    ("price * 1e0", 19.0), ("{fn MOD(7, 2)}", 1), ("{fn MOD(-7.5, 2)}", D("-1.5")), ("{fn ABS(-amt)}", TOP),
    ("ROUND(2.675, 2)", D("2.68")), ("ROUND(-rate, 2)", D("-0.13")), ("{fn TRUNCATE(amt, 0)}", D(10**16 - 1)),
    ("CAST(amt AS DECIMAL(18,2))", TOP), ("CAST(rate AS DECIMAL(5,2))", D("0.13")), ("CAST(amt AS Decimal)", TOP),
    ("{fn CONVERT(rate, SQL_DECIMAL)}", D("0.1250")), ("CAST(amt AS BIGINT)", 10**16 - 1),
    ("CAST(-2.9 AS INTEGER)", -2), ("CAST(amt AS VARCHAR(30))", str(TOP)), ("CAST(price AS VARCHAR(9))", "19.00"),
    ("CAST('1234567890123456.78' AS DECIMAL(18,2))", -LOW), ("CAST(price AS DOUBLE)", 19.0),
    ("CASE WHEN id = 1 THEN qty ELSE amt END", D("7.00")), ("COALESCE(NULL, price, rate)", D("19.0000")),
    ("NULLIF(amt, 9999999999999999.98)", TOP), ("(SELECT MIN(amt) FROM sales)", LOW),
    ("COALESCE(d, d)", LEAP), ("CASE id WHEN 1 THEN d END", LEAP), ("date(ts)", LEAP),
    ("CASE WHEN id = 1 THEN d ELSE ts END", datetime(2024, 2, 29)), ("{fn IFNULL(t, t)}", time(23, 59, 59)),
    ("{d '2024-02-29'}", LEAP), ("DATE '2024-02-29'", LEAP), ("{t '01:02:03'}", time(1, 2, 3)),
    ("{ts '2024-02-29 23:59:59'}", LATE), ("CAST(d AS DATE)", LEAP), ("CAST(ts AS TIMESTAMP)", LATE),
    ("CAST(ts AS DATE)", LEAP), ("CAST(ts AS TIME)", time(23, 59, 59)), ("{fn CONVERT('2024-03-01', SQL_DATE)}", MARCH),
    ("{fn CONVERT(d, SQL_TIMESTAMP)}", datetime(2024, 2, 29)), ("d + 1", MARCH), ("d - 29", JANUARY),
    ("d - {d '2023-02-28'}", 366), ("{fn YEAR(d)}", 2024), ("{fn MONTH(ts)}", 2), ("{fn DAYOFWEEK(d)}", 5),
    ("{fn QUARTER(d)}", 1), ("{fn DAYOFYEAR(d)}", 60), ("{fn DAYNAME(d)}", "Thursday"), ("{fn HOUR(t)}", 23),
    ("{fn EXTRACT(DAY FROM d)}", 29), ("EXTRACT(MINUTE FROM ts)", 59),
    ("{fn TIMESTAMPADD(SQL_TSI_YEAR, 1, d)}", date(2025, 2, 28)),
    ("{fn TIMESTAMPADD(SQL_TSI_MONTH, 1, {d '2024-01-31'})}", LEAP),
    ("{fn TIMESTAMPADD(SQL_TSI_HOUR, 25, d)}", datetime(2024, 3, 1, 1)),
    ("{fn TIMESTAMPADD(SQL_TSI_SECOND, 1, ts)}", datetime(2024, 3, 1)),
    ("{fn TIMESTAMPDIFF(SQL_TSI_DAY, {d '2024-01-31'}, d)}", 29),
    ("{fn UCASE(who)}", "MÜLLER"), ("upper('Müller')", "MÜLLER"), ("{fn LENGTH('a  ')}", 1), ("N'abc'", "abc"),
    ("{fn CONCAT({fn LEFT({fn UCASE(\"who\")}, 2)}, '}{fn ?''')}", "MÜ}{fn ?'"),
    ("integer_of_date(16010101)", 1))
def test_expression(cursor, sql, expected):
    check(cursor, f"SELECT {sql} FROM sales WHERE id = 1", [expected])
    check(cursor, f"SELECT {sql} FROM sales WHERE id = 0", [])
    assert described(cursor) == [type_of(expected)]


@cases(("CAST(amt AS DECIMAL)", (D, 2)), ("{fn CONVERT(qty, SQL_BIGINT)}", (int, None)), ("amt * price", (D, 4)),
       ("CAST(ts AS DATE)", (date, None)), ("d + 1", (date, None)), ("price / 0", (D, 18)),
       ("{fn TIMESTAMPADD(SQL_TSI_HOUR, 1, d)}", (datetime, None)), ("CAST(d AS VARCHAR(10))", (str, None)))
def test_null_stays_null_and_has_a_type(cursor, sql, expected):
    check(cursor, f"SELECT {sql} FROM sales WHERE id = 5", [None])
    assert described(cursor) == [expected]


def test_the_clock(cursor):
    before = date.today()
    row = cursor.execute("SELECT {fn CURDATE()}, {fn CURRENT_DATE()}, CURRENT_DATE, {fn NOW()}, "
                         "{fn CURRENT_TIMESTAMP(0)}, {fn CURTIME()}").fetchone()
    assert [column[1] for column in cursor.description] == [date, date, date, datetime, datetime, time]
    assert before <= row[0] == row[1] == row[2] == row[3].date() == row[4].date() <= date.today()


@cases(
    ("d = {ts '2024-02-29 00:00:00'}", [1, 4]), ("d >= {ts '2024-02-29 00:00:00'}", [1, 3, 4]),
    ("d = {ts '2024-02-29 00:00:01'}", []), ("d < {ts '2024-02-29 00:00:00.001'}", [1, 2, 4]),
    ("(d >= {ts '2024-02-29 00:00:00'} AND d < {ts '2024-03-01 00:00:00'})", [1, 4]),
    ("d >= {d '2024-03-01'}", [3]), ("d = '2024-01-31'", [2]), ("d = ts", [2]), ("d < ts", [1, 3]),
    ("ts = {ts '2024-02-29 23:59:59.000'}", [1]), ("ts = {ts '2024-02-29 23:59:59'}", [1]),
    ("ts = {ts '2024-03-01 12:30:00.121'}", []), ("ts <= {d '2024-01-31'}", [2, 4]), ("t > {t '06:00:00'}", [1, 3]),
    ("d IN ({ts '2024-01-31 00:00:00'}, {d '2024-03-01'})", [2, 3]), ("d IN (SELECT ts FROM sales)", [2]),
    ("d BETWEEN {ts '2024-01-31 00:00:01'} AND {ts '2024-02-29 00:00:00'}", [1, 4]),
    ("ts >= {fn TIMESTAMPADD(SQL_TSI_DAY,-9,CAST({fn CURRENT_TIMESTAMP(0)} AS DATE))}", []),
    ("ts < {fn TIMESTAMPADD(SQL_TSI_DAY,-9,CAST({fn CURRENT_TIMESTAMP(0)} AS DATE))}", [1, 2, 3, 4]),
    ("{fn TIMESTAMPADD(SQL_TSI_DAY,CAST({fn TRUNCATE((-1 * (EXTRACT(DAY FROM ts) - 1)),0)} AS INTEGER),"
     "CAST(ts AS DATE))} = {ts '2024-02-01 00:00:00'}", [1]),
    ("amt = 9999999999999999.99", [1]), ("amt > 9999999999999999.98", [1]), ("amt < 0", [2]), ("amt = 1234.5", [3]),
    ("amt IN (9999999999999999.98, 1234.500)", [3, 4]), ("amt NOT IN (9999999999999999.98, 1234.5)", [1, 2]),
    ("amt IN (SELECT amt + 0.01 FROM sales)", [1]), ("amt BETWEEN 1234.5 AND 9999999999999999.985", [3, 4]),
    ("amt > price", [1, 3, 4]), ("amt >= ALL (SELECT amt FROM sales WHERE id < 5)", [1]), ("amt IS NULL", [5]),
    ("price + 0.2 = 0.3", [2]), ("price = 0.1000000000000000001", []), ("price < 0.1000000000000000001", [2, 4]),
    ("big > 900000000000000000.5", [1]), ("CASE amt WHEN 1234.5 THEN 1 END = 1", [3]),
    ("EXISTS (SELECT 1 FROM sales o WHERE o.amt - sales.amt = 0.01)", [4]),
    ("who LIKE 'a\\_b' {escape '\\'}", [3]), ("who LIKE 'a_b'", [3, 5]), ("who = N'Müller'", [1]))
def test_filter(cursor, sql, expected):
    check(cursor, f"SELECT id FROM sales WHERE {sql} ORDER BY id", expected)


@pytest.mark.parametrize("condition, parameters, ids", [
    ("d = ?", [LEAP], [1, 4]), ("d = ?", [datetime(2024, 2, 29)], [1, 4]), ("d = ?", [LATE], []),
    ("d >= ?", [LATE], [3]), ("? = d", ["2024-01-31"], [2]), ("d = ?", [None], []), ("ts = ?", [LATE], [1]),
    ("ts = ?", [JANUARY], [2]), ("ts = ?", [SALES[2].ts], [3]), ("t = ?", [time(6)], [4]),
    ("amt = ?", [NEAR], [4]), ("amt > ?", [D("9999999999999999.985")], [1]), ("amt < ?", [2000], [2, 3]),
    ("amt IN (?, ?)", [TOP, 1234.5], [1, 3]), ("price = ?", [D("0.1")], [2]), ("price = ?", [D("0.101")], []),
    ("qty > ?", [D("2.5")], [1, 3, 4]), ("who = ?", ["Müller"], [1]), ("d BETWEEN ? AND ?", [LEAP, LATE], [1, 4]),
    ("{fn UCASE(who)} = {fn UCASE(?)} /* ? */ AND who <> '?'", ["müller"], [1]),
    ("{fn TIMESTAMPADD(SQL_TSI_DAY, ?, d)} = ?", [1, MARCH], [1, 4]),
    (" OR ".join(["id = ?"] * 10), list(range(4, 14)), [4, 5])])
def test_parameters(cursor, condition, parameters, ids):
    check(cursor, f"SELECT id FROM sales WHERE {condition} ORDER BY id", ids, *parameters)


TOTAL = TOP + NEAR + LOW + PLAIN


@cases(
    ("SELECT SUM(amt), SUM(price), SUM(qty), SUM(big) FROM sales", [(TOTAL, D("-0.25"), 11, D(18 * 10**17 + 2))]),
    ("SELECT AVG(amt), AVG(price), AVG(qty) FROM sales",
     [(Quotient("4691358027469444.4225"), Quotient("-0.0625"), Quotient("2.75"))]),
    ("SELECT MIN(amt), MAX(amt), MAX(d), MIN(ts), MAX(t) FROM sales", [(LOW, TOP, MARCH, SALES[3].ts, SALES[0].t)]),
    ("SELECT COUNT(DISTINCT amt), SUM(DISTINCT qty), COUNT(*) FROM sales", [(4, 8, 5)]),
    ("SELECT SUM(amt), AVG(price), COUNT(amt) FROM sales WHERE id > 4", [(None, None, 0)]),
    ("SELECT amt FROM sales WHERE id < 5 ORDER BY amt", [LOW, PLAIN, NEAR, TOP]),
    ("SELECT DISTINCT amt AS a FROM sales WHERE id < 5 ORDER BY a DESC", [TOP, NEAR, PLAIN, LOW]),
    ("SELECT amt, COUNT(*) FROM sales WHERE amt > 0 GROUP BY amt ORDER BY 1", [(PLAIN, 1), (NEAR, 1), (TOP, 1)]),
    ("SELECT d + 1, SUM(amt) FROM sales GROUP BY d + 1 HAVING SUM(amt) > 9999", [(MARCH, TOP + NEAR)]),
    ("SELECT x + 1, y * 2 FROM (SELECT MAX(d) AS x, MIN(amt) AS y FROM sales) s", [(date(2024, 3, 2), LOW * 2)]),
    ("WITH a(x, y) AS (SELECT d, amt FROM sales), b AS (SELECT * FROM a WHERE y < 0) SELECT * FROM b",
     [(JANUARY, LOW)]),
    ("WITH RECURSIVE r(d, a) AS (SELECT d, amt FROM sales WHERE id = 4 UNION ALL "
     "SELECT d + 1, a + 0.01 FROM r WHERE d < {d '2024-03-01'}) SELECT * FROM r", [(LEAP, NEAR), (MARCH, TOP)]),
    ("SELECT price FROM sales WHERE id = 1 UNION SELECT 19 UNION SELECT MAX(amt) FROM sales ORDER BY 1",
     [D("19.00"), TOP]),
    ("SELECT d FROM sales WHERE id < 5 INTERSECT SELECT ts FROM sales", [datetime(2024, 1, 31)]),
    ("SELECT amt FROM sales WHERE amt > 0 EXCEPT SELECT 1234.5 ORDER BY 1", [NEAR, TOP]),
    ("(SELECT MIN(d) FROM sales) UNION ALL (SELECT MAX(d) FROM sales)", [JANUARY, MARCH]),
    ("SELECT SUM(amt) OVER (ORDER BY id ROWS 1 PRECEDING) FROM sales ORDER BY id",
     [TOP, TOP + LOW, LOW + PLAIN, PLAIN + NEAR, NEAR]),
    ("SELECT RANK() OVER w, LAG(d) OVER w, LEAD(amt, 1, 0) OVER w FROM sales WHERE amt > 0 "
     "WINDOW w AS (ORDER BY amt) ORDER BY 1", [(1, None, NEAR), (2, MARCH, TOP), (3, LEAP, D("0.00"))]),
    ("SELECT AVG(price) OVER (PARTITION BY d) FROM sales WHERE d = {d '2024-02-29'}", [Quotient("-0.275")] * 2),
    ("SELECT * FROM (SELECT id, amt FROM sales) a JOIN (SELECT d, amt FROM sales) b USING (amt) WHERE id = 4",
     [(NEAR, 4, LEAP)]),  # the standard puts a USING column first
    ("SELECT id FROM sales JOIN (SELECT 1234.5 AS amt) b USING (amt)", [3]),
    ("SELECT id FROM sales JOIN (SELECT {ts '2024-03-01 00:00:00'} AS d) b USING (d)", [3]),
    ("SELECT a.id, b.amt FROM {oj sales a LEFT OUTER JOIN sales b ON a.d + 1 = b.d} WHERE a.id < 3 ORDER BY 1",
     [(1, PLAIN), (2, None)]),
    ("SELECT TOP 1 amt FROM sales WHERE id < 5 ORDER BY amt DESC", [TOP]),
    ("SELECT id FROM sales ORDER BY id FETCH FIRST 2 ROWS ONLY", [1, 2]),
    ("SELECT id FROM sales ORDER BY id OFFSET 3 ROWS FETCH NEXT 1 ROWS ONLY", [4]),
    ("SELECT id FROM sales ORDER BY id LIMIT 1", [1]), ("SELECT id FROM sales ORDER BY id LIMIT 2 OFFSET 1", [2, 3]),
    ('select sum({ fn convert("amt", SQL_DECIMAL) }), sum(CAST(price AS Decimal)) from sales', [(TOTAL, D("-0.25"))]),
    ("SELECT SUM({fn CONVERT(qty, SQL_BIGINT)}) FROM sales HAVING (COUNT(1) > 0)", [D(11)]))
def test_query(cursor, sql, expected):
    check(cursor, sql, expected)


def test_names_with_a_catalog_and_a_schema(cursor):
    check(cursor, 'select "ID",\r\n  "D"\r\nfrom "CAT"."SCH"."SALES"\r\nwhere "D" > ?\r\norder by "ID"',
          [(3, MARCH)], LEAP)
    check(cursor, "SELECT T.AMT FROM CAT.SCH.SALES T WHERE (T.ID=?)", [LOW], 2)


def test_types_need_no_rows_and_an_alias_is_kept_whole(cursor):
    check(cursor, 'SELECT COUNT(*) AS "a.b", SUM(amt) AS "x""y", MAX(d) m FROM sales WHERE id = 0 GROUP BY who', [])
    assert [column[:2] for column in cursor.description] == [("a.b", int), ('x"y', D), ("m", date)]


def test_views_have_types(catalog):
    cursor = pyodbc.connect(f"Driver={DRIVER};Catalog={catalog}").cursor()
    check(cursor, "SELECT * FROM daily WHERE d = ?", [(LEAP, TOP + NEAR, LATE)], datetime(2024, 2, 29))
    check(cursor, "SELECT payday, twice FROM due WHERE twice < 0", [(MARCH, LOW * 2)])
    assert [c.type_name for c in cursor.columns("daily")] == ["DATE", "DECIMAL", "TIMESTAMP"]


@cases(
    ("SELECT id FROM", "42000"), ("SELECT 'open", "42000"), ("SELECT {fn YEAR(d) FROM sales", "42000"),
    ("SELECT * FROM nosuchtable", "42S02"), ('SELECT "nosuchcolumn"', "42S22"),
    ("SELECT s.nosuch FROM sales s", "42S22"),
    ("SELECT {d '2024-13-45'}", "22007"), ("SELECT DATE '2023-02-29'", "22007"), ("SELECT {t '25:00:00'}", "22007"),
    ("SELECT CAST(who AS DATE) FROM sales", "22007"), ("SELECT qty / 0 FROM sales", "22012"),
    ("SELECT amt / (id - 1) FROM sales", "22012"), ("SELECT {fn MOD(qty, 0)} FROM sales", "22012"),
    ("SELECT big * big FROM sales", "22003"), ("SELECT amt * amt * amt FROM sales", "22003"),
    ("SELECT CAST(amt AS DECIMAL(17,2)) FROM sales", "22003"), ("SELECT CAST(big AS INTEGER) FROM sales", "22003"))
def test_error(cursor, sql, expected):
    with pytest.raises(pyodbc.Error) as raised:
        cursor.execute(sql).fetchall()
    assert raised.value.args[0] == expected


def test_a_syntax_error_says_where(cursor):
    with pytest.raises(pyodbc.ProgrammingError) as raised:
        cursor.execute("SELECT id FROM sales WHERE id = = 1")
    assert raised.value.args[0] == "42000" and re.search(r"\b33\b", raised.value.args[1])


# Generated expressions. A term holds its value for each row of KNOWN: a Fraction, a date or a datetime.

Term = namedtuple("Term", "sql kind scale values")
KNOWN = SALES[:4]
SECONDS = {"SECOND": 1, "MINUTE": 60, "HOUR": 3600, "DAY": 86400, "WEEK": 7 * 86400}
MONTHS = {"MONTH": 1, "QUARTER": 3, "YEAR": 12}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
COMPARISONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
               ">=": operator.ge}


def rounded(value, places):
    shift = Fraction(10) ** places
    return trunc(value * shift + Fraction(1 if value > 0 else -1, 2)) / shift


def as_timestamp(value):
    return datetime.combine(value, time()) if type(value) is date else value


def add_time(unit, count, value):
    if unit in MONTHS:
        year, month = divmod(value.year * 12 + value.month - 1 + count * MONTHS[unit], 12)
        return value.replace(year, month + 1, min(value.day, calendar.monthrange(year, month + 1)[1]))
    return (value if SECONDS[unit] >= 86400 else as_timestamp(value)) + timedelta(seconds=count * SECONDS[unit])


def apply(sql, kind, scale, function, *terms):
    return Term(sql, kind, scale, [function(*values) for values in zip(*(term.values for term in terms))])


def leaf(sql, values):
    kind, scale = type_of(values[0])
    return Term(sql, kind, scale or 0, [Fraction(value) if kind in (int, D) else value for value in values])


def fits(term):
    """Overflow has its own tests."""
    limit = 2**63 if term.kind is int else 10 ** (38 - term.scale)
    return term.scale <= 20 and all(abs(value) < limit for value in term.values)


class Generator(random.Random):
    def column(self, *names):
        name = self.choice(names)
        return leaf(name, [getattr(sale, name) for sale in KNOWN])

    def number(self, depth):
        if depth == 0:
            return self.choice([self.column("qty", "big", "price", "rate", "amt"), self.literal()])
        while True:
            term = self.choice([self.arithmetic] * 4 + [self.rounding, self.cast, self.case, self.date_part])(depth - 1)
            if term and fits(term):
                return term

    def literal(self):
        scale = self.choice([0, 0, 1, 2, 5])
        whole = self.randrange(10 ** self.choice([1, 2, 3, 9, 14, 15, 16, 18]))
        text = f"{self.choice(['', '-'])}{whole}" + (f".{self.randrange(10**scale):0{scale}}" if scale else "")
        if not scale and whole >= 10**17:
            return self.literal()
        return leaf(f"({text})", [D(text) if scale else int(text)] * len(KNOWN))

    def arithmetic(self, depth):
        a, b, sign = self.number(depth), self.number(self.randint(0, depth)), self.choice("+-*/")
        if sign == "/" and 0 in b.values:
            return None
        sql, exact = f"({a.sql} {sign} {b.sql})", ARITHMETIC[sign]
        if a.kind is b.kind is int:
            return apply(sql, int, 0, lambda x, y: Fraction(trunc(exact(x, y))), a, b)
        scale = {"*": a.scale + b.scale, "/": a.scale}.get(sign, max(a.scale, b.scale))
        if sign == "/":  # tests/postgres checks a quotient's own last digit.
            sql = f"ROUND({sql}, {scale})"
        return apply(sql, D, scale, lambda x, y: rounded(exact(x, y), scale), a, b)

    def rounding(self, depth):
        a, places = self.number(depth), self.randint(-2, 4)
        shift = Fraction(10) ** places
        kind, scale = (D, places) if places > 0 else (a.kind, 0)
        return self.choice([
            apply(f"ROUND({a.sql}, {places})", kind, scale, lambda x: rounded(x, places), a),
            apply(f"{{fn TRUNCATE({a.sql}, {places})}}", kind, scale, lambda x: trunc(x * shift) / shift, a),
            apply(f"{{fn ABS({a.sql})}}", a.kind, a.scale, abs, a),
            apply(f"(-{a.sql})", a.kind, a.scale, operator.neg, a)])

    def cast(self, depth):
        a, scale = self.number(depth), self.randint(0, 6)
        return self.choice([
            apply(f"CAST({a.sql} AS BIGINT)", int, 0, lambda x: Fraction(trunc(x)), a),
            apply(f"CAST({a.sql} AS DECIMAL(38,{scale}))", D, scale, lambda x: rounded(x, scale), a),
            a._replace(sql=f"{{fn CONVERT({a.sql}, SQL_DECIMAL)}}", kind=D)])

    def condition(self, depth):
        side, sign = self.choice([self.number, self.moment]), self.choice(list(COMPARISONS))
        a, b = side(depth), side(0)
        return apply(f"{a.sql} {sign} {b.sql}", bool, 0,
                     lambda x, y: COMPARISONS[sign](as_timestamp(x), as_timestamp(y)), a, b)

    def case(self, depth):
        test, a, b = self.condition(depth), self.number(depth), self.number(0)
        return apply(f"CASE WHEN {test.sql} THEN {a.sql} ELSE {b.sql} END", int if a.kind is b.kind is int else D,
                     max(a.scale, b.scale), lambda holds, x, y: x if holds else y, test, a, b)

    def date_part(self, depth):
        a, b = self.day(depth), self.day(0)
        sql, function = self.choice([
            (f"({a.sql} - {b.sql})", lambda x, y: (x - y).days), (f"{{fn YEAR({a.sql})}}", lambda x, _: x.year),
            (f"EXTRACT(DAY FROM {a.sql})", lambda x, _: x.day),
            (f"{{fn DAYOFWEEK({a.sql})}}", lambda x, _: x.isoweekday() % 7 + 1),
            (f"{{fn DAYOFYEAR({a.sql})}}", lambda x, _: x.timetuple().tm_yday)])
        return apply(sql, int, 0, lambda x, y: Fraction(function(x, y)), a, b)

    def day(self, depth):
        a = self.moment(depth)
        return a if a.kind is date else apply(f"CAST({a.sql} AS DATE)", date, 0, datetime.date, a)

    def moment(self, depth):
        if depth == 0:
            day = LEAP + timedelta(self.choice([-29, 0, 1, self.randint(-40000, 40000)]))
            stamp = as_timestamp(day) + timedelta(seconds=self.choice([0, 86399, self.randrange(86400)]))
            return self.choice([self.column("d"), self.column("ts"), leaf(f"{{d '{day}'}}", [day] * len(KNOWN)),
                                leaf(f"{{ts '{stamp}'}}", [stamp] * len(KNOWN))])
        count, unit = self.randint(-100, 100), self.choice([*SECONDS, *MONTHS, "+", "-"])
        if unit in ARITHMETIC:
            a = self.day(depth - 1)
            return apply(f"({a.sql} {unit} {count})", date, 0, lambda x: ARITHMETIC[unit](x, timedelta(count)), a)
        a = self.moment(depth - 1)
        values = [add_time(unit, count, value) for value in a.values]
        return leaf(f"{{fn TIMESTAMPADD(SQL_TSI_{unit}, {count}, {a.sql})}}", values)


@pytest.mark.parametrize("seed", range(5))
def test_generated_expressions(cursor, seed):
    generator = Generator(seed)
    for _ in range(500):
        term = generator.choice([generator.number] * 3 + [generator.moment])(generator.randint(1, 3))
        found = [row[0] for row in cursor.execute(f"SELECT {term.sql} FROM sales WHERE id < 5 ORDER BY id")]
        assert described(cursor) == [(term.kind, term.scale if term.kind is D else None)], term.sql
        assert found == term.values, term.sql


def test_generated_filters(cursor):
    generator = Generator(0)
    for _ in range(500):
        test = generator.condition(generator.randint(0, 2))
        found = [row[0] for row in cursor.execute(f"SELECT id FROM sales WHERE id < 5 AND {test.sql} ORDER BY id")]
        assert found == [sale.id for sale, holds in zip(KNOWN, test.values) if holds], test.sql


@pytest.mark.parametrize("names", [["qty"], ["price"], ["price", "qty", "rate", "amt"]], ids=str)
def test_a_sum_of_many_terms(cursor, names):
    chance = random.Random(0)
    terms = [(chance.choice("+-"), chance.choice(names)) for _ in range(150)]
    totals = [sum(getattr(sale, name) * int(sign + "1") for sign, name in terms) for sale in SALES[:4]]
    written = " ".join(f"{sign} {name}" for sign, name in terms)
    check(cursor, f"SELECT 0 {written} FROM sales ORDER BY id", [*totals, None])


def test_a_narrow_decimal_reaches_a_text_function_exactly(cursor):
    check(cursor, "SELECT substr(0.10152514565879, 3)", ["10152514565879"])


def test_a_long_sum_that_is_not_all_exact_keeps_its_order(cursor):
    check(cursor, f"SELECT 1e16{' + 1' * 16}", [1e16])
    check(cursor, f"SELECT 1{' + 1' * 15} + d - 1 FROM sales WHERE id = 1", [LEAP + timedelta(15)])


@pytest.mark.parametrize("test, values, ids", [
    ("id = ? OR id = ? OR id = ?", [4, None, 2], [2, 4]), ("NOT (id = ? OR id = ?)", [4, None], []),
    ("d = ? OR d = ?", [JANUARY, MARCH], [2, 3]), ("amt = ? OR amt = ?", [NEAR, PLAIN], [3, 4]),
    ("who = ? OR who = ?", ["Ng", "axb"], [2, 4, 5]), ("price = ? OR price = ?", [19, D("0.1")], [1, 2]),
    ("id = ? OR qty = ?", [1, 3], [1, 3, 4]), ("id = ? AND id = ?", [1, 2], [])])
def test_a_chain_of_markers(cursor, test, values, ids):
    check(cursor, f"SELECT id FROM sales WHERE {test} ORDER BY id", ids, *values)


def test_views_count_toward_the_depth_of_a_statement(tmp_path):
    (tmp_path / "v0.cpy").write_text("       01 R.\n          05 X PIC 9.\n")
    (tmp_path / "v0.dat").write_text("1")
    (tmp_path / "views.sql").write_text("".join(
        f"CREATE VIEW v{i + 1} AS SELECT (SELECT x FROM v{i}){' * 1' * 190} AS x;" for i in range(3)))
    connection = pyodbc.connect(f"Driver={DRIVER};Catalog={tmp_path}")
    with pytest.raises(pyodbc.ProgrammingError, match="its views are nested too deeply"):
        connection.execute("SELECT x FROM v3")
    connection.close()
