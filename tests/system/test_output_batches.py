"""CSV and JSON are made a batch at a time, on several threads. Python spells the same values here."""
import json
import random
import re
import subprocess
from decimal import Decimal

import pytest
from support import PROGRAM, run, write_sample

LAYOUT = """\
       01 R.
          05 N PIC S9(18) SIGN LEADING SEPARATE.
          05 CENTS PIC S9(16)V99 SIGN LEADING SEPARATE.
          05 FINE PIC S9(11)V9(7) SIGN LEADING SEPARATE.
          05 FINER PIC S9(10)V9(8) SIGN LEADING SEPARATE.
          05 WIDE PIC S9(27)V999 SIGN LEADING SEPARATE.
      $XFD DATE=YYYYMMDD
          05 SEEN PIC X(8).
          05 PLAIN PIC X(40).
          05 ODD PIC X(300).
"""
NAMES = ["n", "cents", "fine", "finer", "wide", "seen", "plain", "odd"]
REPEATS = 12  # of the rows, for more jobs than may wait at once
NUMBERS = [(18, 0), (18, 2), (18, 7), (18, 8), (30, 3)]
ODD_TEXTS = ["=1+1", "-5", "-5x", "@a", "a,b", 'say "hi"', "a;b", "t\tab", "back\\slash", "café", "\x7f\x85", "",
             "word", "x" * 256, "y" * 257, '"' * 300]


def draw_row(draw):
    """Its record, and its values."""
    record, values = "", []
    for digits, scale in NUMBERS:
        power = 10 ** draw.randrange(digits)
        units = draw.choice([power, power * 10 - 1, draw.randrange(power * 10)]) * draw.choice([1, -1])
        record += f"{units:+0{digits + 1}}"
        values.append(Decimal(f"{units}E-{scale}"))
    day = draw.choice([None, "0001-01-01", "1969-12-31", "2024-02-29"])
    plain, odd = "p" * draw.randrange(41), draw.choice(ODD_TEXTS)
    return record + (day or "").replace("-", "").ljust(8) + plain.ljust(40) + odd.ljust(300), [*values, day, plain, odd]


def csv_cell(value):
    if not isinstance(value, str):
        return "" if value is None else f"{value:f}"
    guarded = "'" + value if re.match(r"[-=+@\t\r]", value) and value != "-5" else value
    return '"' + guarded.replace('"', '""') + '"' if re.search(r'[,";\0-\x1f]|^$', value) else guarded


def json_cell(value):
    if not isinstance(value, str):
        return "null" if value is None else f"{value:f}"
    escaped = re.sub(r'["\\]', r"\\\g<0>", value)
    return '"' + re.sub(r"[\0-\x1f\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04x}", escaped) + '"'


def as_csv(rows):
    return ",".join(NAMES) + "\n" + "".join(",".join(map(csv_cell, row)) + "\n" for row in rows) * REPEATS


def as_json(rows):
    objects = (", ".join(f'"{name}": {json_cell(value)}' for name, value in zip(NAMES, row)) for row in rows)
    return "[\n{" + "},\n{".join([*objects] * REPEATS) + "}\n]\n"


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    draw = random.Random(20)
    records, rows = zip(*[draw_row(draw) for _ in range(701)])
    paths = write_sample(tmp_path_factory.mktemp("output"), LAYOUT, "".join(records).encode("latin1") * REPEATS)
    return ["--layout", paths["layout"], "--data", paths["data"], "--format", "fixed", "--encoding", "latin1"], rows


@pytest.mark.parametrize("name, spell", [("csv", as_csv), ("json", as_json)])
def test_the_bytes_do_not_depend_on_threads_or_on_the_command(sample, name, spell):
    source, rows = sample
    expected = spell(rows).split("\n")
    for command, threads in [("sql", 1), ("sql", 2), ("sql", 7), ("query", 3)]:
        done = run(PROGRAM, command, *source, "--threads", threads, "--output", name, "SELECT * FROM sample")
        assert (done.returncode, done.stdout.split("\n")) == (0, expected), (command, threads, done.stderr)


def counting(tmp_path, select, *flags):
    """A command that counts from 1 as `n`."""
    return [PROGRAM, "query", *(f"--{key}={path}" for key, path in write_sample(tmp_path, LAYOUT, b"").items()),
            *flags, f"WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) {select}"]


def test_the_ends_of_64_bits(tmp_path):
    done = run(*counting(tmp_path, "SELECT 9223372036854775807 a, -9223372036854775807 - 1 a", "--output=json"))
    assert json.loads(done.stdout) == [{"a": 2 ** 63 - 1, "a:1": -2 ** 63}]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("good_rows, printed", [(100, 0), (30000, 30001)])
def test_a_failure_prints_all_the_rows_before_it_or_none(tmp_path, threads, good_rows, printed):
    select = f"SELECT iif(n <= {good_rows}, n, abs(-9223372036854775807 - n / n)) n FROM c"
    done = run(*counting(tmp_path, select, "--output=csv", f"--threads={threads}"))
    assert "overflow" in done.stderr and done.stdout.split() == ["n", *map(str, range(1, good_rows + 1))][:printed]


def test_rows_do_not_wait_for_a_query_that_has_stalled(tmp_path):
    command = counting(tmp_path, "SELECT printf('%01000d', n) n FROM c WHERE n <= 128", "--output=csv", "--threads=3")
    with subprocess.Popen(["timeout", "60", *command], stdout=subprocess.PIPE) as process:
        lines = [process.stdout.readline() for _ in range(65)]
        process.terminate()
    assert int(lines[-1]) == 64


def test_export_has_the_same_text(sample, tmp_path):
    source, rows = sample
    lines = as_json(rows)[2:-2].replace("},\n", "}\n")
    for name, expected in [("out.csv", as_csv(rows)), ("out.jsonl", lines)]:
        assert run(PROGRAM, "export", *source, "--to", tmp_path / name).returncode == 0
        assert (tmp_path / name).read_text().split("\n") == expected.split("\n")


def test_parquet_does_not_depend_on_threads(sample, tmp_path):
    """Its readers are in tests/arrow. Here the sanitizers watch its writer."""
    for threads in (1, 3):
        done = run(PROGRAM, "export", *sample[0], "--threads", threads, "--to", tmp_path / f"{threads}.parquet",
                   "SELECT *, _record, CAST(n AS DOUBLE) AS real_n FROM sample")
        assert done.returncode == 0, done.stderr
    written = (tmp_path / "1.parquet").read_bytes()
    assert written[:4] == written[-4:] == b"PAR1" and written == (tmp_path / "3.parquet").read_bytes()


@pytest.mark.parametrize("script, flags", [
    ("SELECT * FROM sample", []),
    ("SELECT * FROM sample", ["--on-invalid=error"]),
    ("SELECT * FROM sample", ["--decimals=text"]),
    ('SELECT odd AS a, s."Seen", s.cents FROM sample s', []),
    ("SELECT n, n FROM sample", []),
    ("SELECT rowid, n FROM sample", []),
    ("SELECT (SELECT n FROM sample) FROM sample", []),
    ("CREATE TEMP VIEW v AS SELECT * FROM sample WHERE n > 0; SELECT * FROM v", []),
    ("CREATE TABLE main.sample AS SELECT 7 n; SELECT n FROM main.sample", []),
    ("CREATE TEMP TABLE t AS SELECT * FROM sample; SELECT * FROM t", []),
])
def test_a_bare_select_gives_what_sqlite_would(tmp_path, script, flags):
    """The program scans for a bare SELECT by itself. With a LIMIT, it leaves it to SQLite."""
    draw = random.Random(4)
    records = [draw_row(draw)[0] for _ in range(40)]
    records[30] = "?" + records[30][1:]
    paths = write_sample(tmp_path, LAYOUT, "".join(records).encode("latin1"))
    command = [PROGRAM, "query", *(f"--{key}={path}" for key, path in paths.items()), "--format=fixed",
               "--encoding=latin1", "--output=json", *flags]
    quick, plain = run(*command, script), run(*command, script + " LIMIT 99")
    assert (quick.returncode, quick.stdout, quick.stderr) == (plain.returncode, plain.stdout, plain.stderr)
    assert plain.stdout or "--on-invalid=error" in flags and "record 31" in plain.stderr
