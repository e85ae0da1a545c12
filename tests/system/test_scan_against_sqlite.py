"""On dirty data, the scan gives a client all that SQLite would: the same rows, and the same errors."""
import random
from collections import Counter
from datetime import date, datetime, time
from decimal import Decimal

import pyodbc
import pytest
from support import DRIVER, write_sample
from test_filters import LAYOUT, dirty_record

NUMBERS = ["0", "-0.0", "1", "-1", "7", "7.0", "7.5", "7.499", "-7.50", "0.1", "0.30", "10", "999.99", "1e1", "7.5e0",
           "'7'", "'7.50'", "3 + 4", "15 / 2.0", "9007199254740993", "999999999999999999", "1234567890123456.78",
           "7.0000000000000000001", 7, 7.5, 0.1 + 0.2, Decimal("7.50"), Decimal(2**53 + 1), None]
TEXTS = ["''", "'7'", "'007'", "'ab'", "'abc'", "'abc '", "'ABC'", "'é'", "'a b'", "'1' || '0'", "abc", 7, None]
DAYS = ["'2024-02-29'", "{d '1999-12-31'}", "DATE '2024-03-01' - 1", "TIMESTAMP '2024-02-29 12:30:00'",
        "'2024-02-29 12:30:00.5'", "'2024-02-29 12:30:00.500001'", "' 1950-01-01 '", "'2024-02-30'",
        date(2024, 1, 1), datetime(2024, 2, 29, 12, 30), None]
TIMES = ["'12:30'", "{t '00:00:00'}", "TIME '12:30:00.5'", "'23:59:59'", time(7), None]
OPERANDS = {"qty": NUMBERS, "big": NUMBERS, "price": NUMBERS, "wide": NUMBERS, "packed": NUMBERS, "word": TEXTS,
            "sold": DAYS, "due": DAYS, "stamp": DAYS, "clock": TIMES, "units": NUMBERS, "tag": TEXTS}
TABLES = {"sample": list(OPERANDS)[:-2], "items": ["units", "tag"]}
EXTRAS = {"sample": ["rowid", "_record", "_file"], "items": ["_parent", "_index", "rowid"]}


def random_test(chance, column, parameters):
    def operand():
        value = chance.choice(OPERANDS[column])
        if isinstance(value, str) and value != "abc":
            return value
        parameters.append(value)
        return "?"
    negation, sign = chance.choice(["", "", "NOT "]), chance.choice(["=", "<>", "<", "<=", ">", ">=", ">=", "<="])
    return chance.choice([
        lambda: f"{negation}{column} {sign} {operand()}",
        lambda: f"{operand()} {sign} {column}",
        lambda: f"{column} {negation}BETWEEN {operand()} AND {operand()}",
        lambda: f"{column} {negation}IN ({operand()}, {operand()}, {operand()})",
        lambda: f"{column} IS {negation}NULL",
    ])()


def random_query(chance):
    """A query with a gap at the end of its WHERE, and its parameters."""
    table, parameters = chance.choice(["sample"] * 3 + ["items"]), []
    columns = chance.choices(TABLES[table] + EXTRAS[table], k=chance.randint(1, 3))
    tests = [random_test(chance, chance.choice(TABLES[table]), parameters) for _ in range(chance.choice([1, 1, 2, 3]))]
    limit = chance.choice(["", "", "", " LIMIT 3", " LIMIT 200 OFFSET 5", " LIMIT 0"])
    return f"SELECT {', '.join(columns)} FROM {table} WHERE {' AND '.join(tests)}@{limit}", parameters


def outcome(connection, sql, parameters):
    seen = []
    try:
        cursor = connection.execute(sql, parameters)
        seen.append(cursor.description)
        seen += map(repr, cursor)
    except pyodbc.Error as error:
        seen.append(error.args)
    return seen


def is_scanned(connection, sql, parameters):
    return connection.execute("EXPLAIN " + sql, parameters).fetchval().startswith("SCAN ")


@pytest.mark.parametrize("options", ["", "on_invalid=error", "decimals=text", "part=2/3"])
@pytest.mark.parametrize("form, page", [("fixed", "cp037"), ("line", "latin1")])
def test_random_queries(tmp_path, form, page, options):
    chance = random.Random(form + options)
    records = [dirty_record(chance, page, form == "fixed") for _ in range(300)]
    if form == "line":
        records = [record[:chance.choice([None] * 5 + [chance.randrange(1, 90)])] + b"\n" for record in records]
    files = write_sample(tmp_path, LAYOUT.format(usage="COMP-3" if form == "fixed" else "DISPLAY"), b"".join(records))
    connection = pyodbc.connect(
        f"Driver={DRIVER};Layout={files['layout']};Data={files['data']};format={form};encoding={page};{options}")
    tally = Counter()
    for _ in range(400):
        sql, parameters = random_query(chance)
        quick, general = sql.replace("@", ""), sql.replace("@", " AND 1")
        answer = outcome(connection, quick, parameters)
        assert answer == outcome(connection, general, parameters), (quick, parameters)
        assert not is_scanned(connection, general, parameters)
        tally[is_scanned(connection, quick, parameters), len(answer) > 1] += 1
    assert tally[True, True] + tally[True, False] > 250 and tally[True, True] > 50, tally


def test_a_late_equality_does_not_read_its_column_early(tmp_path):
    files = write_sample(tmp_path, "       01 R.\n       05 ID PIC 9.\n       05 QTY PIC 9.\n", b"17\n23\n9X\n")
    connection = pyodbc.connect(f"Driver={DRIVER};Layout={files['layout']};Data={files['data']};on_invalid=error")
    rows = connection.execute("SELECT id FROM sample WHERE qty > 0 AND id < 9 AND qty = 7").fetchall()
    assert [row.id for row in rows] == [1]
    with pytest.raises(pyodbc.Error, match=r"function sum\(\)"):
        connection.execute("SELECT id FROM sample WHERE SUM(qty * 1.5) > 1")
