"""`cobolsql write`: how values become records. Expected bytes are worked out from the layouts."""
import csv
import io
import sqlite3
import struct
from contextlib import closing
from decimal import Decimal

import containers
import pytest
import test_generated_layouts as generated
from support import PROGRAM, run, run_cobol


class Folder:
    """A layout t.cpy, on which each method gives the new file's bytes, or else the message."""

    def __init__(self, path):
        self.path, self.messages = path, ""

    def layout(self, text):
        (self.path / "t.cpy").write_text("".join(f"       {line.strip()}\n" for line in text.splitlines()))

    def write(self, *words, **keywords):
        new = self.path / "new.dat"
        new.unlink(missing_ok=True)
        done = run(PROGRAM, "write", "--layout", "t.cpy", "--to", new.name, *words, cwd=self.path, **keywords)
        self.messages = done.stderr
        assert new.exists() == (done.returncode == 0) and done.returncode in (0, 1), done.stderr
        return new.read_bytes() if new.exists() else done.stderr

    def rows(self, text, *words):
        (self.path / "t.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.write("--from", "t.csv", *words)

    def change(self, data, sql, *words):
        (self.path / "t.dat").write_bytes(data)
        return self.write("--data", "t.dat", sql, *words)

    def database(self, script, *words):
        with closing(sqlite3.connect(self.path / "t.db")) as db:
            db.executescript(script)
        return self.write("--from", "t.db", *words)


@pytest.fixture
def t(tmp_path):
    folder = Folder(tmp_path)
    folder.layout(SALE)
    return folder


SALE = """01 SALE.
    05 SALE-NO PIC 9(3).
    05 BUYER PIC X(6).
    05 FILLER PIC X VALUE "/".
    *(( XFD DATE=YYMMDD ))
    05 SOLD-ON PIC 9(6).
    05 AMOUNT PIC S9(4)V999 COMP-3."""
HEADER = "sale_no,buyer,sold_on,amount\n"
ROWS = HEADER + "1,Zoë,2024-02-03,1234.5\n2,,1999-12-31,-1.234\n"
SALES = b"001Zo\xEB   /240203\x12\x34\x50\x0C" + b"002      /991231\x00\x01\x23\x4D"
LATIN = ("--encoding", "latin1")

ORDER = """01 ORDER-REC.
    05 N PIC 9 COMP-3.
    05 ITEM OCCURS 0 TO 3 DEPENDING ON N.
       10 CODE PIC X.
       10 QTY PIC S9(3) COMP-3.
    05 FILLER PIC X VALUE "|".
    05 TAIL PIC XX."""
AS_CHILD = ("--xfd", "ITEM: SUBTABLE")
RDW = ("--format", "rdw", "--encoding", "latin1", "--dialect", "ibm")

TYPES = """01 REC.
    05 KIND PIC X.
    05 BODY PIC X(4).
    *(( XFD WHEN KIND = "H" TABLENAME=HEADS ))
    05 HEAD REDEFINES BODY.
       10 TITLE PIC X(3).
       10 FILLER PIC X VALUE "h".
    *(( XFD WHEN KIND = "D" ))
    05 DETAIL-LINE REDEFINES BODY.
       10 PRICE PIC S9(3) COMP-3.
       10 UNITS PIC S9(4) COMP."""

DB2 = """01 REC.
    05 NOTE.
       49 NOTE-LEN PIC S9(4) COMP.
       49 NOTE-TEXT PIC X(5).
    *(( XFD NULL-IF="IND < 0" ))
    05 FEE PIC S9(4) COMP.
    05 IND PIC S9(4) COMP."""


def rdw(*records):
    return containers.rdw(records, 0, "latin1")


@pytest.mark.parametrize("text", [
    ROWS,
    ROWS.encode("utf-8-sig"),
    ROWS.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    ROWS.replace("\n", "\r").encode("cp1252") + b"\x1A",
    ROWS.replace(",", ", "),
    'Sales, 2024\n\n"Sale No","BUYER",SOLD-ON,Amount,\n,,,,\n1,Zoë,3 Feb 2024,"$1,234.50",\n\n2,,19991231,(1.234)',
    "sep=;\namount;sold_on;buyer;sale_no\n1.234,50;03.02.2024;Zoë;1\n1,234-;31.12.1999 00:00;;2\n",
], ids=["plain", "mark", "utf-16", "windows", "spaced", "report", "german"])
def test_csv_as_people_save_it(t, text):
    assert t.rows(text, *LATIN) == SALES
    assert "warning" not in t.messages


def test_standard_input_and_the_defaults(t):
    assert t.write("--from", "-", input=ROWS) == SALES.replace(b"\xEB ", "ë".encode())
    assert "2 records, with format=fixed, encoding=utf-8 and dialect=gnucobol" in t.messages


@pytest.mark.parametrize("row, words", [
    ("1000,a,,0", "row 1 (line 2): column sale_no: 1000 has 4 digits"),
    ("1,a,,0.0005", "column amount: 0.0005 has 4 decimal places"),
    ("1,abcdefg,,0", "column buyer"),
    ("1,Ω,,0", "column buyer"),
    ("1,a,1949-12-31,0", "column sold_on"),
    ("1,a,2/13/24,0", "two digits"),
    ("1,a,45351,0", "is not a date"),
    ("1,1E+15,,0", "spreadsheet"),
    ("1,a,,1,5", "decimal comma"),
    ("1,a", "2 of the header's 4 cells"),
    ('1,"a,,0', "never closed"),
])
def test_what_does_not_fit_is_an_error(t, row, words):
    assert words in t.rows(HEADER + row, *LATIN)


@pytest.mark.parametrize("row, cure, record", [
    ('1,a,,"1,234"', ("--csv-decimal", "comma"), b"001a     /000000\x00\x01\x23\x4C"),
    ('1,a,,"1,234"', ("--csv-decimal", "period"), b"001a     /000000\x12\x34\x00\x0C"),
    ("1,a,01/02/2024,0", ("--date-order", "dmy"), b"001a     /240201\x00\x00\x00\x0C"),
    ("1,a,01/02/2024,0", ("--date-order", "mdy"), b"001a     /240102\x00\x00\x00\x0C"),
])
def test_what_is_ambiguous_names_its_cure(t, row, cure, record):
    message = t.rows(HEADER + row)
    assert "ambiguous" in message and " ".join(cure) in message
    assert t.rows(HEADER + row, *cure) == record


def test_columns_that_are_unknown_or_missing(t):
    assert "no column 'amont'; rename it or remove it. Did you mean amount?" in t.rows("buyer,amont\na,1\n")
    assert "add a header" in t.rows("1,a,,0\n")
    assert t.rows("buyer\n'=1+1\n") == b"000=1+1  /000000\x00\x00\x00\x0C"
    assert "warning: t.csv: it gives no value for sale_no, sold_on, amount" in t.messages


def test_a_record_gives_what_no_changed_value_sets(t):
    """An odd sign, a FILLER, an unreadable date, and text that starts with an apostrophe of its own."""
    old = "007'=A   #991399".encode("cp037") + b"\x00\x00\x50\x0F"
    rows = f"{HEADER[:-1]},_record\n7,'=A,,0.5,{old.hex()}\n8,B,,0.500,{old.hex()}\n"
    assert t.rows(rows) == old + "008B     ".encode("cp037") + old[9:]
    assert "not in latin1" in t.rows(rows, *LATIN)


def test_counts_follow_their_occurrences(t):
    t.layout(ORDER)
    assert t.rows("code_1,qty_1,code_2,qty_2,tail\na,1,b,-2,zz\n,,,,yy\n", *RDW) == rdw(
        b"\x2Fa\x00\x1Cb\x00\x2D|zz", b"\x0F|yy")
    assert "warning" not in t.messages
    assert "N does not count occurrence 2" in t.rows("n,code_2\n1,b\n")
    assert "column n: it counts what follows it, and so must be from 0 to 3" in t.rows("n,tail\n4,zz\n")


def test_child_tables_come_from_a_database(t):
    t.layout(ORDER)
    assert t.database("""CREATE TABLE any(n, tail); INSERT INTO any VALUES (2, 'zz'), (0, 'yy');
        CREATE TABLE item(_parent, _index, code, qty);
        INSERT INTO item VALUES (1, 2, 'b', -2.0), (1, 1, 'a', '1')""", *RDW, *AS_CHILD) == rdw(
        b"\x2Fa\x00\x1Cb\x00\x2D|zz", b"\x0F|yy")
    assert "N counts 2 rows of item, which has only 1" in t.database("DELETE FROM item WHERE qty < 0", *AS_CHILD)
    assert "leads to no row" in t.database("DELETE FROM any WHERE n = 2", *AS_CHILD)
    assert "child table item" in t.rows("n,tail\n1,zz\n", *AS_CHILD)


def test_a_double_is_its_shortest_decimal(t):
    assert t.database("CREATE TABLE t(amount); INSERT INTO t VALUES (0.1)").endswith(b"\x00\x00\x10\x0C")
    assert "0.30000000000000004 has 17 decimal places" in t.database("UPDATE t SET amount = 0.1 + 0.2")


def test_a_loaded_database_gives_its_file_back(t):
    data = b"".join(struct.pack("<Q", len(record)) + record.ljust(20, b"\0") for record in (SALES[20:], b"") * 2)[:-28]
    (t.path / "t.dat").write_bytes(data)
    assert run(PROGRAM, "load", "--layout", "t.cpy", "--data", "t.dat", "--into", "t.db", cwd=t.path).returncode == 0
    assert t.database("") == data


def test_record_types(t):
    t.layout(TYPES)
    assert t.rows("body,title,price,units\n,abc,,\n,,5,258\n") == b"Habch" + b"D\x00\x5C\x01\x02"
    assert t.rows("title\nabc\n", "--table", "heads") == b"Habch"
    assert "its WHEN on KIND makes it NULL" in t.rows("kind,price\nH,5\n")
    assert "shares its bytes with title" in t.rows("kind,body,title\nH,abcd,xyz\n")
    assert "column units" in t.rows("kind,price,units\nD,5,\n")


@pytest.mark.parametrize("form, pad", [("padded", b"   "), ("compact", b"")])
def test_lengths_and_indicators_follow_their_values(t, form, pad):
    t.layout(DB2)
    options = (*RDW, "--varchar", form)
    with_fee, without = b"\0\2ab" + pad + b"\0\7\0\0", b"\0\5hello\0\0\xFF\xFF"
    assert t.rows("note_text,fee\nab,7\nhello,\n", *options) == rdw(with_fee, without)
    assert "longer than NOTE-LEN says" in t.rows("note_len,note_text\n1,ab\n", *options)
    assert t.change(rdw(without), "UPDATE t SET note_text = 'ab', fee = 7", *options) == rdw(with_fee)
    assert t.change(rdw(with_fee), "UPDATE t SET fee = NULL", *options) == rdw(with_fee[:-2] + b"\xFF\xFF")


def test_gnucobol_finds_the_values_in_assembled_records(t):
    t.layout(ORDER)
    t.rows("code_1,qty_1,code_2,qty_2,tail\na,1,b,-2,zz\nc,30,,,yy\n", "--format", "varseq0")
    shown = run_cobol(t.path, """IDENTIFICATION DIVISION. PROGRAM-ID. P. ENVIRONMENT DIVISION.
        INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ASSIGN "new.dat". DATA DIVISION. FILE SECTION.
        FD F RECORD VARYING 1 TO 13 DEPENDING ON L. 01 R PIC X(13).
        WORKING-STORAGE SECTION. 01 L PIC 99. COPY "t.cpy".
        PROCEDURE DIVISION. OPEN INPUT F. PERFORM 2 TIMES READ F MOVE 3 TO N MOVE R TO ORDER-REC
        DISPLAY L " " N " " CODE(N) QTY(N) TAIL END-PERFORM. CLOSE F.""", "-free", "-fodoslide", "-fnot-reserved=CODE")
    assert shown.splitlines() == ["10 2 b-002zz", "07 1 c+030yy"]


def test_random_records_are_those_that_gnucobol_makes(t, monkeypatch):
    """With REDEFINES, SYNC, and items after a DEPENDING ON."""
    monkeypatch.setattr(generated, "LAYOUTS", 20)
    options = [f"--{key}={value}" for key, value in generated.COMPILERS["ibm"].options.items()]
    for case in generated.make_cases(t.path, "ibm"):
        (t.path / "t.cpy").write_text(case.text)
        text, values = io.StringIO(), case.values()
        csv.writer(text).writerows([values, [f"{v:f}" if isinstance(v, Decimal) else v for v in values.values()]])
        assert t.rows(text.getvalue(), "--raw", "--dialect=ibm", *LATIN, *options).startswith(case.data), case.text


ODD = [b"001Ann\0\0\0#991399\x00\x00\x50\x0F", b"002Bob   ?240229\x00\x00\x00\x0D", b"003Cy    !000000\x00\x01\x00\x0C"]


@pytest.mark.parametrize("form, pack", [("fixed", containers.fixed), ("bdw", containers.bdw)])
def test_a_change_touches_only_its_own_bytes(t, form, pack):
    def file(*records):
        return b"HEAD" + pack([b"H" * 20, *records, b"T" * 20], 20, "latin1") + b"END"

    options = (*LATIN, "--format", form, "--skip-head=4", "--skip-tail=3", "--header-records=1", "--trailer-records=1")
    same = "UPDATE t SET sale_no = sale_no, buyer = buyer, sold_on = sold_on, amount = amount"
    assert t.change(file(*ODD), same, *options) == file(*ODD)
    later = "UPDATE t AS s SET sold_on = sold_on + 1 WHERE s.sale_no < (SELECT MAX(sale_no) FROM t)"
    assert t.change(file(*ODD), later, *options) == file(ODD[0], ODD[1].replace(b"0229", b"0301"), ODD[2])
    assert t.change(file(*ODD), "DELETE FROM t WHERE buyer = 'Bob'", *options) == file(ODD[0], ODD[2])


def test_an_outright_null_clears_what_is_unreadable(t):
    assert t.change(ODD[0], "UPDATE t SET sold_on = NULL", *LATIN) == ODD[0].replace(b"991399", b"000000")


@pytest.mark.parametrize("sql, words", [
    ("UPDATE t SET amount = amount / 3", "t: row 2: column amount"),
    ("UPDATE t SET amont = 1", "did you mean amount?"),
    ("UPDATE t SET amount = 1, amount = 2", "set twice"),
    ("UPDATE t SET amount = nothing", "position 23"),
    ("SELECT 1", "expected UPDATE or DELETE"),
])
def test_a_bad_change(t, sql, words):
    assert words in t.change(SALES, sql, *LATIN)


def test_a_changed_count_moves_what_follows(t):
    t.layout(ORDER)
    one, two = b"\x1Fa\x00\x1C#zz", b"\x2Fa\x00\x1Cb\x00\x0C#zz"
    assert t.change(rdw(one), "UPDATE t SET n = 2, code_2 = 'b'", *RDW) == rdw(two)
    assert t.change(rdw(two), "UPDATE t SET n = 1", *RDW) == rdw(one)
    assert t.change(rdw(one, two), "UPDATE item SET code = 'x' WHERE _index = 2", *RDW, *AS_CHILD) == rdw(
        one, two.replace(b"b", b"x"))


def test_lines_keep_their_ends_and_their_characters(t):
    t.layout("01 R. 05 A PIC X(3). 05 B PIC X(3).")
    assert t.change(b"a\r\n\r\nb  cd \r\ne", "UPDATE t SET b = 'x'") == b"a  x\r\n\r\nb  x  \r\ne  x"
    assert t.change("äöüxyz\nabcdef\n".encode(), "UPDATE t SET b = 'é'", "--text-columns=characters") == \
        "äöüé  \nabcé  \n".encode()


def test_an_indexed_source_comes_back_sequential(t):
    data = ODD[0] + b"\n" + ODD[1] + b"\0" + ODD[2] + b"\n"
    assert t.change(data, "UPDATE t SET buyer = 'Di' WHERE _id = 3", "--format", "cisam", *LATIN) == \
        ODD[0] + ODD[2].replace(b"Cy", b"Di")
    assert "sequential" in t.messages


def test_no_input_is_written_over(t):
    t.rows(ROWS)
    for name in ("t.csv", "t.cpy"):
        done = run(PROGRAM, "write", "--layout", "t.cpy", "--from", "t.csv", "--to", name, "--replace", cwd=t.path)
        assert done.returncode == 1 and (t.path / "t.csv").read_text() == ROWS


def test_a_missing_binary_count_of_no_rows_is_zero(t):
    t.layout(ORDER.replace("9 COMP-3", "9(4) COMP"))
    script = "CREATE TABLE t(tail); INSERT INTO t VALUES ('zz'); CREATE TABLE item(_parent, _index)"
    assert t.database(script, *RDW, *AS_CHILD) == rdw(b"\0\0|zz")


def test_another_type_drops_no_bytes(t):
    t.layout(TYPES.replace("BODY PIC X(4)", "BODY PIC X(6)").replace('X VALUE "h"', "X(3)"))
    assert t.change(rdw(b"Habcdef"), "UPDATE t SET kind = 'D'", *RDW) == rdw(b"Dabcdef")
    assert t.change(rdw(b"D\0\x5C\0\1"), "UPDATE t SET kind = '?'", *RDW) == rdw(b"?\0\x5C\0\1")


def test_the_code_page_follows_the_records(t):
    assert t.rows(f"buyer,_record\nZoë,{SALES[:20].hex()}\nZoé,{SALES[:20].hex()}\n") == \
        SALES[:20] + SALES[:20].replace(b"\xEB", b"\xE9")


def test_a_short_line_of_another_type_stays_short(t):
    t.layout('01 LONG. 05 A PIC XX. 05 N PIC 99.\n*(( XFD WHEN A = "H" ))\n01 SHORT. 05 B PIC X.')
    assert t.change(b"H\nD 12\n", "UPDATE t SET a = 'X' WHERE b = 'H'") == b"X\nD 12\n"


@pytest.mark.parametrize("row, option, cure", [
    ('1,a,2024-02-03,"1,5"', ("--csv-decimal", "period"), "--csv-decimal comma"),
    ("1,a,2024-02-03,1.5", ("--csv-decimal", "comma"), "--csv-decimal period"),
    ("1,a,02/13/2024,1", ("--date-order", "dmy"), "date_order"),
])
def test_a_value_that_belies_the_stated_notation_is_refused(t, row, option, cure):
    message = t.rows(f"{HEADER}{row}\n", *option)
    assert "row 1" in message and cure in message


def test_utf16_is_refused_and_not_written_as_utf8(t):
    assert "cannot be written in UTF-16" in t.rows(ROWS, "--encoding", "UTF-16")


def test_a_copy_whose_mixed_line_ends_would_be_misread_gets_a_warning(t):
    t.layout("01 R. 05 K PIC 9. 05 NOTE PIC X(5).")
    lines, sql = b"1a\n2b\n3c\r\n4d\r\n5e\n", "DELETE FROM t WHERE k = 2"
    assert t.change(lines, sql) == b"1a\n3c\r\n4d\r\n5e\n" and "set line_end=lf" in t.messages
    assert t.change(lines, sql, "--line-end", "lf", "--strict") == b"1a\n3c\r\n4d\r\n5e\n"
    assert t.change(lines, "DELETE FROM t WHERE k = 3", "--strict") == b"1a\n2b\n4d\r\n5e\n"


def test_a_changed_line_keeps_its_bare_lf_past_the_record(t):
    t.layout("01 R. 05 K PIC 9. 05 NOTE PIC X(5).")
    assert t.change(b"1a\r\n2bbbbb\n3c\r\n", "UPDATE t SET note = 'x' WHERE k = 2", "--strict") == \
        b"1a\r\n2x    \n3c\r\n"


def test_a_stated_separator_is_obeyed_before_quoted_cells(t):
    assert t.rows("sep=~\n" + ROWS.replace(",", "~").replace("\n1~", '\n"1"~'), *LATIN) == SALES


def test_a_note_tells_of_the_first_text_beyond_ascii(t):
    t.layout("01 R. 05 BUYER PIC X(4).")
    assert t.change(b"Anna", "UPDATE t SET buyer = 'Zoë'") == b"Zo\xC3\xAB" and "set encoding" in t.messages
    assert t.change(b"Anna", "UPDATE t SET buyer = 'Zoë'", *LATIN) == b"Zo\xEB " and "set encoding" not in t.messages
