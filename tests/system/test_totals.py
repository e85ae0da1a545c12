"""Totals and arithmetic on a scan's batches give all that SQLite would, and what arithmetic does."""
import random
import struct
from collections import Counter, defaultdict
from decimal import Decimal

import pyodbc
import pytest
from support import DRIVER, write_sample
from test_filters import LAYOUT, dirty_record
from test_scan_against_sqlite import TABLES, is_scanned, random_test

NUMBERS = {"sample": ["qty", "price", "packed", "n"] * 4 + ["big", "wide"], "items": ["units"]}
CONSTANTS = ["0", "1", "7", "-3", "0.5", "7.50", "(2 + 5)", "1000000000000", "0.00000001", 7, Decimal("1.25"), None]
KEYS = {"sample": ["YEAR(sold)", "SUBSTR(word, 1, 2)", "UPPER(word)", "qty + n", "_file", "COALESCE(qty, n)",
                   "CASE WHEN qty > 0 THEN word END", "word COLLATE NOCASE", "10 / qty"],
        "items": ["_index", "_parent", "units % 2"]}


def connect(folder, layout, data, options=""):
    files = write_sample(folder, layout, data)
    return pyodbc.connect(f"Driver={DRIVER};Layout={files['layout']};Data={files['data']};{options}")


def outcome(connection, sql, parameters=()):
    """The warnings, the types and the rows, as far as any error."""
    seen = []
    try:
        cursor = connection.execute(sql, parameters)
        seen += [cursor.messages, cursor.description]
        seen += map(repr, cursor)
    except pyodbc.Error as error:
        seen.append(error.args)
    return seen


def both_ways(connection, sql, parameters=()):
    """The query has an @ at the end of its WHERE. Gives what both ways gave, and whether one was a scan."""
    quick = sql.replace("WHERE @", " " * 7).replace("@", " " * 6)  # an error gives its position
    general = sql.replace("WHERE @", "WHERE 1").replace("@", " AND 1")
    answer = outcome(connection, quick, parameters)
    assert answer == outcome(connection, general, parameters), (quick, parameters)
    if len(answer) == 1:
        return answer, False
    assert not is_scanned(connection, general, parameters)
    return answer, is_scanned(connection, quick, parameters)


class Queries:
    def __init__(self, chance):
        self.chance, self.table, self.parameters = chance, chance.choice(["sample"] * 4 + ["items"]), []

    def pick(self, *choices):
        return self.chance.choice(choices)

    def column(self):
        return self.pick(*TABLES[self.table])

    def constant(self):
        value = self.pick(*CONSTANTS)
        if isinstance(value, str):
            return value
        self.parameters.append(value)
        return "?"

    def formula(self, depth=2):
        if depth == 0 or self.chance.random() < 0.3:
            return self.pick("", "", "", "- ") + self.pick(*NUMBERS[self.table])
        return f"({self.formula(depth - 1)} {self.pick(*'+-*')} {self.pick(self.constant, lambda: self.formula(0))()})"

    def aggregate(self):
        return self.pick(lambda: "COUNT(*)",
                         lambda: f"{self.pick('COUNT', 'MIN', 'MAX')}({self.column()})",
                         lambda: f"{self.pick('COUNT', 'MIN', 'MAX', 'SUM', 'SUM', 'AVG')}({self.formula()})",
                         lambda: f"SUM({self.formula(1)}) / {self.pick('COUNT(*)', 'COUNT(DISTINCT rowid % 3)', '2')}",
                         lambda: f"{self.pick('AVG', 'SUM')}({self.pick('', '', 'DISTINCT ')}{self.formula(0)})")()

    def comparison(self):
        return self.pick("", "", "NOT ") + self.formula() + self.pick(
            lambda: f" + 1 {self.pick('=', '<>', '<', '<=', '>', '>=')} {self.pick(self.constant, self.formula)()}",
            lambda: f" BETWEEN {self.formula(0)} AND {self.formula(1)}")()

    def filter(self):
        return random_test(self.chance, self.column(), self.parameters)

    def source(self, filters, comparisons):
        tests = [self.filter() for _ in range(filters)] + [self.comparison() for _ in range(comparisons)]
        return f"FROM {self.pick(self.table, f'(SELECT * FROM {self.table}) AS s')} WHERE {' AND '.join(tests)}@"

    def totals(self):
        keys = [self.pick(self.column(), self.column(), self.pick(*KEYS[self.table]))
                for _ in range(self.pick(0, 1, 1, 2))]
        listed = ", ".join(keys[self.pick(0, 0, 1):] + [self.aggregate() for _ in range(self.pick(1, 2, 3))])
        sql = f"SELECT {listed} {self.source(self.pick(0, 0, 0, 1, 1, 2), self.pick(0, 0, 0, 1))}"
        if keys:
            sql += " GROUP BY " + self.pick("%s", "%s", "%s", "ROLLUP (%s)") % ", ".join(keys)
        sql += self.pick(*[str] * 4, lambda: f" HAVING {self.aggregate()} IS NOT NULL",
                         lambda: f" HAVING {(keys + ['COUNT(*)'])[0]} IS NOT NULL")()
        sql += self.pick(str, str, lambda: " ORDER BY 1 DESC", lambda: f" ORDER BY {self.aggregate()} LIMIT 4")()
        return self.pick(*[sql] * 7, f"SELECT * FROM ({sql}) AS t")

    def rows(self):
        limit = self.pick("", "", "", " LIMIT 3", " LIMIT 20 OFFSET 5", " LIMIT 0")
        return f"SELECT {self.column()}, {self.column()} {self.source(0, self.pick(1, 1, 2))}{limit}"


@pytest.mark.parametrize("form, page, options", [
    ("fixed", "cp037", ""), ("fixed", "cp037", "on_invalid=error"), ("fixed", "cp037", "decimals=text;part=2/3"),
    ("line", "latin1", "")])
def test_random_queries(tmp_path, form, page, options):
    chance = random.Random(form + options)
    records = [dirty_record(chance, page, form == "fixed") for _ in range(120)]
    if form == "line":
        records = [record[:chance.choice([None] * 5 + [chance.randrange(1, 90)])] + b"\n" for record in records]
    connection = connect(tmp_path, LAYOUT.format(usage="COMP-3" if form == "fixed" else "DISPLAY"), b"".join(records),
                         f"format={form};encoding={page};{options}")
    scans = Counter()
    for kind in [Queries.totals, Queries.totals, Queries.rows] * 70:
        queries = Queries(chance)
        scans[kind] += both_ways(connection, kind(queries), queries.parameters)[1]
    assert options == "on_invalid=error" or (scans[Queries.totals] > 60 and scans[Queries.rows] > 30), scans


ENTRY = """\
       01  ENTRY-RECORD.
           05  NUM     PIC 9(6).
           05  NAME    PIC X(16).
           05  AMOUNT  PIC S9(16)V99 SIGN LEADING SEPARATE.
           05  RATE    PIC V999.
           05  SMALL   PIC S9(9)V99 COMP-5.
"""


def entry(number, name, cents, rate, small=0):
    return f"{number:06}{name:16}{cents:+019}{rate:>03}".encode() + struct.pack("<q", small)


def entries(folder, records):
    return connect(folder, ENTRY, b"".join(records), "format=fixed;encoding=latin1;dialect=gnucobol")


def test_totals_are_exact_past_64_bits(tmp_path):
    chance = random.Random(1)
    names = ["", "a", "seven77", "seven777", "fourteen-bytes", "fourteen-bytes!"]
    rows = [(number, name, chance.randrange(9 * 10**17) * (-1)**len(name), chance.randrange(10))
            for number, name in enumerate(chance.choices(names, k=3000))]
    groups = defaultdict(list)
    for _, name, cents, rate in rows:
        groups[name].append((Decimal(cents).scaleb(-2), Decimal(rate).scaleb(-3)))
    connection = entries(tmp_path, [entry(*row) for row in rows])
    sql = "SELECT name, COUNT(*), SUM(amount), SUM(amount * rate), MIN(amount - 1), MAX(-rate) FROM sample"
    assert [tuple(row) for row in connection.execute(sql + " GROUP BY name")] == [
        (name, len(group), sum(a for a, _ in group), sum(a * r for a, r in group), min(a - 1 for a, _ in group),
         max(-r for _, r in group)) for name, group in sorted(groups.items())]


def test_sqlite_takes_over_late_and_counts_once(tmp_path):
    """After some batches comes a product past 64 bits, and then a binary field past its picture."""
    records = [entry(number, "a", 100, "5" if number % 1000 else "x", 1) for number in range(1, 3001)]
    records[2500], records[2700] = entry(2501, "a", 10**18 - 1, 999), entry(2701, "a", 100, 5, 10**16 + 1)
    connection = entries(tmp_path, records)
    cursor = connection.execute("SELECT SUM(amount * rate) FROM sample")
    assert "met 3 unreadable values" in str(cursor.messages)
    assert cursor.fetchval() == Decimal("0.005") * 2996 + Decimal("9999999999999999.99") * Decimal("0.999")
    cursor.close()
    rows = connection.execute("SELECT num FROM sample WHERE amount * rate > 0 LIMIT 2900 OFFSET 2").fetchall()
    assert [row.num for row in rows] == [number for number in range(1, 3001) if number % 1000][2:2902]
    assert "met 2 unreadable values" in str(connection.execute("SELECT * FROM cobol_warnings").fetchall())
    for sql in "SELECT SUM(small), MAX(small + 1) FROM sample WHERE @", "SELECT num FROM sample WHERE small * 3 > 0@":
        assert both_ways(connection, sql)[1]


def test_a_value_that_a_filter_takes_for_null_is_counted_though_a_test_drops_its_row(tmp_path):
    connection = entries(tmp_path, [entry(number, "a", 1, "5" if number % 20 else "x") for number in range(1, 41)])
    for listed in "rate", "COUNT(rate)":
        answer, is_scan = both_ways(connection, f"SELECT {listed} FROM sample WHERE rate IS NULL AND num + 1 > 30@")
        assert is_scan and "met 2 unreadable values" in str(answer[0])


def test_too_many_groups_are_left_to_sqlite(tmp_path):
    connection = entries(tmp_path, [entry(number, f"{number:<16}".replace(" ", "-"), 1, 1) for number in range(45000)])
    assert connection.execute("SELECT SUM(num) FROM sample GROUP BY name ORDER BY 1 DESC LIMIT 1").fetchval() == 44999


@pytest.mark.parametrize("sql, steps", [
    ("SELECT * FROM (SELECT num, rate FROM sample) AS s WHERE (num + 1) * rate <> 0.5 AND num > 2",
     ["FILTER num > 2", "FILTER (num + 1) * rate <> 0.5", "COLUMNS num, rate"]),
    ("SELECT SUM(amount * rate), UPPER(name) FROM sample WHERE num > 2 GROUP BY 2 HAVING COUNT(*) > 1",
     ["FILTER num > 2", "COLUMNS name, amount, rate", "TOTALS BY name"]),
    ("SELECT COUNT(*) FROM sample", ["TOTALS"]),
    ("SELECT SUM(amount / 2) FROM sample", None),
    ("SELECT num, COUNT(*) FROM sample", None),
    ("SELECT COUNT(*) FROM sample LIMIT 0", None),
])
def test_explain_shows_the_way(tmp_path, sql, steps):
    plan = [row.plan for row in entries(tmp_path, [entry(1, "a", 1, 1)]).execute("EXPLAIN " + sql)]
    assert plan[:len(steps) + 1] == ["SCAN sample", *steps] if steps else plan[0].startswith("SQLITE ")
