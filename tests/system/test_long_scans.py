"""Values that are decoded ahead of SQLite, or kept in a join's index, are those of the records."""
import random
import sqlite3

import pytest

from containers import rdw
from support import open_sample

LAYOUT = """
       01 R.
          05 NUM    PIC 9(6).
          05 OTHER  PIC 9(6).
          05 CODE   PIC X(7).
          05 LINKED PIC X(7).
          05 PRICE  PIC 9(4)V99.
          05 NOTE   PIC X({width}).
"""


def make_rows(count, width):
    draw = random.Random(count)
    for number in range(count):
        other = draw.randrange(count * 2) if draw.random() < 0.95 else None
        price = draw.randrange(10 ** 6) / 100 if number % 5000 else None
        yield number // 2, other, f"K{number // 2}", f"K{other}", price, "xy"[number % 2] * (number % (width + 1))


def open_rows(folder, rows, width):
    def digits(number):
        return "      " if number is None else f"{round(number):06}"
    data = "".join(f"{digits(num)}{digits(other)}{code:7}{linked:7}{digits(price and price * 100)}{note:{width}}"
                   for num, other, code, linked, price, note in rows)
    return open_sample(folder, LAYOUT.format(width=width), data.encode(), format="fixed", encoding="latin1")


def joined(rows):
    return [(number, *rows[2 * row[1] + twin][4:]) for number, row in enumerate(rows, 1)
            if row[1] is not None and 2 * row[1] < len(rows) for twin in (0, 1)]


def test_text_of_every_length_is_whole(tmp_path):
    rows = list(make_rows(20_000, 140))
    db = open_rows(tmp_path, rows, 140)
    assert db.execute("SELECT * FROM t").fetchall() == rows
    assert db.execute("SELECT *, length(note) FROM t").fetchall() == [(*row, len(row[5])) for row in rows]


@pytest.mark.parametrize("key", ["b.num = a.other", "b.code = a.linked"])
def test_a_join_whose_keys_are_foreseen(tmp_path, key):
    rows = list(make_rows(30_000, 80))
    db = open_rows(tmp_path, rows, 80)
    assert db.execute(f"SELECT a.rowid, b.price, b.note FROM t a CROSS JOIN t b ON {key}").fetchall() == joined(rows)


def test_two_keys_near_the_start_of_a_file_need_none_of_its_rest(tmp_path):
    data = rdw([b"%06d" % number for number in range(50_000)], 6, "latin1")
    db = open_sample(tmp_path, "       01 R.\n          05 NUM PIC 9(6).\n", data[:-1], format="rdw")
    assert db.execute("SELECT (SELECT b.rowid FROM t b WHERE b.num = a.num) FROM t a LIMIT 2").fetchall() == [
        (1,), (2,)]
    with pytest.raises(sqlite3.Error, match="cut short"):
        db.execute("SELECT count(num) FROM t").fetchall()
