"""Shipments of 320 bytes in EBCDIC, beside engines that start from converted data."""
import csv
import random
import struct
from datetime import date, datetime, timedelta
from decimal import Decimal

from jobs import (CONDA_PYTHON, LOADED, ORDINARY, POOL_SIZE, PRINTED, PROGRAM, SCRATCH_DB, Job, Side,
                  beside_ordinary_table, connection, packed, run, sqlite)

FILES = ("shipments.cpy",)
SHARE = 0.5
FEES, MARKS = 14, 4
COLUMNS = {
    "waybill": "INTEGER", "return_of": "INTEGER", "depot": "VARCHAR", "service": "VARCHAR",
    "booked_on": "DATE", "due_on": "DATE", "delivered_on": "DATE", "scanned_at": "TIMESTAMP",
    **{name: "VARCHAR" for name in ("sender", "receiver", "quay", "port", "goods", "container")},
    "pieces": "SMALLINT", "grams": "INTEGER",
    "freight": "DECIMAL(11,2)", "duty": "DECIMAL(9,2)", "declared": "DECIMAL(17,2)", "fuel_rate": "DECIMAL(5,5)",
    **{f"fee_{n + 1}": "DECIMAL(9,2)" for n in range(FEES)},
    **{f"mark_{n + 1}": "VARCHAR" for n in range(MARKS)},
}
SQLITE_TYPES = {name: "REAL" if "DECIMAL" in kind else "INTEGER" if "INT" in kind else "TEXT"
                for name, kind in COLUMNS.items()}

PORTS = ("Antwerp", "Bilbao", "Cork", "Durban", "Felixstowe", "Genoa", "Halifax", "Izmir", "Leith", "Mombasa",
         "Osaka", "Piraeus", "Rotterdam", "Santos", "Tallinn", "Valparaiso")
TRADES = ("Timber", "Glassworks", "Cold Stores", "Engineering", "Mills", "Chandlers", "Textiles", "Paper and Board")
GOODS = ("Roasted coffee", "Bicycle frames", "Tiles, glazed", "Wool", "Pump housings", "Tinned sardines", "Rope")
HANDLING = ("UP", "DRY", "COLD", "FRAG", "HAZ3")


# Each of these gives a field's bytes, and its value as CSV has it.

def text(value, size):
    return value.ljust(size).encode("cp037"), value


def day(value):
    return f"{value:%Y%m%d}".encode("cp037") if value else b"\xf0" * 8, value


def amount(units, size, scale=2):
    return packed(units, size), Decimal(units).scaleb(-scale)


def zoned_amount(cents, size):
    digits = f"{abs(cents):0{size}}".encode("cp037")
    return digits[:-1] + bytes([digits[-1] & (0xDF if cents < 0 else 0xCF)]), Decimal(cents).scaleb(-2)


def binary(value, size):
    return value.to_bytes(size, "big"), value


def details(chance):
    """The bytes and the values of the fields from DEPOT on."""
    draw, pick = chance.randrange, chance.choice
    booked = date(2015, 1, 1) + timedelta(draw(3653))
    scanned = datetime(booked.year, booked.month, booked.day) + timedelta(seconds=draw(10**6))
    rate = draw(30000)
    fields = (
        text(pick(PORTS)[:3].upper(), 3), text(pick("ERS"), 1),
        (bytes.fromhex(f"0{booked:%Y%m%d}f"), booked), day(booked + timedelta(draw(60))),
        day(booked + timedelta(draw(90)) if draw(5) else None), (f"{scanned:%Y%m%d%H%M%S}".encode("cp037"), scanned),
        *(text(f"{pick(PORTS)} {pick(TRADES)} {draw(100)}", 32) for _ in range(2)),
        text(f"Shed {draw(900)}, {pick(PORTS)} Quay", 30), text(pick(PORTS), 20), text(pick(GOODS), 24),
        text(f"CSQU{draw(10**7):07}", 11), binary(draw(1, 500), 2), binary(draw(10**8), 4),
        amount(draw(10**7), 6), zoned_amount(draw(-10**4, 10**6), 9), amount(draw(10**11), 9),
        (bytes.fromhex(f"{rate:05}f"), f"0.{rate:05}"),
        *(amount(draw(-1000, 10**5), 5) for _ in range(FEES)),
        *(text(pick(HANDLING), 4) for _ in range(MARKS)),
    )
    return b"".join(stored for stored, _ in fields), ["" if value is None else str(value) for _, value in fields]


def python(*statements):
    return [CONDA_PYTHON, "-c", "\n".join(statements)]


def duckdb(statement):
    return python("import duckdb", f"duckdb.sql({statement!r})")


def import_csv(database):
    columns = ", ".join(f"{name} {kind}" for name, kind in SQLITE_TYPES.items())
    return sqlite(database, f"CREATE TABLE shipments({columns})", ".import --csv shipments.csv shipments")


def read_csv(path, header):
    return f"read_csv('{path}', header={header}, columns={COLUMNS})"


def csv_to_parquet(path):
    return duckdb(f"COPY (FROM {read_csv('shipments.csv', False)}) TO '{path}'")


def prepare(count):
    chance = random.Random(2)
    pool = [details(chance) for _ in range(min(count, POOL_SIZE))]
    with open("shipments.dat", "wb") as fixed, open("shipments.rdw", "wb") as variable, \
            open("shipments.csv", "w") as converted:
        rows = csv.writer(converted, lineterminator="\n")
        for waybill in range(1, count + 1):
            stored, values = chance.choice(pool)
            return_of = chance.randint(1, count)
            record = f"{waybill:09}".encode("cp037") + struct.pack(">I", return_of) + stored
            fixed.write(record)
            variable.write(struct.pack(">H2x", 4 + len(record)) + record)
            rows.writerow([waybill, return_of, *values])
    run(import_csv(LOADED))
    if CONDA_PYTHON.exists():
        run(csv_to_parquet("shipments.parquet"))


def program(command, *words, data="shipments.dat"):
    return [PROGRAM, command, "--layout", "shipments.cpy", "--data", data, *words]


def scaled(column, scale=2):
    return f"CAST(round({column} * 1e{scale}) AS INTEGER)"


def exact_beside_floating(query, in_integers):
    """SQLite is timed in floating point. The right answer comes from its totals of scaled integers."""
    isql = ["sh", "-c", 'echo "$1" | isql -b -d"|" -k "$0"', connection("shipments.cpy", "shipments.dat"), query]
    return Job(Side(isql), ORDINARY + ", in floating point",
               Side(sqlite(LOADED, query), proof=sqlite(LOADED, in_integers)))


def digest(source, *before):
    """A count and a hash of every value, by DuckDB."""
    values = ", ".join(f"{name}::{kind}" for name, kind in COLUMNS.items())
    query = f"SELECT count(*), sum(hash({values})) FROM {source}"
    # A long query would print its progress among the answer.
    return python("import duckdb", "duckdb.sql('SET enable_progress_bar = false')", *before,
                  f"print(duckdb.sql({query!r}).fetchall())")


def arrow_table(*statements):
    return Side(python(*statements, "import pyarrow.compute", "pyarrow.compute.sum(table['freight'])"),
                proof=digest("arrow_table", *statements, "duckdb.register('arrow_table', table)"))


FILTER = """SELECT count(*), sum(pieces) FROM shipments
            WHERE service = 'E' AND booked_on BETWEEN '2021-01-01' AND '2021-12-31'"""
SUMMARY = "SELECT depot, service, COUNT(*), {}, {}, {}, MAX(booked_on) FROM shipments GROUP BY depot, service " \
          "ORDER BY depot, service"
TOTALS = SUMMARY.format("SUM(freight)", "SUM(freight * fuel_rate)", "SUM(declared - duty)")
JOIN = "SELECT COUNT(*), {} FROM shipments a JOIN shipments b ON b.waybill = a.return_of"
ALL_ROWS = ("--output", "csv", "--raw", "SELECT * FROM shipments")
# CSV has no NULL, and `load` keeps a decimal of over 15 digits as text.
COMPARABLE = ", ".join(f"CAST(nullif({name}, '''') AS {kind})" for name, kind in SQLITE_TYPES.items())
CONTENTS = sqlite(SCRATCH_DB, f"SELECT hex(sha3_query('SELECT {COMPARABLE} FROM shipments'))")
PARQUET_CONTENTS = digest("'scratch.parquet'")

JOBS = {
    "filter": beside_ordinary_table(FILTER, "shipments", layout="shipments.cpy", data="shipments.dat"),
    "filter-rdw": beside_ordinary_table(FILTER, "shipments", layout="shipments.cpy", data="shipments.rdw"),
    "summary": exact_beside_floating(TOTALS, SUMMARY.format(
        f"sum({scaled('freight')}) || 'e-2'", f"sum({scaled('freight')} * {scaled('fuel_rate', 5)}) || 'e-7'",
        f"sum({scaled('declared')} - {scaled('duty')}) || 'e-2'")),
    "join": exact_beside_floating(JOIN.format("SUM(a.freight - b.freight)"),
                                  JOIN.format(f"sum({scaled('a.freight')} - {scaled('b.freight')}) || 'e-2'")),
    "load": Job(Side(program("load", "--into", SCRATCH_DB), proof=CONTENTS), "`.import` of a ready CSV file",
                Side(import_csv(SCRATCH_DB), proof=CONTENTS)),
    "csv": Job(Side(program("query", *ALL_ROWS), proof=digest(read_csv(PRINTED, True))), "DuckDB, from Parquet",
               Side(duckdb("COPY (FROM 'shipments.parquet') TO 'scratch.csv'"),
                    proof=digest(read_csv("scratch.csv", True)))),
    "parquet": Job(Side(program("export", "--to", "scratch.parquet"), proof=PARQUET_CONTENTS),
                   "DuckDB, from a ready CSV file", Side(csv_to_parquet("scratch.parquet"), proof=PARQUET_CONTENTS)),
    "arrow": Job(arrow_table("import cobolsql, pyarrow", "table = pyarrow.table(cobolsql.sql("
                             "'SELECT * FROM shipments', layout='shipments.cpy', data='shipments.dat'))"),
                 "pyarrow reading Parquet",
                 arrow_table("import pyarrow.parquet", "table = pyarrow.parquet.read_table('shipments.parquet')")),
}

# A name, the limit in MB, and the program's words.
MEMORY = (
    ("`query` of every row", 32, ("query", *ALL_ROWS)),
    ("`query` of totals", 32, ("query", TOTALS)),
    ("`check`", 32, ("check",)),
    ("`load`", 32, ("load", "--into", SCRATCH_DB)),
    ("`export` to Parquet", 64, ("export", "--to", "scratch.parquet")),
)
