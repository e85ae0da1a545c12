"""Source as it is really saved: each form of a record must give the same row."""
import sqlite3

import pytest
from support import open_sample

DATA = b"abc\x12\x3cxy"
ROW = [("abc", 123, "xy")]
LINES = ["01 R.", "    05 A PIC X(3).", "    05 B PIC S9(3)", "       COMP-3.", "    05 C PIC XX."]


def fixed(*lines):
    """Each line starts at the indicator column."""
    return "".join(f"      {line}\n" for line in lines)


def cards(lines, left="{:06}", right="{:08}", end="\n"):
    return "".join(f"{left.format(n):6} {line:65}{right.format(n):8}{end}" for n, line in enumerate(lines, 1))


def at_margin(before, after):
    return before.rjust(72) + after + "\n"


def table(folder, layout, data=DATA, **options):
    return open_sample(folder, layout, data, format="fixed", encoding="latin1", **options).execute("SELECT * FROM t")


def names(cursor):
    return [column[0].upper() for column in cursor.description]


PLAIN = cards(LINES, "", "")
FREE = "\n".join(LINES) + "\n"
HEAD = fixed(" 01 R.", "     05 A PIC X(3).")
B = fixed("     05 B PIC S9(3) COMP-3.")
C = fixed("     05 C PIC XX.")
PROGRAM = fixed(" IDENTIFICATION DIVISION.", " PROGRAM-ID. P.", " AUTHOR. O'NEIL.", '     A 3" DISK, COPY 2.',
                " DATA DIVISION.", " WORKING-STORAGE SECTION.")

FORMS = {
    "column 1": FREE,
    "one line": " ".join(LINES) + " " * 20,
    "tabs and blank lines": "\n\n".join("\t" + line.replace(" ", "\t", 1) for line in LINES),
    "sequence numbers": cards(LINES),
    "short sequence numbers": cards(LINES, "{:5}0", ""),
    "change tags": cards(LINES, "CHG{:03}", "PAYROLL"),
    "one tag": HEAD + "CHG001 05 B PIC S9(3) COMP-3.\n" + C,
    "one numeric tag": HEAD + "    10     05 B PIC S9(3) COMP-3.\n" + C,
    "starred tag": HEAD + "*CHG01     05 B PIC S9(3) COMP-3.\n" + C,
    "tag before a clause": HEAD + fixed(" 05 B PIC S9(3)") + "CHG001     COMP-3.\n" + C,
    "level in the margin": HEAD + "    05 B PIC S9(3) COMP-3.\n" + C,
    "clause in the margin": HEAD + fixed(" 05 B PIC S9(3)") + "COMP-3\n.\n" + C,
    "starred comments": "*OLD   05 Z PIC X.\n" + FREE + "* 05 Y PIC X.\n",
    "picture across the margin": HEAD + at_margin("05 B PIC S9(", "3) COMP-3.") + C,
    "clause after the margin": HEAD + at_margin("05 B PIC S9(3) ", "COMP-3.") + C,
    "clause after the margin among tags": cards(LINES[:2]) + at_margin("05 B PIC S9(3) ", "COMP-3") + fixed(" .") + C,
    "entry after the margin": HEAD + at_margin("05 B PIC S9(3) COMP-3. ", "05 C PIC XX."),
    "number against the period": HEAD + B + at_margin("05 C PIC X(2).", "00001200"),
    "stray period": HEAD + fixed(" 05 B PIC S9(3) COMP-3.   .") + C,
    "no space after a period": fixed(" 01 R.", " 05 A PIC X(3).05 B PIC S9(3) COMP-3.") + C,
    "continued word": HEAD + fixed(" 05 B PIC S9(3) COM", "* between", "-    P-3.") + C,
    "continued literal": HEAD + fixed(" 88 L VALUE 'a. *> b", "-    'c'.") + B + C,
    "debugging line": HEAD + fixed("D    05 Z PIC X.") + B + C,
    "inline comments": FREE.replace(".\n", ". *> it's 05 Z PIC X.\n"),
    "ACUCOBOL comments": FREE.replace(".\n", ".| it's\n|      05 Z PIC X.\n"),
    "listing control": " CBL APOST\n" + HEAD + fixed(" EJECT", " SKIP2.", " TITLE 'T'") + B + C,
    "settings": fixed('$SET SOURCEFORMAT"FREE"') + FREE + ">>SOURCE FIXED\n",
    "idle condition": fixed("$IF X = 1", "$DISPLAY one", "$END") + PLAIN,
    "SQL": fixed(" EXEC SQL DECLARE T TABLE", " (A CHAR(3)) -- it's", " END-EXEC.") + PLAIN,
    "program": PROGRAM + PLAIN + fixed(" PROCEDURE DIVISION.", " COPY GONE. DISPLAY 'open"),
    "lower case": PLAIN.lower(),
    "BOM, CR LF and Ctrl-Z": "\ufeff" + PLAIN.replace("\n", "\r\n") + "\x1a",
    "no-break spaces": cards(LINES).replace(" ", "\xa0"),
    "UTF-16": PLAIN.encode("utf-16"),
    "Latin-1": (fixed("* caf\xe9") + PLAIN).encode("latin1"),
    "EBCDIC with LF": PLAIN.encode("cp037"),
    "EBCDIC with NL": PLAIN.replace("\n", "\x85").encode("cp037"),
    "EBCDIC cards": cards(LINES, end="").encode("cp037"),
    "ASCII cards": cards(LINES, end=""),
    "REPLACE": "REPLACE ==N== BY ==3==.\n" + FREE.replace("(3)", "(N)") + "REPLACE OFF.\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_form(tmp_path, form):
    assert table(tmp_path, FORMS[form]).fetchall() == ROW


@pytest.mark.parametrize("name", ["V", "N", "D", "COMP-TOTAL", "A-NAME-OF-FAR-MORE-THAN-THIRTY-CHARACTERS"])
def test_ordinary_name(tmp_path, name):
    assert names(table(tmp_path, FREE.replace(" A ", f" {name} ")))[0] == name.replace("-", "_")


def test_unreplaced_tag(tmp_path):
    assert names(table(tmp_path, FREE.replace(" A ", " :TAG:-ID ")))[0].endswith("ID")


@pytest.mark.parametrize("right", ["", "{:08}", "PAYROLL"])
@pytest.mark.parametrize("line, name", [
    ("$XFD NAME=Z", "Z"), ("*(( XFD NAME=Z ))", "Z"), ("*((xfd NAME = Z))", "Z"), ("$EFD NAME=Z", "Z"),
    ("*(( EFD NAME=Z ))", "Z"), (">>EFD NAME=Z", "Z"), ("*>(( EFD NAME=Z ))", "Z"),
    ("*$XFD NAME=Z", "A"), ("*****(( XFD NAME=Z ))", "A"), ("* (( XFD NAME=Z ))", "A")])
def test_directive_spelling(tmp_path, line, name, right):
    layout = cards(LINES[:1], right=right) + f"000015{line:66}{right.format(15)}\n" + cards(LINES[1:], right=right)
    assert names(table(tmp_path, layout))[0] == name


def test_directive_across_the_margin(tmp_path):
    assert names(table(tmp_path, HEAD + at_margin("$XFD NAME=LONG", "ER") + B + C))[1] == "LONGER"


@pytest.mark.parametrize("statement, inner, name", [
    ("COPY PART.", "05 A PIC X(3).", "A"),
    ("COPY 'part.cpy' IN LIB SUPPRESS.", "05 A PIC X(3).", "A"),
    ("EXEC SQL INCLUDE PART END-EXEC.", "05 A PIC X(3).", "A"),
    ("COPY PART REPLACING A BY Z Z BY Y.", "05 A PIC X(3).", "Z"),
    ("COPY PART REPLACING ==PIC 9(1).== BY ==PIC X(3).==.", "05 A PIC 9(1).", "A"),
    ("COPY PART REPLACING ==:T:== BY ==IN==.", "05 :T:-ID PIC X(3).", "IN_ID"),
    ("COPY PART REPLACING ==(T)== BY ====.", "05 (T)KEY-1 PIC X(3).", "KEY_1"),
    ("COPY PART REPLACING LEADING ==W== BY ==F==.", "05 W-W PIC X(3).", "F_W"),
    ("COPY PART REPLACING TRAILING ==W== BY ==F==.", "05 W-W PIC X(3).", "W_F"),
    ("COPY PART REPLACING Y BY Z.", "COPY DEEP REPLACING A BY Y.", "Z")])
def test_copy(tmp_path, statement, inner, name):
    (tmp_path / "more").mkdir()
    (tmp_path / "part.cpy").write_text(inner)
    (tmp_path / "more" / "DEEP.CBL").write_text("05 A PIC X(3).")
    cursor = table(tmp_path, f"01 R.\n{statement}\n" + B + C, copy_path=tmp_path / "more")
    assert (names(cursor)[0], cursor.fetchall()) == (name, ROW)


@pytest.mark.parametrize("line, message", [
    (" COPY GONE.", "cannot find the copybook GONE"), (" COPY SAMPLE.", "into itself"),
    (" COPY X REPLACING ==A", "never closed"), (" EXEC SQL", "no END-EXEC"), ("$IF X = 1", r"under a \$IF"),
    (">>IF X DEFINED", r"under a \$IF"), (" 88 L VALUE 'a.", "never closed")])
def test_refusal(tmp_path, line, message):
    with pytest.raises(sqlite3.Error, match=r"sample.cpy:[34]:\d+: .*" + message):
        table(tmp_path, HEAD + fixed(line) + B + C)


@pytest.mark.parametrize("files, copies, message", [(40, 1, "nested more than"), (20, 4, "too much text")])
def test_expansion_is_limited(tmp_path, files, copies, message):
    for n in range(files):
        (tmp_path / f"F{n}").write_text(f"COPY F{n + 1}.\n" * copies)
    (tmp_path / f"F{files}").write_text("")
    with pytest.raises(sqlite3.Error, match=message):
        table(tmp_path, "COPY F0.\n")


def test_missing_copy_after_the_files_does_not_matter(tmp_path):
    program = "DATA DIVISION.\nFILE SECTION.\nFD F.\n" + FREE + "WORKING-STORAGE SECTION.\n01 W.\nCOPY GONE.\n"
    assert table(tmp_path, program).fetchall() == ROW
