"""Workers that read a file of uneven records side by side find each record once, wherever their ranges end."""
import os
import random
import struct

import pytest

from containers import described, segments
from support import PROGRAM, connect, create_table, run, write_sample

LAYOUT = """
       01 R.
          05 NUM   PIC 9(7).
          05 BODY  PIC X({width}).
"""
THREADS = (1, 2, 7)


def lengths(shape, width, draw):
    """Of the bodies of about four megabytes of records."""
    total = 0
    while total < 4_000_000:
        phase = total // 700_000 % 2
        length = {"any": draw.randint(1, width), "phases": width if phase else draw.randint(1, 9),
                  "rare giants": width if draw.random() < 0.002 else 20}[shape]
        total += length + 11
        yield length


def bodies_of(shape, width):
    draw = random.Random(width)
    return ["ABCDEFG"[draw.randrange(7)] * length for length in lengths(shape, width, draw)]


def pieces_of(bodies, spanned=()):
    records = (f"{number:07}{body}".encode("cp037") for number, body in enumerate(bodies, 1))
    return [segments(record, 3 if number in spanned else 1) for number, record in enumerate(records, 1)]


def blocked(pieces):
    blocks = [b""]
    for piece in pieces:
        blocks += [b""] * (len(blocks[-1]) + len(piece) > 32_756)
        blocks[-1] += piece
    return b"".join(map(described, blocks))


def options_for(folder, kind, width, pieces):
    data = blocked(pieces) if kind == "bdw" else b"".join(pieces)
    return {**write_sample(folder, LAYOUT.format(width=width), data), "encoding": "cp037", "format": kind}


def select(options, sql, threads, *prefix):
    flags = [f"--{key}={value}" for key, value in {**options, "threads": threads, "name": "t"}.items()]
    done = run(*prefix, PROGRAM, "sql", *flags, "--output=csv", sql)
    return done.returncode, done.stdout.splitlines()[1:], done.stderr


def printed(bodies):
    return [f"{number},{number},{body}" for number, body in enumerate(bodies, 1)]


@pytest.mark.parametrize("kind", ["rdw", "bdw"])
@pytest.mark.parametrize("shape, width", [("any", 300), ("any", 30_000), ("phases", 2000), ("rare giants", 30_000)])
def test_records_of_any_sizes_with_some_spanned(tmp_path, kind, shape, width):
    bodies = bodies_of(shape, width)
    middle = len(bodies) // 2
    options = options_for(tmp_path, kind, width, pieces_of(bodies, {middle, middle + 1, middle * 3 // 2}))
    first, *others = (select(options, "SELECT _id, num, body FROM t", threads) for threads in THREADS)
    assert first[:2] == (0, printed(bodies))
    assert all(other == first for other in others)


@pytest.mark.parametrize("threads", THREADS)
def test_a_range_of_rowids_ends_where_it_should(tmp_path, threads):
    bodies = bodies_of("any", 300)
    db = connect()
    create_table(db, **options_for(tmp_path, "rdw", 300, pieces_of(bodies)), threads=threads)
    for last in (9000, 15_001, 20_017, len(bodies) - 1):
        assert db.execute("SELECT rowid, num FROM t WHERE rowid BETWEEN 50 AND ?", (last,)).fetchall() == [
            (number, number) for number in range(50, last + 1)]


def test_a_block_that_passes_the_end_of_the_file_gives_none_of_its_records(tmp_path):
    bodies = bodies_of("any", 300)
    pieces = pieces_of(bodies)
    options = options_for(tmp_path, "bdw", 300, pieces[:15_000])
    rest = b"".join(pieces[15_000:])
    with open(options["data"], "ab") as file:
        file.write(struct.pack(">I", 1 << 31 | len(rest) + 5) + rest)
    for threads in THREADS:
        status, found, message = select(options, "SELECT _id, num, body FROM t", threads)
        assert (status, found) == (1, printed(bodies[:15_000]))
        assert "record 15001" in message and "cut short" in message


@pytest.mark.skipif(not os.environ.get("COBOLSQL_HELGRIND"), reason="./run test sanitizers runs this")
def test_helgrind_finds_no_race_where_a_series_breaks(tmp_path):
    bodies = bodies_of("any", 2000)
    options = options_for(tmp_path, "bdw", 2000, pieces_of(bodies, {1500, 2500}))
    status, found, message = select(options, "SELECT _id, num, body FROM t", 7,
                                    "valgrind", "--tool=helgrind", "--quiet", "--fair-sched=yes", "--error-exitcode=9")
    assert (status, found) == (0, printed(bodies)), message
