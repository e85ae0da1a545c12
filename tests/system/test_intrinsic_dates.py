"""The calendar and windowing functions beside GnuCOBOL's intrinsic functions of the same names."""
import os
from contextlib import closing
from itertools import product

import pytest

from support import connect, run_cobol, scalar

LAST_DAY = 3067671

# GnuCOBOL converts by walking the years from 1601, so converting every day takes it minutes.
# COBOLSQL_DAY_STRIDE=1 asks for that all the same.
STRIDE = int(os.environ.get("COBOLSQL_DAY_STRIDE", 211))


@pytest.fixture
def db():
    with closing(connect()) as connection:
        yield connection


def cobol_rows(folder, data, procedure):
    source = f"PROGRAM-ID. oracle.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n{data}\nPROCEDURE DIVISION.\n{procedure}."
    output = run_cobol(folder, "IDENTIFICATION DIVISION.\n" + source + "\n", "-free")
    return [tuple(map(int, line.split())) for line in output.splitlines()]


def test_every_day(db, tmp_path):
    """GnuCOBOL judges every date of every month, and numbers each new year; the rest is counting."""
    months = cobol_rows(tmp_path, """
        01 y BINARY-LONG. 01 m BINARY-LONG. 01 n BINARY-LONG.
        01 ymd BINARY-LONG. 01 yd BINARY-LONG. 01 days BINARY-LONG.""", """
        PERFORM VARYING y FROM 1601 BY 1 UNTIL y > 9999
            COMPUTE ymd = y * 10000 + 101
            MOVE FUNCTION INTEGER-OF-DATE(ymd) TO n
            MOVE FUNCTION DAY-OF-INTEGER(n) TO yd
            PERFORM VARYING m FROM 1 BY 1 UNTIL m > 12
                MOVE 0 TO days
                PERFORM 31 TIMES
                    IF FUNCTION TEST-DATE-YYYYMMDD(ymd) = 0 ADD 1 TO days END-IF
                    ADD 1 TO ymd
                END-PERFORM
                SUBTRACT 31 FROM ymd
                DISPLAY n " " ymd " " yd " " days
                ADD days TO n yd
                ADD 100 TO ymd
            END-PERFORM
        END-PERFORM""")
    db.execute("CREATE TABLE month(n, ymd, yd, days)")
    db.executemany("INSERT INTO month VALUES (?, ?, ?, ?)", months)
    db.execute("CREATE TABLE step(i INTEGER PRIMARY KEY)")
    db.executemany("INSERT INTO step VALUES (?)", [(i,) for i in range(31)])
    assert db.execute("""
        SELECT count(*), min(n) FILTER (WHERE
            (date_of_integer(n), day_of_integer(n), integer_of_date(ymd), integer_of_day(yd), day_of_date(ymd),
             date_of_day(yd), day_of_week(n)) IS NOT (ymd, yd, n, n, yd, ymd, n % 7))
        FROM (SELECT n + i AS n, ymd + i AS ymd, yd + i AS yd FROM month CROSS JOIN step WHERE i < days)
        """).fetchone() == (LAST_DAY, None)
    assert db.execute("""
        SELECT ymd FROM month
        WHERE (test_date_yyyymmdd(ymd + days - 1), test_date_yyyymmdd(ymd + days), integer_of_date(ymd + days))
            IS NOT (0, 3, 0)""").fetchall() == []


def test_conversions(db, tmp_path):
    rows = cobol_rows(tmp_path, "01 n BINARY-LONG. 01 ymd PIC 9(8). 01 yd PIC 9(7).", f"""
        PERFORM VARYING n FROM {LAST_DAY} BY -{STRIDE} UNTIL n < 1
            MOVE FUNCTION DATE-OF-INTEGER(n) TO ymd
            MOVE FUNCTION DAY-OF-INTEGER(n) TO yd
            DISPLAY n " " ymd " " yd " " FUNCTION INTEGER-OF-DATE(ymd) " " FUNCTION INTEGER-OF-DAY(yd)
        END-PERFORM""")
    assert len(rows) == len(range(LAST_DAY, 0, -STRIDE))
    ours = "SELECT ?1, date_of_integer(?1), day_of_integer(?1), integer_of_date(?2), integer_of_day(?3)"
    assert [row for row in rows if db.execute(ours, row[:3]).fetchone() != row] == []


def differences(db, folder, name, cases):
    """The arguments on which we differ from GnuCOBOL, each with our answer."""
    (folder / "cases").write_text("".join("".join(f"{a:+011d}" for a in case) + "\n" for case in cases))
    arguments = [f"a({i + 1})" for i in range(len(cases[0]))]
    source = f"""
        IDENTIFICATION DIVISION. PROGRAM-ID. oracle. DATA DIVISION. WORKING-STORAGE SECTION.
        01 given. 02 a PIC S9(10) SIGN LEADING SEPARATE OCCURS 3.
        PROCEDURE DIVISION.
        PERFORM {len(cases)} TIMES
            ACCEPT given
            DISPLAY FUNCTION {name.replace("_", "-")}({", ".join(arguments)})
        END-PERFORM.
        """
    with open(folder / "cases") as given:
        theirs = [int(word) for word in run_cobol(folder, source, "-free", stdin=given).split()]
    ours = [scalar(db, f"{name}({', '.join('?' * len(case))})", *case) for case in cases]
    return {case: our for case, our, their in zip(cases, ours, theirs, strict=True) if our != their}


YEARS = [-2024, 0, 1600, 1601, 1700, 1900, 2000, 2023, 2024, 9999, 10000]


@pytest.mark.parametrize("name, unit, rests", [
    ("test_date_yyyymmdd", 10000, [100 * m + d for m in [*range(14), 99] for d in [*range(33), 99]]),
    ("test_day_yyyyddd", 1000, range(1000))])
def test_validity(db, tmp_path, name, unit, rests):
    assert differences(db, tmp_path, name, [(year * unit + rest,) for year in YEARS for rest in rests]) == {}


OFFSETS = [-9000, -303, -302, -100, -20, -1, 0, 1, 50, 97, 98, 99, 120, 7997, 7998]
THIS_YEARS = [1600, 1601, 1999, 2000, 2002, 9999, 10000]


@pytest.mark.parametrize("name, unit, rest", [
    ("year_to_yyyy", 1, 0), ("date_to_yyyymmdd", 10000, 1231), ("day_to_yyyyddd", 1000, 366)])
def test_windows(db, tmp_path, name, unit, rest):
    values = [-unit, *(year * unit + rest for year in range(100))]
    assert differences(db, tmp_path, name, list(product(values, OFFSETS, THIS_YEARS))) == {}


@pytest.mark.parametrize("name, value, reason", [
    ("date_to_yyyymmdd", -1, "GnuCOBOL 3.1 checks the sign only after dividing, so it takes this for year 00"),
    ("day_to_yyyyddd", -1, "likewise"),
    ("date_to_yyyymmdd", 1001231, "GnuCOBOL 3.1 lets a year of three digits through"),
    ("day_to_yyyyddd", 100366, "likewise"),
    ("date_to_yyyymmdd", 991232, "IBM's limit is 991231"),
    ("day_to_yyyyddd", 99367, "IBM's limit is 99366"),
])
def test_where_we_refuse_what_gnucobol_expands(db, name, value, reason):
    assert scalar(db, f"{name}(?, 50, 2002)", value) == 0, reason
