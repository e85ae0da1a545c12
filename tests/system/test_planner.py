"""Filters and joins give the same rows from a live table as from an ordinary copy of it."""
import random

import pytest
from support import open_sample

LAYOUT = """\
       01 R.
          05 N PIC 9(2).
          05 AMOUNT PIC 9V99.
          05 CODE-X PIC X(4).
      $XFD DATE=YYYYMMDD
          05 DAY-X PIC 9(8).
          05 WIDE PIC 9(20)V9.
"""
STORED = [
    ["00", "01", "07", "12", "  ", "1x"],
    ["000", "100", "110", "700", "033", "?!?"],
    ["7   ", "007 ", "1.1 ", "1e0 ", " 7  ", "ab  ", "AB  ", "    ", "7.0 "],
    ["20240229", "20240301", "20231231", "00000000", "20230229"],
    ["70".zfill(21), "11".zfill(21), "1" * 21, "1" * 20 + "2", "1" + "0" * 20, "x" * 21],
]
COLUMNS = ["n", "amount", "code_x", "day_x", "wide", "rowid"]
VALUES = ["NULL", "0", "1", "7", "7.0", "1.1", "0.33", "6.5", "-1", "1e19", "9e999", "'7'", "'007'", "'1.10'", "'ab'",
          "''", "x'37'", "'2024-02-29'", "'2024-03'", "'2024'", "20240229", "'11111111111111111111.1'",
          "1.1000000000000003", "9223372036854775807", "'ab' COLLATE NOCASE"]


@pytest.fixture(params=[{}, {"decimals": "text"}], ids=["numbers", "text"])
def db(request, tmp_path):
    chance = random.Random(1)
    data = "".join(chance.choice(values) for _ in range(60) for values in STORED)
    db = open_sample(tmp_path, LAYOUT, data.encode(), **request.param)
    declared = ", ".join(f"{row[1]} {row[2]}" for row in db.execute("PRAGMA table_info(t)"))
    db.executescript(f"CREATE TABLE copy({declared}); INSERT INTO copy SELECT * FROM t; PRAGMA automatic_index=0")
    return db


def assert_same(db, query):
    assert db.execute(query.format("t")).fetchall() == db.execute(query.format("copy")).fetchall(), query


def condition(chance):
    listed = ", ".join(chance.sample(VALUES, chance.randrange(4)))
    comparisons = [f"{operator} {chance.choice(VALUES)}" for operator in ("=", "=", "<", "<=", ">", ">=")]
    return chance.choice(COLUMNS) + " " + chance.choice(comparisons + [f"IN ({listed})", "IS NULL", "IS NOT NULL"])


def test_filters(db):
    chance = random.Random(2)
    for _ in range(3000):
        where = chance.choice([" AND ", " AND ", " OR "]).join(condition(chance) for _ in range(chance.randint(1, 3)))
        assert_same(db, f"SELECT rowid, * FROM {{0}} WHERE {where} ORDER BY rowid")


@pytest.mark.parametrize("query", [
    "SELECT a.rowid, b.rowid, b.* FROM {0} a LEFT JOIN {0} b ON MATCHES ORDER BY 1, 2",
    "SELECT a.rowid, b.rowid FROM {0} a JOIN {0} b ON MATCHES AND b.n = a.n ORDER BY 1, 2",
    "SELECT a.rowid, b.rowid FROM {0} a JOIN {0} b ON MATCHES OR b.day_x = a.day_x ORDER BY 1, 2",
    "SELECT (SELECT group_concat(b.rowid || b.code_x) FROM {0} b WHERE MATCHES) FROM {0} a",
])
def test_joins(db, query):
    for key in COLUMNS:
        for other in COLUMNS:
            for probe in ("a.%s", "+a.%s", "a.%s || ''", "a.%s * 1.0000000000000002"):
                assert_same(db, query.replace("MATCHES", f"b.{key} = {probe % other}"))
