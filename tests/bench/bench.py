"""Times cobolsql beside what a user would pick instead. docs/performance.md gives the method."""
import argparse
import os
import subprocess
import sys
import time
import zlib
from collections import namedtuple
from pathlib import Path

import records

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("COBOLSQL_BUILD", HERE.parents[1] / "build")).resolve()
RUNS = 3
SOURCE = ["--layout", "readings.cpy", "--data", "readings.dat"]
SCRATCH = "scratch.db"

REPORT = """SELECT count(*), coalesce(sum(units), 0), printf('%.2f', sum(round(charge * 100)) / 100) FROM readings
            WHERE taken_on BETWEEN '2023-04-01' AND '2023-06-30'"""
SCAN = """SELECT sum(reading_no), sum(compare_no), min(taken_on), max(billed_on), min(tariff), sum(units),
                 min(charge), max(standing), max(street) FROM readings"""
JOIN = "SELECT count(*), sum(a.units - b.units) FROM readings a JOIN readings b ON b.reading_no = a.compare_no"
CONTENTS = "SELECT hex(sha3_query('SELECT * FROM readings'))"


def sqlite(database, *statements):
    return ["sqlite3", "-bail", "-init", os.devnull, database, *statements]


def in_place(query, data="readings.dat"):
    return sqlite(":memory:", f".load '{BUILD}/cobolsql'",
                  f"CREATE VIRTUAL TABLE temp.readings USING cobol(layout='readings.cpy', data='{data}')", query)


def fetch(connection, rows, where=""):
    return [BUILD / "tests/bench/odbc_fetch", connection, str(rows), "SELECT * FROM readings" + where]


def compare_fetches(job, where):
    return Comparison(job, [fetch(LIVE, 1000, where)], "sqliteodbc on loaded data",
                      [fetch("Driver=SQLite3;Database=loaded.db;StepAPI=1", 1, where)])


LOAD = [BUILD / "cobolsql", "load", *SOURCE, "--into", SCRATCH]
LIVE = f"Driver={BUILD}/libcobolsql-odbc.so;Layout=readings.cpy;Data=readings.dat"
IMPORT = [["./unload"], sqlite(SCRATCH, ".read import.sql")]
ORDINARY = "an ordinary SQLite table"

# `ours` and `theirs` are commands to run in turn. Their answer is what the last prints, unless there is a `proof`
# to print it, which is not timed.
Comparison = namedtuple("Comparison", "job ours rival theirs proof", defaults=[None])
COMPARISONS = {
    "report": Comparison("date-range report", [in_place(REPORT)], ORDINARY, [sqlite("loaded.db", REPORT)]),
    "cobol": Comparison("date-range report", [in_place(REPORT)], "a GnuCOBOL -O2 program", [["./quarter"]]),
    "ebcdic": Comparison("the report on EBCDIC with RDWs", [in_place(REPORT, "readings.rdw")],
                         ORDINARY, [sqlite("loaded.db", REPORT)]),
    "scan": Comparison("all-column scan", [in_place(SCAN)], "a hard-wired, unchecked virtual table",
                       [sqlite(":memory:", f".load '{BUILD}/tests/bench/hardwired'", SCAN)]),
    "join": Comparison("self-join", [in_place(JOIN)], ORDINARY, [sqlite("loaded.db", JOIN)]),
    "load": Comparison("load", [LOAD], "GnuCOBOL to CSV, then `.import`", IMPORT, sqlite(SCRATCH, CONTENTS)),
    "odbc": compare_fetches("ODBC fetch", ""),
    "where": compare_fetches("ODBC fetch, filtered by the scan", " WHERE taken_on >= '2017-01-01' AND units <> 0"),
    "computed": compare_fetches("ODBC fetch, filtered by SQLite", " WHERE units + 1 <> 0"),
}
CHECK = [BUILD / "cobolsql", "check", *SOURCE]
MEMORY = {"scan": in_place(SCAN), "`check`": CHECK, "`load`": LOAD, "ODBC fetch": fetch(LIVE, 1000)}


def run(command):
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"bench: {' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def run_afresh(commands):
    """The seconds that the commands take, and the output of the last."""
    Path(SCRATCH).unlink(missing_ok=True)
    start = time.perf_counter()
    outputs = [run(command) for command in commands]
    return time.perf_counter() - start, outputs[-1]


def prepare(count):
    """Fills the working folder, unless it was filled from the same sources."""
    copied = [HERE / name for name in ("readings.cpy", "quarter.cob", "unload.cob", "import.sql")]
    version = str(zlib.crc32(b"".join(path.read_bytes() for path in [*copied, HERE / "records.py"])))
    stamp = Path("version")
    if stamp.exists() and stamp.read_text() == version:
        return
    print(f"Writing {count:,} records in {Path.cwd()}", file=sys.stderr)
    stamp.unlink(missing_ok=True)
    for path in copied:
        Path(path.name).write_bytes(path.read_bytes())
        if path.suffix == ".cob":
            run(["cobc", "-x", "-O2", path.name])
    records.write("readings.dat", "readings.rdw", count)
    run_afresh(IMPORT)
    Path(SCRATCH).replace("loaded.db")
    stamp.write_text(version)


def compare(comparison):
    """The best time of each side. The sides take turns, so that a busy spell falls on both."""
    ours, theirs, answers = [], [], set()
    for _ in range(RUNS):
        for times, commands in ((ours, comparison.ours), (theirs, comparison.theirs)):
            seconds, output = run_afresh(commands)
            times.append(seconds)
            answers.add(run(comparison.proof) if comparison.proof else output)
    if len(answers) != 1 or "" in answers:
        sys.exit(f"bench: {comparison.job} beside {comparison.rival}: the answers disagree: {sorted(answers)}")
    return min(ours), min(theirs)


def peak_megabytes(command):
    # A direct child would be charged with the memory that it shared with Python before its exec.
    run_afresh([["time", "--format=%M", "--output=peak", *command]])
    return int(Path("peak").read_text()) / 1024


def print_row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def print_heading(*cells):
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def main():
    jobs = [*COMPARISONS, "memory"]
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("records", nargs="?", type=int, default=2_000_000)
    parser.add_argument("--only", nargs="+", choices=jobs, default=jobs)
    arguments = parser.parse_args()
    if not 0 < arguments.records < 10**8:
        parser.error("records must be from 1 to 99999999")
    folder = BUILD / "bench" / str(arguments.records)
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    prepare(arguments.records)

    print(f"{arguments.records:,} records, best of {RUNS} runs.")
    if chosen := [COMPARISONS[name] for name in arguments.only if name in COMPARISONS]:
        print_heading("Job", "Beside", "cobolsql", "The other", "Times as fast")
    for comparison in chosen:
        ours, theirs = compare(comparison)
        print_row(comparison.job, comparison.rival, f"{ours:.3f} s", f"{theirs:.3f} s", f"{theirs / ours:.2f}")
    if "memory" in arguments.only:
        print_heading("Job", "Peak memory")
        for job, command in MEMORY.items():
            print_row(job, f"{peak_megabytes(command):.1f} MB")
    Path(SCRATCH).unlink(missing_ok=True)


if __name__ == "__main__":
    main()
