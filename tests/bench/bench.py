"""Times cobolsql beside what a user would pick instead. docs/performance.md gives the method."""
import argparse
import math
import os
import re
import shutil
import sys
import time
import zlib
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

import narrow
import slow
import wide
from jobs import BUILD, CONDA_PYTHON, HERE, PRINTED, run

RUNS = 3
# Each has JOBS, the FILES that they need, its SHARE of the number of records, and prepare(count).
SUITES = {"wide": wide, "narrow": narrow, "slow": slow}
NUMBER = re.compile(r"-?\d*\.?\d+(e-\d+)?")


def enter_folder(name, records):
    """Goes to the suite's folder, and fills it unless it was filled from the same sources. Gives its records."""
    suite = SUITES[name]
    count = math.ceil(records * suite.SHARE)
    folder = BUILD / "bench" / f"{name}-{count}"
    sources = b"".join((HERE / file).read_bytes() for file in (*suite.FILES, f"{name}.py", "jobs.py"))
    stamp = folder / f"ready-{zlib.crc32(sources)}{'-conda' * CONDA_PYTHON.exists()}"
    if not stamp.exists():
        print(f"Writing {count:,} records in {folder}", file=sys.stderr)
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        os.chdir(folder)
        for file in suite.FILES:
            shutil.copy(HERE / file, folder)
        suite.prepare(count)
        stamp.touch()
    os.chdir(folder)
    return count


def clear_scratch():
    for path in Path().glob("scratch.*"):
        path.unlink()


def seconds_for(side):
    clear_scratch()
    start = time.perf_counter()
    for command in side.commands:
        with open(PRINTED, "wb") as output:
            run(command, output)
    return time.perf_counter() - start


def answer_of(side):
    """Rows of cells, in which a number is the same however it is spelt."""
    printed = run(side.proof) if side.proof else Path(PRINTED).read_text()
    return [[Decimal(cell) if NUMBER.fullmatch(cell) else cell for cell in line.split("|")]
            for line in printed.splitlines()]


def compare(name, job):
    """The best time of each side. The sides take turns, so that a busy spell falls on both."""
    ours, theirs, answers = [], [], []
    for turn in range(1, RUNS + 1):
        for times, side in ((ours, job.ours), (theirs, job.theirs)):
            times.append(seconds_for(side))
            if turn == RUNS:
                answers.append(answer_of(side))
    clear_scratch()
    if not answers[0]:
        sys.exit(f"bench: {name}: there is no answer")
    for our_row, their_row in zip_longest(*answers):
        if our_row != their_row:
            sys.exit(f"bench: {name}: the answers disagree:\n{our_row}\n{their_row}")
    return min(ours), min(theirs)


def print_row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def print_heading(title, *cells):
    print(f"\n{title}\n")
    print_row(*cells)
    print("|---" * len(cells) + "|")


def lacks_conda(job):
    return job.theirs.commands[0][0] == CONDA_PYTHON and not CONDA_PYTHON.exists()


def time_suite(suite, jobs, records):
    count = enter_folder(suite, records)
    print_heading(f"{suite}: {count:,} records, best of {RUNS} runs.",
                  "Job", "Beside", "cobolsql", "The other", "Times as fast")
    for name, job in jobs.items():
        if lacks_conda(job):
            print(f"Skipping {name}, which needs DuckDB and pyarrow: install micromamba, or set COBOLSQL_CONDA "
                  "to an environment that has them.", file=sys.stderr)
            continue
        ours, theirs = compare(f"{suite}/{name}", job)
        print_row(f"`{name}`", job.rival, f"{ours:.3f} s", f"{theirs:.3f} s", f"{theirs / ours:.2f}")


def peak_megabytes(command):
    # A direct child would be charged with the memory that it shared with Python before its exec.
    with open(os.devnull, "wb") as nowhere:
        run(["time", "--format=%M", "--output=scratch.peak", *command], nowhere)
    peak = int(Path("scratch.peak").read_text()) / 1024
    clear_scratch()
    return peak


def repeat_file(source, target, times):
    target.parent.mkdir(exist_ok=True)
    with open(target, "wb") as copies:
        for _ in range(times):
            with open(source, "rb") as original:
                shutil.copyfileobj(original, copies)


def measure_memory(records):
    count = enter_folder("wide", records)
    clear_scratch()
    data, tenfold = Path("shipments.dat"), Path("tenfold/shipments.dat")
    print_heading("Peak memory, on the wide records.", "Job", f"{count:,} records", f"{10 * count:,} records", "Limit")
    over = []
    try:
        repeat_file(data, tenfold, 10)
        for name, limit, words in wide.MEMORY:
            peaks = [peak_megabytes(wide.program(*words, data=path)) for path in (data, tenfold)]
            print_row(name, *(f"{peak:.1f} MB" for peak in peaks), f"{limit} MB")
            if max(peaks) > limit:
                over.append(name)
    finally:
        shutil.rmtree(tenfold.parent)
    if over:
        sys.exit(f"bench: over the limit of memory: {', '.join(over)}")


def names_of(suite, job):
    return suite, job, f"{suite}/{job}"


def main():
    names = {name for suite in SUITES for job in SUITES[suite].JOBS for name in names_of(suite, job)} | {"memory"}
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("records", nargs="?", type=int, default=2_000_000,
                        help="how many narrow records; the other suites have half as many")
    parser.add_argument("--only", nargs="+", choices=sorted(names), default=names, metavar="NAME",
                        help=f"a suite ({', '.join(SUITES)}), a job, SUITE/JOB, or memory")
    arguments = parser.parse_args()
    if not 0 < arguments.records < 10**8:
        parser.error("records must be from 1 to 99999999")
    chosen = set(arguments.only)
    for suite in SUITES:
        if jobs := {name: job for name, job in SUITES[suite].JOBS.items() if chosen & set(names_of(suite, name))}:
            time_suite(suite, jobs, arguments.records)
    if "memory" in chosen:
        measure_memory(arguments.records)


if __name__ == "__main__":
    main()
