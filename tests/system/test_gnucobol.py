"""Files that a GnuCOBOL program wrote read back, in the sqlite3 shell, as the values that it moved."""
import json
from datetime import datetime
from decimal import Decimal

import pytest
from support import EXTENSION, run, run_cobol

# The program and the table share this one copybook.
COPYBOOK = """\
       01  ENTRY-RECORD.
           05  TITLE-TEXT     PIC X(12).
           05  ZONED-AMOUNT   PIC S9(5)V99.
           05  LEADING-COUNT  PIC S9(4) SIGN LEADING SEPARATE.
      *(( XFD DATE=YYYYMMDD ))
           05  POSTED-ON      PIC 9(8).
      *(( XFD DATE=HHNNSS ))
           05  POSTED-AT      PIC 9(6).
      *(( XFD DATE=JJJJJJJ ))
           05  DAY-NUMBER     PIC 9(7).
"""
# A line file cannot hold these, since any of their bytes might be a line end.
BINARY_FIELDS = """\
           05  PACKED-AMOUNT  PIC S9(5)V99 COMP-3.
           05  BINARY-AMOUNT  PIC S9(5)V99 COMP.
           05  SHORT-COUNT    PIC S9(4) COMP.
           05  LONG-COUNT     PIC S9(18) COMP.
      *(( XFD DATE=YYYYEEE ))
           05  PACKED-DAY     PIC 9(7) COMP-3.
      *(( XFD DATE=YYYYMMDDHHNNSS ))
           05  BINARY-STAMP   PIC 9(14) COMP.
"""
PROGRAM = """\
       IDENTIFICATION DIVISION.
       PROGRAM-ID. WRITER.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT ENTRIES ASSIGN TO "entries.dat"
               ORGANIZATION IS {organization}.
       DATA DIVISION.
       FILE SECTION.
       FD  ENTRIES.
           COPY "entries.cpy".
       PROCEDURE DIVISION.
           OPEN OUTPUT ENTRIES
{statements}
           CLOSE ENTRIES
           STOP RUN.
"""
ENTRIES = [
    ("Opening", Decimal("12345.67"), 1, datetime(1999, 12, 31, 23, 59, 59)),
    ("O'Clock, Ltd", Decimal("-0.01"), -9999, datetime(2000, 2, 29, 0, 0, 0)),
    ("  indented", Decimal("-99999.99"), 10, datetime(1601, 1, 1, 12, 30, 0)),
    ("nothing", Decimal("0.00"), 0, datetime(2024, 12, 31, 1, 2, 3)),
    ("last", Decimal("-120.50"), 9999, datetime(9999, 12, 31, 10, 10, 10)),
]


def fields(title, amount, count, moment):
    """For each field, what the program moves to it and what SQL must then give."""
    long_count = count * 100_010_001_000_100
    return {
        "TITLE-TEXT": (f'"{title}"', title),
        "ZONED-AMOUNT": (amount, float(amount)),
        "LEADING-COUNT": (count, count),
        "POSTED-ON": (f"{moment:%Y%m%d}", f"{moment:%F}"),
        "POSTED-AT": (f"{moment:%H%M%S}", f"{moment:%T}"),
        "DAY-NUMBER": (f"FUNCTION INTEGER-OF-DATE({moment:%Y%m%d})", f"{moment:%F}"),
        "PACKED-AMOUNT": (amount, float(amount)),
        "BINARY-AMOUNT": (amount, float(amount)),
        "SHORT-COUNT": (count, count),
        "LONG-COUNT": (long_count, long_count),
        "PACKED-DAY": (f"{moment:%Y%j}", f"{moment:%F}"),
        "BINARY-STAMP": (f"{moment:%Y%m%d%H%M%S}", f"{moment:%F %T}"),
    }


def write_entries(folder, organization, copybook, records):
    statements = []
    for record in records:
        statements += [f"MOVE {moved} TO {name}" for name, (moved, _) in record.items()]
        statements.append("WRITE ENTRY-RECORD")
    area_b = "\n".join(" " * 11 + statement for statement in statements)
    (folder / "entries.cpy").write_text(copybook)
    run_cobol(folder, PROGRAM.format(organization=organization, statements=area_b))


def read_entries(folder):
    script = f"""
.load "{EXTENSION}"
CREATE VIRTUAL TABLE temp.t USING cobol(layout='entries.cpy', data='entries.dat', julian_base='16001231');
SELECT * FROM t;
"""
    done = run("sqlite3", "-bail", "-init", "/dev/null", "-json", input=script, cwd=folder)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize(
    "organization, copybook",
    [("SEQUENTIAL", COPYBOOK + BINARY_FIELDS), ("LINE SEQUENTIAL", COPYBOOK)],
    ids=["sequential", "line sequential"],
)
def test_a_file_reads_back_as_written(tmp_path, organization, copybook):
    records = [{name: pair for name, pair in fields(*entry).items() if name in copybook} for entry in ENTRIES]
    write_entries(tmp_path, organization, copybook, records)
    assert read_entries(tmp_path) == [
        {name.lower().replace("-", "_"): wanted for name, (_, wanted) in record.items()} for record in records
    ]
