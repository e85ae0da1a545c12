"""Meter readings of 80 bytes in ASCII, beside SQLite, GnuCOBOL and sqliteodbc."""
import random
import struct
from datetime import date, timedelta

from jobs import (BUILD, LOADED, POOL_SIZE, PROGRAM, SCRATCH_DB, Job, Side, beside_ordinary_table, connection,
                  in_place, packed, run, sqlite)

FILES = ("readings.cpy", "quarter.cob", "unload.cob", "import.sql")
SHARE = 1
TARIFFS = ("DAY", "ECO7", "FLAT", "PEAK", "EV")
STREETS = ("MILL LANE", "HIGH STREET", "OLD HARBOUR ROAD", "THE GREEN", "UPPER CATHEDRAL CLOSE NORTH")
STREET_WIDTH = 36


def details(chance):
    """The fields from TAKEN-ON on."""
    taken = date(2016, 1, 1) + timedelta(chance.randrange(3653))
    billed = taken + timedelta(chance.randrange(45))
    units = chance.randrange(-200, 9000)
    fields = (
        f"{taken:%Y%m%d}",
        bytes.fromhex(f"0{billed:%Y%m%d}f" if chance.random() < 0.9 else "000000000f"),
        chance.choice(TARIFFS).ljust(4),
        packed(units, 4),
        packed(units * chance.randrange(9, 40), 5),
        f"{chance.randrange(20000):06}",
        f"{chance.randrange(1, 400)} {chance.choice(STREETS)}".ljust(STREET_WIDTH),
    )
    return b"".join(field.encode() if isinstance(field, str) else field for field in fields)


def prepare(count):
    chance = random.Random(1)
    pool = [details(chance) for _ in range(min(count, POOL_SIZE))]
    with open("readings.dat", "wb") as readings:
        for number in range(1, count + 1):
            compare_no = struct.pack(">I", 1 + int(chance.random() * count))
            readings.write(b"%08d" % number + compare_no + chance.choice(pool))
    for program in ("quarter.cob", "unload.cob"):
        run(["cobc", "-x", "-O2", program])
    run(["./unload"])
    run(sqlite(LOADED, ".read import.sql"))


SOURCE = {"layout": "readings.cpy", "data": "readings.dat"}
REPORT = """SELECT count(*), coalesce(sum(units), 0), printf('%.2f', sum(round(charge * 100)) / 100) FROM readings
            WHERE taken_on BETWEEN '2023-04-01' AND '2023-06-30'"""
SCAN = """SELECT sum(reading_no), sum(compare_no), min(taken_on), max(billed_on), min(tariff), sum(units),
                 min(charge), max(standing), max(street) FROM readings"""
JOIN = "SELECT count(*), sum(a.units - b.units) FROM readings a JOIN readings b ON b.reading_no = a.compare_no"
LOAD = [PROGRAM, "load", "--layout", "readings.cpy", "--data", "readings.dat", "--into", SCRATCH_DB]
CONTENTS = sqlite(SCRATCH_DB, "SELECT hex(sha3_query('SELECT * FROM readings'))")


def fetches(query):
    fetch = BUILD / "tests/bench/odbc_fetch"
    return Job(Side([fetch, connection(**SOURCE), "1000", query]), "sqliteodbc on loaded data",
               Side([fetch, f"Driver=SQLite3;Database={LOADED};StepAPI=1", "1", query]))


JOBS = {
    "report": beside_ordinary_table(REPORT, "readings", **SOURCE),
    "cobol": Job(Side(in_place(REPORT, "readings", **SOURCE)), "a GnuCOBOL -O2 program", Side(["./quarter"])),
    "scan": Job(Side(in_place(SCAN, "readings", **SOURCE)), "a hard-wired, unchecked virtual table",
                Side(sqlite(":memory:", f".load '{BUILD}/tests/bench/hardwired'", SCAN))),
    "join": beside_ordinary_table(JOIN, "readings", **SOURCE),
    "load": Job(Side(LOAD, proof=CONTENTS), "GnuCOBOL to CSV, then `.import`",
                Side(["./unload"], sqlite(SCRATCH_DB, ".read import.sql"), proof=CONTENTS)),
    "odbc": fetches("SELECT * FROM readings"),
    "where": fetches("SELECT * FROM readings WHERE taken_on >= '2017-01-01' AND units <> 0"),
    "nested": fetches("SELECT * FROM (SELECT * FROM readings) AS r WHERE units + 1 <> 0"),
}
