"""GnuCOBOL judges what `write` makes: its MOVE gives the same bytes, and its programs read our files.

Two kinds of edited picture are left out, in which GnuCOBOL 3.1 departs from the standard: a fixed sign before a
currency sign always shows as its own symbol, and `0` and `/` stay among suppressed zeros.
"""
import csv
import os
import random
from decimal import Decimal

import pytest
from random_layouts import Generator, Item
from support import PROGRAM, connect, run, run_cobol
from test_generated_layouts import clauses_in_program, store

ROWS = 12

# The picture; its digits before and after the point.
MORE_EDITED = [("$$$$.$$", 3, 2), ("++++.++", 3, 2), ("---,---.99", 5, 2), ("$ZZ,ZZ9.99-", 5, 2), ("$$$9+", 3, 0),
               ("$**,***.**-", 5, 2), ("**,***.**CR", 5, 2), ("ZZBZZ9", 5, 0), ("99/99/99", 6, 0), ("99900", 3, 0),
               (".999", 0, 3), ("ZZZ9.", 4, 0), ("$$,$$$,$$9", 7, 0), ("ZZZZ+", 4, 0), ("Z(30)9.9(7)-", 31, 7)]

MOVER = """\
IDENTIFICATION DIVISION. PROGRAM-ID. MOVER.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT MOVED ASSIGN "moved.dat".
DATA DIVISION. FILE SECTION. FD MOVED.
{record}
PROCEDURE DIVISION.
OPEN OUTPUT MOVED
{statements}
CLOSE MOVED
STOP RUN.
"""


def write(folder, rows, target, *options):
    with open(folder / "rows.csv", "w", newline="") as file:
        csv.writer(file).writerows(rows)
    done = run(PROGRAM, "write", "--layout", "record.cpy", "--from", "rows.csv", "--to", target, *options, cwd=folder)
    assert done.returncode == 0, done.stderr


def make_items(generator, count):
    items = [generator.random.choice([generator.number] * 5 + [generator.text, generator.edited, generator.floating])()
             for _ in range(count)]
    for picture, whole, places in MORE_EDITED:
        signed = any(sign in picture for sign in ("+", "-", "CR"))
        items.append(Item(generator.name(), f"PIC {picture}", generator.numbers(whole + places, places, signed)))
    return items


@pytest.mark.parametrize("dialect, flags", [("gnucobol", []), ("microfocus", ["-std=mf"])])
def test_the_bytes_are_those_of_a_move(tmp_path, dialect, flags):
    items = make_items(Generator(random.Random(1959), dialect), 80)
    record = Item("R", children=items)
    rows = [[item.draw() for item in items] for _ in range(ROWS)]
    statements = ["\n".join(store(item, (), value) for item, value in zip(items, row)) + "\nWRITE R" for row in rows]
    run_cobol(tmp_path, MOVER.format(record="\n".join(record.lines(1, clauses_in_program)),
                                     statements="\n".join(statements)), "-free", *flags)
    (tmp_path / "record.cpy").write_text("\n".join(record.lines()) + "\n")
    cells = [[f"{value:f}" if isinstance(value, Decimal) else value for value in row] for row in rows]
    write(tmp_path, [[item.name for item in items], *cells], "ours.dat", "--dialect", dialect, "--format", "fixed")

    theirs, ours = ((tmp_path / name).read_bytes() for name in ("moved.dat", "ours.dat"))
    assert len(ours) == len(theirs)
    places = connect().execute("SELECT offset, length FROM cobol_fields(?, ?) WHERE level > 1",
                               (str(tmp_path / "record.cpy"), f"dialect={dialect}")).fetchall()
    differences = [(item.clauses, value, theirs[start:start + size], ours[start:start + size])
                   for number, row in enumerate(rows) for item, value, (offset, size) in zip(items, row, places)
                   for start in [number * len(ours) // ROWS + offset]
                   if theirs[start:start + size] != ours[start:start + size]]
    assert differences == []


def test_special_names_give_the_point_and_the_currency_sign(tmp_path):
    (tmp_path / "record.cpy").write_text("""\
       SPECIAL-NAMES. DECIMAL-POINT IS COMMA
           CURRENCY SIGN IS "\N{EURO SIGN}" WITH PICTURE SYMBOL "Y".
       DATA DIVISION. WORKING-STORAGE SECTION.
       01  R.
           05  PRICE  PIC YYY.YY9,99.
""", encoding="utf-8")
    write(tmp_path, [["price"], ["1234.5"]], "ours.dat", "--encoding", "cp1252")
    assert (tmp_path / "ours.dat").read_bytes() == b" \x801.234,50"


RECORD = """\
       01  R.
           05  AMOUNT  PIC S9(5)V99.
           05  USED    PIC 9.
           05  LETTER  PIC X OCCURS 1 TO 4 DEPENDING ON USED.
"""
READER = """\
IDENTIFICATION DIVISION. PROGRAM-ID. READER.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
SELECT F1 ASSIGN "fixed" FILE STATUS CODE-OF-FILE.
SELECT F2 ASSIGN "line" ORGANIZATION LINE SEQUENTIAL FILE STATUS CODE-OF-FILE.
SELECT F3 ASSIGN "varying" FILE STATUS CODE-OF-FILE.
SELECT F4 ASSIGN "relative" ORGANIZATION RELATIVE RELATIVE KEY SLOT FILE STATUS CODE-OF-FILE.
DATA DIVISION. FILE SECTION.
FD F1. 01 R1 PIC X(12).
FD F2. 01 R2 PIC X(12).
FD F3 RECORD VARYING 9 TO 12 DEPENDING ON SIZE-OF-RECORD. 01 R3 PIC X(12).
FD F4 RECORD VARYING 9 TO 12 DEPENDING ON SIZE-OF-RECORD. 01 R4 PIC X(12).
WORKING-STORAGE SECTION.
01 CODE-OF-FILE PIC XX. 01 SLOT PIC 9 VALUE 0. 01 SIZE-OF-RECORD PIC 99 VALUE 0. 01 WHICH PIC 9.
01 R. 05 AMOUNT PIC S9(5)V99. 05 USED PIC 9. 05 LETTERS PIC X(4).
PROCEDURE DIVISION.
ACCEPT WHICH FROM COMMAND-LINE
""" + "".join(f"""\
IF WHICH = {n} OPEN INPUT F{n} READ F{n} INTO R
  PERFORM UNTIL CODE-OF-FILE NOT = "00"
    DISPLAY AMOUNT " " LETTERS(1:USED) " " SIZE-OF-RECORD " " SLOT
    READ F{n} INTO R
  END-PERFORM
  DISPLAY CODE-OF-FILE CLOSE F{n}
END-IF
""" for n in range(1, 5)) + "STOP RUN.\n"

ROWS_OF_LETTERS = [["amount", "used", "letter_1", "letter_2", "letter_3", "letter_4"],
                   ["-120.50", 1, "a", "", "", ""], ["99999.99", 4, *"bcde"], ["0", 2, "f", "g", "", ""]]
SHOWN = ["-00120.50 a", "+99999.99 bcde", "+00000.00 fg"]
SIZES = ["09", "12", "10"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reader")
    (folder / "record.cpy").write_text(RECORD)
    run_cobol(folder, READER, "-free")
    return folder


def read(folder, which, **environment):
    """The lines that the program shows for a file, after checking that it reached the end."""
    *lines, status = run(folder / "program", which, cwd=folder, env=os.environ | environment).stdout.splitlines()
    assert status == "10"
    return lines


@pytest.mark.parametrize("which, name", [(1, "fixed"), (2, "line")])
def test_programs_read_records_of_one_length_and_lines(folder, which, name):
    write(folder, ROWS_OF_LETTERS, name, "--format", name)
    assert read(folder, which) == [f"{shown} 00 0" for shown in SHOWN]


@pytest.mark.parametrize("kind", "0123")
def test_programs_read_variable_records(folder, kind):
    write(folder, ROWS_OF_LETTERS, "varying", "--format", f"varseq{kind}", "--replace")
    assert read(folder, 3, COB_VARSEQ_FORMAT=kind) == [f"{shown} {size} 0" for shown, size in zip(SHOWN, SIZES)]


def test_programs_find_relative_records_in_their_slots(folder):
    numbered = [[number, *row] for number, row in zip(["_id", 2, 3, 7], ROWS_OF_LETTERS)]
    write(folder, numbered, "relative", "--format", "relative")
    assert read(folder, 4) == [f"{shown} {size} {slot}" for shown, size, slot in zip(SHOWN, SIZES, [2, 3, 7])]
