"""A load of many batches, which are decoded on one thread and inserted on another."""
from datetime import datetime, timedelta

from test_load import load, outputs, rows

LAYOUT = """\
       01  POSTING.
           05  FIRST-NO   PIC 9(6).
           05  NOTE       PIC X({width}).
           05  AMOUNT     PIC 9(4)V99.
"""
COUNT = 100_000


def record(number, is_bad=False):
    digits = b"??????" if is_bad else b"%06d" % number
    return digits + b"n%-7d" % number + digits


def test_unreadable_values_among_many_rows(tmp_path):
    bad = {1, *range(15_990, 16_010), 50_000, COUNT}
    numbers = range(1, COUNT + 1)
    done = load(tmp_path, layout=LAYOUT.format(width=8), data=b"".join(record(n, n in bad) for n in numbers))
    assert rows(tmp_path, "SELECT rowid, * FROM sample") == [
        (n, None, f"n{n}", None) if n in bad else (n, n, f"n{n}", n / 100) for n in numbers]
    assert rows(tmp_path, "SELECT count(*) FROM _cobolsql_problems") == [(2 * len(bad),)]
    cents = sum(numbers) - sum(bad)
    assert f"total of amount: {cents // 100}.{cents % 100:02}\n" in done.stdout


def test_late_fault_loads_nothing(tmp_path):
    data = b"".join(record(n, n == 90_000) for n in range(1, COUNT + 1))
    done = load(tmp_path, "--on-invalid=error", layout=LAYOUT.format(width=8), data=data, status=1)
    assert "record 90000" in done.stderr
    assert outputs(tmp_path) == {}


def test_long_texts_end_batches_early(tmp_path):
    notes = [f"{n:04}" * 1000 for n in range(1000)]
    load(tmp_path, layout=LAYOUT.format(width=4000), data=b"".join(b"000001%s000001" % n.encode() for n in notes))
    assert rows(tmp_path, "SELECT note FROM sample") == [(note,) for note in notes]


DATED = """\
       01  VISIT.
           05  VISIT-NO   PIC 9(6).
      $XFD DATE=YYYYMMDD
           05  CAME-ON    PIC 9(8).
      $XFD DATE=HHNNSS
           05  CAME-AT    PIC 9(6).
           05  FEE        PIC 9(3)V99.
"""


def test_a_large_table_is_declared_and_stored_as_a_small_one_is(tmp_path):
    """It gets the types of its dates and times only once it is full."""
    moments = [datetime(2000, 1, 1) + timedelta(minutes=97 * n) for n in range(COUNT + 1)]
    records = [f"{n:06}{moment:%Y%m%d%H%M%S}{n % 300:03}00".encode() for n, moment in enumerate(moments)]
    load(tmp_path, layout=DATED, data=records[0], into="small.db")
    load(tmp_path, layout=DATED, data=b"".join(records))
    for sql in ("SELECT type, name, sql FROM sqlite_master", "SELECT * FROM _cobolsql_columns"):
        assert rows(tmp_path, sql) == rows(tmp_path, sql, "small.db")
    assert rows(tmp_path, "SELECT type FROM pragma_table_info('sample')") == [
        ("INTEGER",), ("DATE",), ("TIME",), ("DECIMAL_REAL(5,2)",)]
    load(tmp_path, "--append", layout=DATED, data=records[0])
    assert rows(tmp_path, "PRAGMA integrity_check") == [("ok",)]
    expected = [(n, f"{moment:%Y-%m-%d}", f"{moment:%H:%M:%S}", n % 300) for n, moment in enumerate(moments)]
    assert rows(tmp_path, "SELECT rowid, * FROM sample") == [
        (rowid, *row) for rowid, row in enumerate(expected + expected[:1], 1)]
