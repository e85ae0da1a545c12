"""What a job is, and the commands that jobs are made of. They run in the folder that holds the data."""
import os
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("COBOLSQL_BUILD", HERE.parents[1] / "build")).resolve()
PROGRAM = BUILD / "cobolsql"
CONDA_PYTHON = Path(os.environ.get("COBOLSQL_CONDA") or BUILD / "conda").resolve() / "bin/python"
ORDINARY = "an ordinary SQLite table"
LOADED = "loaded.db"
# Whatever a job writes is called scratch.*, and is removed before the next run.
PRINTED, SCRATCH_DB = "scratch.out", "scratch.db"
# Drawing each record's details from a pool is quick, and the pool is too large for a branch predictor to learn.
POOL_SIZE = 100_000

Job = namedtuple("Job", "ours rival theirs")


class Side:
    """Commands to run in turn. The answer is what the last prints, unless there is a `proof`, which is not timed."""

    def __init__(self, *commands, proof=None):
        self.commands, self.proof = commands, proof


def run(command, output=subprocess.PIPE):
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE, text=True,
                          env=os.environ | {"PYTHONPATH": str(BUILD / "python")})
    if done.returncode != 0:
        sys.exit(f"bench: {' '.join(map(str, command))} failed:\n{done.stdout or ''}{done.stderr}")
    return done.stdout


def sqlite(database, *statements):
    return ["sqlite3", "-bail", "-init", os.devnull, database, *statements]


def in_place(query, name, **options):
    """The query through the extension, on the table `name`."""
    arguments = ", ".join(f"{key}='{value}'" for key, value in options.items())
    return sqlite(":memory:", f".load '{BUILD}/cobolsql'",
                  f"CREATE VIRTUAL TABLE temp.{name} USING cobol({arguments})", query)


def beside_ordinary_table(query, name, proof=None, **options):
    return Job(Side(in_place(query, name, **options), proof=proof), ORDINARY, Side(sqlite(LOADED, query), proof=proof))


def connection(layout, data):
    return f"Driver={BUILD}/libcobolsql-odbc.so;Layout={layout};Data={data}"


def packed(value, size):
    return bytes.fromhex(f"{abs(value):0{2 * size - 1}}{'d' if value < 0 else 'c'}")
