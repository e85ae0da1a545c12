"""The ways in which a data file's bytes arrive: with margins, compressed, as a glob, through a pipe."""
import gzip
import os
import resource
import sqlite3
import subprocess
import threading

import pytest

from support import PROGRAM, connect, create_table, open_sample, run, scalar

LAYOUT = "       01 R.\n          05 N PIC 9(8).\n"
FIXED = {"format": "fixed", "encoding": "ascii"}
MANY = 60000  # several windows


def records(count, start=0):
    return b"".join(b"%08d" % n for n in range(start, start + count))


def numbers(db):
    return [n for n, in db.execute("SELECT n FROM t")]


def command(folder, verb, data, *words, **keywords):
    (folder / "book.cpy").write_text(LAYOUT)
    return run(PROGRAM, verb, "--layout", "book.cpy", "--data", data, *words, cwd=folder, **keywords)


def total(folder, data, table, **keywords):
    done = command(folder, "query", data, "--output", "csv", f"SELECT sum(n) FROM {table}", **keywords)
    assert done.returncode == 0, done.stderr
    return int(done.stdout.split()[-1])


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("count, head, tail", [(0, 3, 5), (3, 3, 5), (16384, 0, 0), (MANY, 7, 13), (9, 200001, 200003)])
def test_margins_are_left_out(tmp_path, pack, count, head, tail):
    data = pack(b"h" * head + records(count) + b"t" * tail)
    assert numbers(open_sample(tmp_path, LAYOUT, data, skip_head=head, skip_tail=tail, **FIXED)) == list(range(count))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_margins_larger_than_the_file(tmp_path, pack):
    with pytest.raises(sqlite3.Error, match="skip_head=10 and skip_tail=7 .* 16 bytes"):
        numbers(open_sample(tmp_path, LAYOUT, pack(records(2)), skip_head=10, skip_tail=7))


def test_gzip_members_and_padding_read_twice(tmp_path):
    whole = records(MANY)
    db = open_sample(tmp_path, LAYOUT, b"".join(map(gzip.compress, (whole[:13], b"", whole[13:]))) + bytes(40000))
    assert numbers(db) == list(range(MANY))
    assert scalar(db, "count(*) FROM (VALUES (1), (2)) CROSS JOIN t") == 2 * MANY


@pytest.mark.parametrize("count", [3, MANY])
@pytest.mark.parametrize("spoil, message", [
    (lambda data: data[:5], "cut short"),
    (lambda data: data[:len(data) // 2], "cut short"),
    (lambda data: data[:-1], "cut short"),
    (lambda data: data[:-8] + bytes([data[-8] ^ 1]) + data[-7:], "corrupt"),
    (lambda data: data + b"more", "corrupt")])
def test_spoilt_gzip_is_an_error(tmp_path, count, spoil, message):
    with pytest.raises(sqlite3.Error, match="gzip file is " + message):
        numbers(open_sample(tmp_path, LAYOUT, spoil(gzip.compress(records(count), 1))))


def test_gzip_that_ends_inside_a_record_is_an_error(tmp_path):
    with pytest.raises(sqlite3.Error):
        numbers(open_sample(tmp_path, LAYOUT, gzip.compress(records(MANY) + b"123", 1), **FIXED))


def test_plain_file_with_the_gzip_magic(tmp_path):
    db = open_sample(tmp_path, "       01 R.\n          05 N PIC 9(4) COMP.\n", b"\x1f\x8b\x00\x01", **FIXED)
    assert numbers(db) == [0x1F8B, 1]


def scan_across_write(folder, mode, data):
    db = open_sample(folder, LAYOUT, records(MANY))
    os.utime(folder / "sample.dat", (0, 0))
    rows = db.execute("SELECT n FROM t")
    with open(folder / "sample.dat", mode) as file:
        file.write(data)
    return [n for n, in rows]


@pytest.mark.parametrize("count", [MANY // 2, MANY, MANY * 2])
def test_rewriting_during_a_scan_is_an_error(tmp_path, count):
    with pytest.raises(sqlite3.Error, match="while it was being read"):
        scan_across_write(tmp_path, "wb", records(count, start=5))


def test_growth_during_a_scan_is_not_seen(tmp_path):
    assert scan_across_write(tmp_path, "ab", records(5)) == list(range(MANY))


def test_records_beyond_four_gigabytes(tmp_path):
    (tmp_path / "book.cpy").write_text(LAYOUT)
    with open(tmp_path / "big.dat", "wb") as file:
        file.seek(5 << 30)
        file.write(records(3))
    db = connect()
    create_table(db, layout=tmp_path / "book.cpy", data=tmp_path / "big.dat", skip_head=5 << 30)
    assert numbers(db) == [0, 1, 2]
    create_table(db, "whole", layout=tmp_path / "book.cpy", data=tmp_path / "big.dat", **FIXED)
    assert scalar(db, "rowid FROM whole LIMIT 1") == 1


@pytest.mark.parametrize("pattern, table, expected", [
    ("sales-*.dat", "sales", 7), ("sales-?.dat", "sales", 3), ("sales-[!b-z].dat", "sales", 3),
    ("*.dat", "book", 15), ("x[1].dat", "x_1_", 8), ("*/sales.dat", "sales", 96),
    ("m[1]/s*.dat", "s", 32), ("sales.dat.gz", "sales", 128)])
def test_globs_and_their_table_names(tmp_path, pattern, table, expected):
    names = ["sales-a.dat", "sales-é.dat", "sales-bb.dat", "x[1].dat", ".hidden.dat", "m[1]/sales.dat", "m1/sales.dat"]
    for bit, name in enumerate(names):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(records(1, 1 << bit))
    (tmp_path / "sales.dat.gz").write_bytes(gzip.compress(records(1, 128)))
    (tmp_path / "folder.dat").mkdir()
    assert total(tmp_path, pattern, table) == expected


def test_glob_without_a_match(tmp_path):
    done = command(tmp_path, "describe", "none/*.dat")
    assert done.returncode == 1 and "none/*.dat: no file matches" in done.stderr


def test_catalog_pairs_a_gzip_file(tmp_path):
    (tmp_path / "x.cpy").write_text(LAYOUT)
    (tmp_path / "x.dat.gz").write_bytes(gzip.compress(records(5)))
    done = run(PROGRAM, "query", "--catalog", tmp_path, "--output", "csv", "SELECT sum(n) FROM x")
    assert done.stdout.split()[1] == "10"


@pytest.mark.parametrize("name", ["-", "/dev/stdin"])
def test_load_from_standard_input(tmp_path, name):
    done = command(tmp_path, "load", name, "--into", "x.db", input=records(MANY).decode(),
                   env={**os.environ, "TMPDIR": str(tmp_path)})
    assert done.returncode == 0, done.stderr
    assert scalar(sqlite3.connect(tmp_path / "x.db"), "sum(n) FROM book") == sum(range(MANY))
    assert sorted(os.listdir(tmp_path)) == ["book.cpy", "x.db"]


def test_gzip_through_a_named_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[gzip.compress(records(5))], daemon=True).start()
    assert total(tmp_path, "pipe", "book", stdin=subprocess.DEVNULL) == 10


def test_no_room_for_standard_input(tmp_path):
    done = command(tmp_path, "describe", "-", input=records(MANY).decode(),
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert done.returncode == 1 and "standard input" in done.stderr and "TMPDIR" in done.stderr
