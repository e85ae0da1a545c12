"""Rows, their order, warnings and errors are the same with any number of threads, and by each way to the values.

The file is seeded and dirty, and large enough for threads to start. The expected values are the generator's."""
import csv
import datetime
import gzip
import io
import os
import random
import sqlite3
import time

import pytest

import containers
from support import PROGRAM, connect, create_table, run, write_sample

LAYOUT = """
       01 R.
          05 KIND     PIC X.
          05 NAME     PIC X(40).
          05 QUANTITY PIC S9(5).
          05 CENTS    PIC S9(9) COMP-3.
          05 AGENT    PIC S9(4) COMP.
      $XFD DATE=YYYYMMDD
          05 SOLD     PIC 9(8).
      $XFD DATE="YYYY-MM-DD-HH.NN.SS.TTTTTT"
          05 STAMP    PIC X(26).
          05 FILLER   PIC X(170).
          05 USED     PIC 9.
          05 NOTE     PIC X(3) OCCURS 0 TO 2 DEPENDING ON USED.
"""
SIZE, COUNT, THREADS = 264, 12000, (1, 2, 7)
COLUMNS = "kind, name, quantity, cents, agent, sold, stamp, used, note_1, note_2"
CONDITION = "sold >= '2001-01-01' AND cents > 0 AND kind IN ('A', 'B')"


def text(value, size=0):
    return value.ljust(size).encode("cp037")


def draw_fields(draw):
    """The bytes and the value of each field."""
    kind = draw.choice("ABC")
    name = "".join(draw.choices("abc XYZé" if draw.random() < 0.1 else "abc XYZ", k=draw.randrange(41))).rstrip()
    quantity, cents = draw.randrange(-99999, 99999), draw.randrange(-10 ** 9 + 1, 10 ** 9)
    agent = draw.randrange(-9999, 9999)
    stamp = datetime.datetime(1996, 1, 1) + datetime.timedelta(microseconds=draw.randrange(10 ** 15))
    zoned = text(f"{abs(quantity) // 10:04}") + bytes([(0xD0 if quantity < 0 else 0xC0) + abs(quantity) % 10])
    notes = ["".join(draw.choices("pqr", k=3)) for _ in range(draw.randrange(3))]
    return [(text(kind), kind), (text(name, 40), name), (zoned, quantity),
            (bytes.fromhex(f"{abs(cents):09}" + "CD"[cents < 0]), cents),
            (agent.to_bytes(2, "big", signed=True), agent), (text(f"{stamp:%Y%m%d}"), f"{stamp:%Y-%m-%d}"),
            (text(f"{stamp:%Y-%m-%d-%H.%M.%S.%f}"), f"{stamp:%Y-%m-%d %H:%M:%S.%f}"),
            (text("", 170) + text(str(len(notes))), len(notes)),
            *[(text(note), note) for note in notes], *[(b"", None)] * (2 - len(notes))]


# A field's place, other bytes for it, and their value.
BLANK = [(2, text("", 5), None), (3, bytes(5), None), (5, text("00000000"), None), (6, text("", 26), None)]
UNREADABLE = [(2, text("12*45"), None), (3, bytes.fromhex("12345A789C"), None), (5, text("20230229"), None),
              (6, text("2023-01-01-25.00.00.000000"), None)]
PAST_PICTURE = (4, bytes.fromhex("7530"), 30000)


@pytest.fixture(scope="module")
def sample():
    draw = random.Random(20)
    pool = [draw_fields(draw) for _ in range(500)]
    records, rows, faults = [], [], []
    for number in range(1, COUNT + 1):
        fields, chance = list(draw.choice(pool)), draw.random()
        if chance < 0.1 or number == 9001:
            is_fault = chance < 0.002 and number > 5000 and number != 9001
            place, *field = PAST_PICTURE if number == 9001 else draw.choice(UNREADABLE if is_fault else BLANK)
            fields[place] = field
            faults += [number] * is_fault
        records.append(b"".join(stored for stored, _ in fields))
        rows.append((number, *(value for _, value in fields)))
    assert len(faults) > 5
    return records, rows, faults


FILES = {
    "fixed": lambda records: containers.fixed(records, SIZE, "cp037"),
    "rdw": lambda records: containers.rdw(records, SIZE, "cp037"),
    "bdw": lambda records: containers.bdw(records, SIZE, "cp037"),
    "gzip": lambda records: gzip.compress(containers.fixed(records, SIZE, "cp037"), 1),
}


def write(folder, data):
    return {**write_sample(folder, LAYOUT, data), "encoding": "cp037"}


def flags_of(options):
    return ["--name", "t", "--output", "csv", "--raw",
            *(word for key, value in options.items() for word in (f"--{key}", value))]


def rows_of(output):
    return list(csv.reader(io.StringIO(output)))[1:]


def ask(options, sql, **more):
    done = run(PROGRAM, "sql", *flags_of({**options, **more}), sql)
    return done.returncode, rows_of(done.stdout), done.stderr


def same_with_all_threads(options, sql, **more):
    first, *others = (ask(options, sql, threads=threads, **more) for threads in THREADS)
    assert all(other == first for other in others)
    return first


def printed(rows):
    return [["" if value is None else str(value) for value in row] for row in rows]


def passing(rows):
    return [row for row in rows if (row[6] or "") >= "2001" and (row[4] or 0) > 0 and row[1] in "AB"]


@pytest.mark.parametrize("kind", FILES)
def test_batches_hold_the_generated_values(tmp_path, sample, kind):
    records, rows, faults = sample
    options = write(tmp_path, FILES[kind](records))
    status, found, warnings = same_with_all_threads(options, f"SELECT _id, {COLUMNS} FROM t")
    assert (status, found) == (0, printed(rows))
    assert f"{len(faults)} unreadable" in warnings and "30000" in warnings
    _, found, _ = same_with_all_threads(options,
                                        f"SELECT _id, {COLUMNS} FROM t WHERE {CONDITION} LIMIT 2000 OFFSET 500")
    assert found == printed(passing(rows)[500:2500])


@pytest.mark.parametrize("kind", ["fixed", "rdw"])
def test_the_virtual_table_gives_them_too(tmp_path, sample, kind):
    records, rows, _ = sample
    options = write(tmp_path, FILES[kind](records))
    said = []
    for threads in THREADS:
        db = connect()
        create_table(db, **options, threads=threads)
        assert db.execute(f"SELECT rowid, {COLUMNS} FROM t").fetchall() == rows
        said.append(db.execute("SELECT message FROM cobol_warnings('t')").fetchall())
        assert db.execute(f"SELECT rowid, {COLUMNS} FROM t WHERE {CONDITION}").fetchall() == passing(rows)
    assert said[0] and said == [said[0]] * len(THREADS)
    # A short range of rowids is read a value at a time, without any column loop.
    assert [row for first in range(1, COUNT, 1000) for row in db.execute(
        f"SELECT rowid, {COLUMNS} FROM t WHERE rowid BETWEEN ? AND ?", (first, first + 999))] == rows
    assert [stored for stored, in db.execute("SELECT _record FROM t")] == [
        record.ljust(SIZE if kind == "fixed" else 0, b"\x40") for record in records]


def test_parts_make_up_the_whole(tmp_path, sample):
    records, rows, _ = sample
    options = write(tmp_path, FILES["fixed"](records))
    found = [row for part in (1, 2, 3) for row in ask(options, "SELECT _id, cents FROM t", part=f"{part}/3")[1]]
    assert found == printed((row[0], row[4]) for row in rows)


def test_the_first_unreadable_value_is_the_error(tmp_path, sample):
    records, rows, faults = sample
    options = write(tmp_path, FILES["fixed"](records))
    status, found, message = same_with_all_threads(options, f"SELECT _id, {COLUMNS} FROM t", on_invalid="error")
    assert (status, found) == (1, printed(rows[:faults[0] - 1]))
    assert f"record {faults[0]}" in message


@pytest.mark.parametrize("kind", ["fixed", "rdw"])
def test_damage_is_met_after_the_rows_before_it(tmp_path, sample, kind):
    records, rows, _ = sample
    pieces = [FILES[kind]([record]) + b"\x15" * (kind == "fixed") for record in records]
    pieces[10000] = pieces[10000][:-1] + b"\x40" if kind == "fixed" else b"\xff" * 4 + pieces[10000][4:]
    options = write(tmp_path, b"".join(pieces))
    status, found, message = same_with_all_threads(options, f"SELECT _id, {COLUMNS} FROM t", format=kind)
    assert (status, found) == (1, printed(rows[:10000]))
    assert "record 10001" in message


@pytest.mark.parametrize("kept", [100, COUNT])
def test_a_file_of_a_glob_that_changes_is_an_error(tmp_path, sample, kept):
    records = sample[0]
    options = write(tmp_path, FILES["fixed"](records))
    (tmp_path / "first.dat").write_bytes(FILES["fixed"](records[:10]))
    db = connect()
    create_table(db, **{**options, "data": tmp_path / "*.dat"}, threads=1)
    cursor = db.execute("SELECT kind FROM t")
    assert len(cursor.fetchmany(7000)) == 7000
    options["data"].write_bytes(FILES["fixed"](records[::-1][:kept]))
    with pytest.raises(sqlite3.Error, match="while it was being read"):
        cursor.fetchall()


def threads_now():
    if not os.path.exists("/proc/self/task"):
        pytest.skip("this needs the list of threads in /proc")
    return set(os.listdir("/proc/self/task"))


def test_a_forked_process_can_finish_a_scan(tmp_path, sample):
    records, rows, _ = sample
    db = connect()
    create_table(db, **write(tmp_path, FILES["fixed"](records)), threads=4)
    before = threads_now()
    cursor = db.execute(f"SELECT rowid, {COLUMNS} FROM t")
    assert cursor.fetchmany(8000) == rows[:8000]
    assert threads_now() - before
    child = os.fork()
    if child == 0:
        try:
            os._exit(cursor.fetchall() != rows[8000:])
        except sqlite3.Error:
            os._exit(2)
    assert cursor.fetchall() == rows[8000:]
    assert os.waitpid(child, 0)[1] == 0
    for _ in range(100):  # Linux lists a thread for a moment after it has been joined.
        time.sleep(0.05 if threads_now() - before else 0)
    assert not threads_now() - before


def test_a_small_file_starts_no_thread(tmp_path, sample):
    db = connect()
    create_table(db, **write(tmp_path, FILES["fixed"](sample[0][:7000])), threads=4)
    before = threads_now()
    cursor = db.execute("SELECT * FROM t")
    assert len(cursor.fetchmany(6500)) == 6500
    assert not threads_now() - before


@pytest.mark.skipif(not os.environ.get("COBOLSQL_HELGRIND"), reason="./run test sanitizers runs this")
@pytest.mark.parametrize("kind, threads, command", [("fixed", 7, "sql"), ("rdw", 2, "sql"), ("gzip", 2, "sql"),
                                                    ("fixed", 2, "query")])
def test_helgrind_finds_no_race(tmp_path, sample, kind, threads, command):
    records, rows, _ = sample
    flags = flags_of({**write(tmp_path, FILES[kind](records)), "threads": threads})
    done = run("valgrind", "--tool=helgrind", "--quiet", "--fair-sched=yes", "--error-exitcode=9", PROGRAM, command,
               *flags, f"SELECT _id, {COLUMNS} FROM t WHERE {CONDITION}")
    assert done.returncode == 0, done.stderr
    assert rows_of(done.stdout) == printed(passing(rows))
