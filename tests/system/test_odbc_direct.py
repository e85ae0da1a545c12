"""A plain list of columns is served without SQLite, and must give what SQLite would."""
import random
from datetime import date
from decimal import Decimal

import pyodbc
import pytest
from support import DRIVER, write_sample

LAYOUT = """\
       01 SALE.
          05 NUM      PIC 9(4).
      $XFD DATE=YYYYMMDD
          05 SOLD     PIC 9(8).
      $XFD DATE=HHNNSS
          05 SOLD-AT  PIC 9(6).
          05 NAME     PIC X(5).
          05 TOWN     PIC X(5).
          05 PRICE    PIC S9(3)V99 COMP-3.
          05 WIDE     PIC 9(18)V99.
          05 RATE     COMP-2.
"""
ROWS, CLEAN_ROWS = 600, 150


def record(number, chance):
    data = bytearray(b"%04d20240229235958caf\xe9 K\xf6ln \x12\x34\x5d%020d" % (number, 10**19 + number) + bytes(8))
    for _ in range(chance.randrange(4) if number >= CLEAN_ROWS else 0):
        data[chance.randrange(len(data))] = chance.choice(b" 0189\0\xff\x7fx")
    return bytes(data)


def connect(folder, first=0, **options):
    chance = random.Random(1)
    data = b"".join(record(number, chance) for number in range(first, ROWS))
    keys = {**write_sample(folder, LAYOUT, data), "format": "fixed", "encoding": "latin1", "dialect": "gnucobol"}
    keys.update(options)
    return pyodbc.connect(f"Driver={DRIVER};" + "".join(f"{key}={value};" for key, value in keys.items()))


def outcome(connection, sql):
    """Everything that a client sees of a query, in order."""
    seen = []
    try:
        cursor = connection.execute(sql)
        seen += [cursor.description, cursor.messages]
        for row in cursor:
            seen.append(repr(row))
    except pyodbc.Error as error:
        seen.append(error.args)
    return seen


@pytest.mark.parametrize("first", [0, CLEAN_ROWS])
@pytest.mark.parametrize("options", [{}, {"on_invalid": "error"}, {"decimals": "text"}])
@pytest.mark.parametrize("columns", ["*", "town, s.name AS n, price, num", "rowid, sold, _record"])
def test_both_paths_agree_on_dirty_data(tmp_path, first, options, columns):
    connection = connect(tmp_path, first, **options)
    sql = f"SELECT {columns} FROM sample s"
    assert outcome(connection, sql) == outcome(connection, sql + " WHERE 1")
    assert [connection.execute("EXPLAIN " + sql + rest).fetchval().split()[0] for rest in ("", " WHERE 1")] == [
        "SCAN", "SQLITE"]


@pytest.mark.parametrize("first", [0, CLEAN_ROWS - 20])
@pytest.mark.parametrize("options", [{}, {"on_invalid": "error"}])
@pytest.mark.parametrize("where", ["sold >= '2024-01-01'", "price <> 0", "sold_at IS NULL", "rate < 1 AND num > 30"])
def test_both_paths_warn_alike_of_what_a_filter_meets(tmp_path, first, options, where):
    connection = connect(tmp_path, first, **options)
    sql = f"SELECT num, name, num FROM sample WHERE {where}"
    assert connection.execute("EXPLAIN " + sql).fetchval() == "SCAN sample"
    assert outcome(connection, sql) == outcome(connection, sql + " AND 1")


def test_the_values_are_those_stored(tmp_path):
    rows = connect(tmp_path).execute("SELECT num, sold, name, town, price FROM sample").fetchall()
    assert tuple(rows[7]) == (7, date(2024, 2, 29), "café", "Köln", Decimal("-123.45"))
    assert len(rows) == ROWS and any(row.sold is None for row in rows)
