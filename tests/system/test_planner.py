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


@pytest.mark.parametrize("side", ["n = ?", "(code_x = ? AND n >= 0)", "amount = ? OR code_x = ?", "wide = ?"])
def test_an_or_of_parameters(db, side):
    query = "SELECT rowid, * FROM {0} WHERE " + " OR ".join([side] * 8) + " ORDER BY rowid"
    chance = random.Random(3)
    for _ in range(50):
        values = chance.choices([None, 1, 7, 1.1, "7", "ab", "1.10", 50, "z"], k=query.count("?"))
        assert db.execute(query.format("t"), values).fetchall() == db.execute(query.format("copy"), values).fetchall()


def test_in_a_subquery_keeps_its_collation(db):
    assert_same(db, "SELECT rowid FROM {0} WHERE code_x IN (SELECT 'ab' COLLATE NOCASE)")


def test_a_join_gives_hidden_columns(db):
    joined = db.execute("SELECT DISTINCT b.rowid, b._record, b._file FROM t a CROSS JOIN t b ON b.n = a.n ORDER BY 1")
    assert joined.fetchall() == db.execute("SELECT rowid, _record, _file FROM t WHERE n >= 0").fetchall()


PAIRS = "       01 R.\n          05 K PIC 9.\n          05 V PIC 9.\n"
SELF_JOIN = "SELECT sum(b.v) FROM t a CROSS JOIN t b ON b.k = a.k"


def test_a_join_reports_an_unreadable_value(tmp_path):
    db = open_sample(tmp_path, PAIRS, b"112233445x", on_invalid="error")
    with pytest.raises(db.OperationalError, match="record 5, field V"):
        db.execute(SELF_JOIN).fetchall()


def test_an_index_ends_with_its_statement(tmp_path):
    db = open_sample(tmp_path, PAIRS, b"11213141")
    unfinished = db.execute("SELECT k FROM t")
    assert db.execute(SELF_JOIN).fetchall() == [(4,)]
    (tmp_path / "sample.dat").write_bytes(b"12223242")
    assert db.execute(SELF_JOIN).fetchall() == [(8,)]
    unfinished.close()


def test_a_join_past_the_memory_budget(tmp_path):
    layout = "       01 R.\n          05 K PIC 9(4).\n          05 V PIC X(30000).\n          05 N PIC 9(4).\n"
    numbers = [i if i % 7 else None for i in range(5000)]
    data = b"".join(b"%04d" % (i % 2500) + b"x" * 30000 + (b"%04d" % n if n else b"    ")
                    for i, n in enumerate(numbers))
    db = open_sample(tmp_path, layout, data)
    rows = db.execute("SELECT b.rowid, length(b.v), b.n FROM t a CROSS JOIN t b ON b.k = a.k WHERE a.rowid <= 2500")
    assert rows.fetchall() == [(i + later + 1, 30000, numbers[i + later]) for i in range(2500) for later in (0, 2500)]
    (tmp_path / "sample.dat").unlink()
