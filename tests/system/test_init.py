"""`init` pairs on evidence, and leaves the rest for the user. Each test has a small application of its own."""
import os
import re
import shutil
import struct

import containers
import pytest
from support import PROGRAM, ROOT, run

# Both layouts read both files without a fault, so that only the source can tell them apart.
PART = "01 PART-REC.\n 05 PART-NO PIC 9(4).\n 05 PART-NAME PIC X(8).\n 05 PRICE PIC 9(2)V99.\n"
STAFF = "01 STAFF-REC.\n 05 BADGE PIC 9(4).\n 05 SURNAME PIC X(8).\n 05 HOURS PIC 9(3)V9.\n"
PARTS = [b"0017BRACKET 1250", b"0023WASHER  0075", b"0048SPINDLE 9910"]
PEOPLE = [b"7001OKAFOR  0385", b"7002LINDGREN0400", b"7003MOREAU  0122"]
STUB = "01 F-REC.\n 05 F-KEY PIC 9(4).\n 05 F-REST PIC X(12).\n"
COPYBOOKS = {"cpy/A1.cpy": PART, "cpy/A2.cpy": STAFF}
FIXED = b"".join(PARTS)
EBCDIC = FIXED.decode().encode("cp037")
LINES = b"\n".join(PARTS) + b"\n"


def program(name, select="", files="", storage="", procedure=""):
    return (f"IDENTIFICATION DIVISION.\nPROGRAM-ID. {name}.\nENVIRONMENT DIVISION.\nINPUT-OUTPUT SECTION.\n"
            f"FILE-CONTROL.\n{select}\nDATA DIVISION.\nFILE SECTION.\n{files}\nWORKING-STORAGE SECTION.\n{storage}\n"
            f"PROCEDURE DIVISION.\n{procedure}\nSTOP RUN.\n")


def assigning(target, record="COPY A1.", name="P", **parts):
    return program(name, f"SELECT F ASSIGN TO {target}.", f"FD F.\n{record}", **parts)


READER = assigning("UT-S-INDD", STUB, "READER", storage="COPY A2.\nCOPY A1.", procedure="READ F\n INTO PART-REC.")


def make(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def init(folder, files, *words):
    make(folder, files)
    done = run(PROGRAM, "init", folder, *words)
    assert done.returncode == 0, done.stderr
    return (folder / "cobolsql.ini").read_text()


def sections(text):
    """The live ones: by name, their lines."""
    return {name: re.findall(r"^[^;\n].*", body, re.MULTILINE)
            for name, body in re.findall(r"^\[(.*)\]\n((?:.+\n)*)", text, re.MULTILINE)}


def query(folder, sql):
    done = run(PROGRAM, "sql", "--catalog", folder, "--output", "csv", sql)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()[1:]


def job(*lines):
    return "//J JOB\n" + "\n".join(lines) + "\n"


STEP = "//S EXEC PGM=READER"
CICS = program("ONLINE", storage="01 WS-F PIC X(8) VALUE 'PARTF  '.\nCOPY DFHAID.\n" + STAFF + PART,
               procedure="EXEC CICS READ DATASET (WS-F)\n INTO(PART-REC) END-EXEC.")
EVIDENCE = {
    "literal": ("Stock.DAT", {"p.cbl": assigning(r"'C:\APP\stock.dat'")}),
    "no extension in the program": ("stock.dat", {"p.cbl": assigning("'stock'")}),
    "no extension on the disk": ("STOCK", {"p.cbl": assigning("DISK, 'stock.dat'")}),
    "value": ("stock", {"p.cbl": assigning("WS-N", storage="77 WS-N PIC X(9) VALUE 'stock'.")}),
    "move": ("stock", {"p.cbl": assigning("WS-N", procedure="MOVE 'stock' TO WS-N.")}),
    "constant": ("stock", {"p.cbl": assigning("C-N", storage="78 C-N VALUE 'stock'.")}),
    "constant as value": ("stock", {"p.cbl": assigning("WS-N", storage=(
        "78 C-N VALUE 'stock'.\n01 C-M CONSTANT AS C-N.\n77 WS-N PIC X(9) VALUE C-M."))}),
    "moved constant": ("stock", {"p.cbl": assigning("WS-N", storage="COPY NAMES.", procedure="MOVE C-N TO WS-N."),
                                 "NAMES.cpy": "78 C-M VALUE 'other'.\n78 C-N VALUE 'stock'.\n"}),
    "buffer": ("stock", {"p.cbl": assigning("'stock'", STUB, storage="01 BUF PIC X(16).\nCOPY A1.", procedure=(
        "A. MOVE BUF TO PART-REC.\nB. READ F INTO BUF."))}),
    "string": ("stock", {"p.cbl": assigning("WS-N", procedure="STRING D '/stock' DELIMITED SIZE INTO WS-N.")}),
    "file-id": ("stock", {"p.cbl": program("P", "SELECT F ASSIGN DISK.", "FD F VALUE OF FILE-ID 'stock'.\nCOPY A1.")}),
    "script": ("stock", {"p.cbl": assigning("MAST"), "go.sh": 'export DD_MAST="$HOME/stock"\n'}),
    "second of two FDs": ("stock", {"p.cbl": program("P", "SELECT STOCK ASSIGN 'x'. SELECT G ASSIGN 'stock'.",
                                                     f"FD STOCK.\n{STAFF}FD G.\n{PART}")}),
    "beside a missing copybook": ("stock", {"p.cbl": program("P", "COPY LOST.\nSELECT G ASSIGN 'stock'.",
                                                             f"COPY LOST.\n01 X PIC X(99).\nFD G.\n{PART}")}),
    "replacing": ("stock", {"p.cbl": assigning("'stock'", "COPY A3 REPLACING ==9(4)== BY ==99V99==."),
                            "cpy/A3.cpy": PART.replace("9(4)", "9999").replace("9(2)V99", "9(4)")}),
    "moved record": ("stock", {"p.cbl": assigning("'stock'", STUB, storage="COPY A1.",
                                                  procedure="READ F. MOVE F-REC TO PART-REC.")}),
    "select and fd alone": ("stock", {"a.sl": "SELECT F ASSIGN 'stock'.", "a.fd": "FD F.\n" + PART}),
    "members without extensions": ("stock", {"src/P": assigning("'stock'", "COPY BOOK."), "lib/BOOK": PART}),
    "copybook's name": ("stock.dat", {"stock.cpy": PART}),
    "dated name": ("stock_20240131.dat", {"p.cbl": assigning("'stock'")}),
    "last qualifier cut short": ("A.B.STOCKFL1.dat", {"p.cbl": assigning("STOCKFL")}),
    "dd": ("A.STOCK.dat", {"j.jcl": job(STEP, "//INDD DD DISP=SHR,  A REMARK", "//  DSN=A.STOCK(0)")}),
    "symbol": ("A.STOCK", {"j.jcl": job("// SET Q=A", STEP, "//INDD DD DSN=&Q..STOCK")}),
    "unknown symbol": ("X.Y.STOCK", {"j.jcl": job(STEP, "//INDD DD DSN=&SYSUID..STOCK")}),
    "procedure": ("A.STOCK", {"j.jcl": job("//X EXEC RUNIT,IN=STOCK"),
                              "proc/RUNIT": f"//RUNIT PROC IN=NONE\n{STEP}\n//INDD DD DSN=A.&IN\n"}),
    "override": ("A.STOCK", {"j.jcl": job("//R PROC", STEP, "//INDD DD DSN=A.NONE", "// PEND", "//X EXEC R",
                                          "//S.INDD DD DSN=A.STOCK")}),
    "called program": ("A.STOCK", {"j.jcl": job("//S EXEC PGM=MAIN", "//INDD DD DSN=A.STOCK"),
                                   "main.cbl": program("MAIN", procedure="CALL 'READER'.")}),
    "repro": ("A.STOCK", {"j.jcl": job("//L EXEC PGM=IDCAMS", "//I DD DSN=A.STOCK", "//SYSIN DD *",
                                       " REPRO INFILE(I) -", "  ODS(A.CL1)", STEP, "//INDD DD DSN=A.CL1")}),
    "moved, then written": ("stock", {"p.cbl": assigning("'stock'", STUB, storage="COPY A1.", procedure=(
        "MOVE SPACES TO F-REC. MOVE PART-REC TO F-REC. WRITE F-REC."))}),
    "read, moved and written": ("stock", {"p.cbl": assigning("'stock'", STUB, storage="COPY A1.", procedure=(
        "READ G INTO PART-REC. MOVE PART-REC TO F-REC. WRITE F-REC."))}),
    "moved from a copied stub": ("stock", {"cpy/S.cpy": STUB, "p.cbl": assigning(
        "'stock'", "COPY S.", storage="COPY A1.", procedure="READ F. MOVE F-REC TO PART-REC.")}),
    "folder": ("stock", {"p.cbl": assigning(r"'C:\DATA\stock'"), "data/q.cbl": assigning("'../hr/stock'", STAFF)}),
    "temporary data set": ("A.STOCK", {
        "j.jcl": job("//C EXEC PGM=IEBGENER", "//SYSUT1 DD DSN=A.STOCK", "//SYSUT2 DD DSN=&&T", STEP,
                     "//INDD DD DSN=&&T"),
        "k.jcl": job("//S EXEC PGM=Q", "//INDD DD DSN=&&T"), "q.cbl": assigning("INDD", STAFF, "Q")}),
    "reference": ("A.STOCK", {"j.jcl": job("//C EXEC PGM=LOST", "//O DD DSN=A.STOCK", STEP, "//INDD DD DSN=*.C.O")}),
    "cics, by a move": ("A.STOCK", {"online.cbl": CICS.replace(" VALUE 'PARTF  '", "").replace(
        "EXEC", "MOVE 'PARTF' TO WS-F.\nEXEC", 1), "a.csd": " DEFINE FILE(PARTF) DSNAME(A.STOCK)\n"}),
    "cics": ("A.STOCK", {"online.cbl": CICS, "a.csd": " DEFINE FILE(PARTF) GROUP(G)\n   DSNAME(A.STOCK)\n"}),
}


@pytest.mark.parametrize("kind", EVIDENCE)
def test_a_kind_of_evidence_leads_to_the_right_record(tmp_path, kind):
    name, files = EVIDENCE[kind]
    text = init(tmp_path, {**COPYBOOKS, "reader.cbl": READER, **files, f"data/{name}": FIXED})
    table, = sections(text)
    assert f"\n[{table}]" in re.search(r"; Evidence: .+\n.*", text)[0]
    assert query(tmp_path, f"SELECT part_name, price FROM {table} WHERE part_no = 17") == ["BRACKET,12.50"]


SORT = ["//T EXEC PGM=SORT", "//SORTIN DD DSN=A.STOCK", "//SORTOUT DD DSN=A.NEW", "//SYSIN DD *", " SORT FIELDS=COPY"]
NO_EVIDENCE = {
    "only the length": {"A.STOCK": FIXED},
    "a comment": {"A.STOCK": FIXED, "j.jcl": job(STEP, "//*INDD DD DSN=A.STOCK")},
    "another program's DD": {"A.STOCK": FIXED, "j.jcl": job("//S EXEC PGM=LOST", "//INDD DD DSN=A.STOCK")},
    "another data set": {"A.OLD.STOCK": FIXED, "j.jcl": job(STEP, "//INDD DD DSN=A.NEW.STOCK")},
    "a variable that names two files": {"A.STOCK": FIXED, "a.csd": " DEFINE FILE(PARTF) DSNAME(A.STOCK)\n",
                                        "online.cbl": CICS.replace("EXEC", "MOVE 'OTHER' TO WS-F.\nEXEC", 1)},
    "a sort that rebuilds": {"A.STOCK": FIXED, "j.jcl": job(*SORT, " OUTREC BUILD=(5,12,1,4)", STEP,
                                                            "//INDD DD DSN=A.NEW")},
}


@pytest.mark.parametrize("kind", NO_EVIDENCE)
def test_a_file_that_only_fits_has_no_layout(tmp_path, kind):
    text = init(tmp_path, {**COPYBOOKS, "reader.cbl": READER, **NO_EVIDENCE[kind]})
    assert sections(text) == {}
    assert re.search(r"^; No layout: A\..*STOCK$", text, re.MULTILINE)
    assert "; No data: INDD in cpy/A1.cpy\n" in text


TYPES = ["01 HEAD-REC.\n 05 H-TYPE PIC X VALUE 'H'.\n 05 RUN-NO PIC 9(4).\n 05 FILLER PIC X(12).\n",
         PART.replace("\n", "\n 05 D-TYPE PIC X VALUE 'D'.\n", 1)]


@pytest.mark.parametrize("books", [TYPES, ["".join(TYPES), "01 SPARE PIC X.\n"]], ids=["two copybooks", "one"])
@pytest.mark.parametrize("procedure", ["READ F INTO HEAD-REC. READ F. MOVE F-REC TO PART-REC.",
                                       "WRITE F-REC FROM HEAD-REC. WRITE F-REC FROM PART-REC."], ids=["read", "write"])
def test_each_record_that_passes_through_a_stub_is_a_type(tmp_path, books, procedure):
    init(tmp_path, {"p.cbl": assigning("'x'", "01 F-REC PIC X(17).", storage="COPY B1.\nCOPY B2.", procedure=procedure),
                    "B1.cpy": books[0], "B2.cpy": books[1], "x": b"D".join([b"H0042".ljust(17), *PARTS])})
    assert query(tmp_path, "SELECT SUM(price), MAX(run_no) FROM x_d, x_head") == ["112.35,42"]


def test_a_stub_that_serves_two_files_in_turn_leaves_them_in_doubt(tmp_path):
    steps = "MOVE 'xx' TO N. READ F INTO PART-REC.\nMOVE 'yy' TO N. READ F INTO STAFF-REC."
    text = init(tmp_path, {**COPYBOOKS, "xx": FIXED, "yy": b"".join(PEOPLE), "p.cbl": assigning(
        "N", "01 F-REC PIC X(16).", storage="COPY A1.\nCOPY A2.", procedure=steps)})
    assert sections(text) == {} and text.count("Doubtful") == 2


@pytest.mark.parametrize("steps, paired", [
    ("MOVE 'xx' TO N OPEN INPUT F READ G.\nMOVE 'yy' TO N. OPEN I-O G.", {"xx": "A1", "yy": "A2"}),
    ("MOVE 'xx' TO N OPEN INPUT F. CLOSE F. OPEN INPUT G.", {}),
    ("MOVE 'xx' TO N OPEN INPUT F G.", {}),
    ("MOVE 'yy' TO N OPEN INPUT G.\nIF WANTED MOVE 'xx' TO N. OPEN INPUT F.", {"xx": "A1"})],
    ids=["plain", "kept name", "both at once", "conditional"])
def test_files_that_share_a_variable_are_told_apart_by_the_move_before_each_open(tmp_path, steps, paired):
    text = init(tmp_path, {**COPYBOOKS, "xx": FIXED, "yy": b"".join(PEOPLE), "p.cbl": program(
        "P", "SELECT F ASSIGN N. SELECT G ASSIGN N.", "FD F.\nCOPY A1.\nFD G.\nCOPY A2.", procedure=steps)})
    assert dict(re.findall(r"^data = (.*)\nlayout = cpy/(..)", text, re.MULTILINE)) == paired


@pytest.mark.parametrize("steps", ["MOVE BUF TO PART-REC. READ G INTO BUF.", "MOVE BUF TO PART-REC (5:12).",
                                   "MOVE OTHER-REC TO BUF. MOVE BUF TO PART-REC."], ids=["shared", "part", "refilled"])
def test_a_buffer_with_other_uses_leads_to_no_record(tmp_path, steps):
    assert sections(init(tmp_path, {**COPYBOOKS, "xx": FIXED, "p.cbl": assigning(
        "'xx'", "01 F-REC PIC X(16).", storage="01 BUF PIC X(16).\nCOPY A1.",
        procedure="READ F INTO BUF. " + steps)})) == {}


def test_a_short_copybook_does_not_yield_to_the_record_that_it_is_moved_to(tmp_path):
    text = init(tmp_path, {"S.cpy": "FD F.\n" + STUB, "xx": FIXED, "p.cbl": program(
        "P", "SELECT F ASSIGN 'xx'.", "COPY S.", STUB.replace("F-", "OUT-"), "READ F. MOVE F-REC TO OUT-REC.")})
    assert "layout = S.cpy" in sections(text)["xx"]


def test_a_blank_in_a_name_stands_for_a_number_if_the_header_agrees(tmp_path):
    text = init(tmp_path, {"p.cbl": assigning("N", PART, storage="77 N PIC X(20) VALUE '000000.DAT'."),
                           "202401.DAT": containers.microfocus(PARTS, 16, "ascii"), "202402.DAT": b"".join(PEOPLE),
                           "202403.DAT": containers.microfocus(PARTS, 20, "ascii")})
    assert re.findall(r"^data = (.*)", text, re.MULTILINE) == ["202401.DAT"]


def test_the_evidence_names_a_rival_that_lost_only_by_a_tie_break(tmp_path):
    text = init(tmp_path, {"a/p.cbl": assigning("'x'", PART), "a/x": FIXED, "b/q.cbl": assigning("'x'", STAFF),
                           "r.cbl": assigning("'y'", PART), "s.cbl": assigning("'y'", PART), "y": FIXED})
    assert re.search(r"; Evidence: p.cbl .*; F in b/q.cbl .*fits too.*\n\[x\]", text) and text.count("fits too") == 1


def test_an_extension_may_tell_two_files_apart(tmp_path):
    text = init(tmp_path, {"p.cbl": assigning("'x.mst'", PART), "q.cbl": assigning("'x.hrs'", STAFF),
                           "r.cbl": assigning("'y.mst'", PART), "x.mst": FIXED, "x.hrs": b"".join(PEOPLE),
                           "y.trn": b"".join(PEOPLE[1:])})
    assert set(sections(text)) == {"x", "x_mst"} and "y.trn" in text


def test_the_applications_configuration_file_gives_the_base_of_its_dates(tmp_path):
    init(tmp_path, {"p.cbl": assigning("'x'", "01 R.\n 05 N PIC 9.\n$XFD DATE=JJJJJ\n 05 SOLD PIC 9(5).\n"),
                    "x": b"100001200032", "etc/cblconfig": "FILE_PREFIX .\n4GL_JULIAN_BASE_DATE 19991231\n"})
    assert query(tmp_path, "SELECT sold FROM x") == ["2000-01-01", "2000-02-01"]


def test_rivals_are_commented_out_and_the_first_can_be_taken(tmp_path):
    text = init(tmp_path, {**COPYBOOKS, "p.cbl": assigning("'x.dat'"), "q.cbl": assigning("'x.dat'", "COPY A2."),
                           "x.dat": FIXED})
    assert sections(text) == {}
    assert "; layout = cpy/A1.cpy\n" in text and "; ; layout = cpy/A2.cpy\n" in text
    taken = re.sub(r"^; (?!Written)", "", text, flags=re.MULTILINE)
    assert init(tmp_path, {"cobolsql.ini": taken}) == taken
    assert query(tmp_path, "SELECT SUM(price) FROM x") == ["112.35"]


def test_two_copies_of_a_copybook_that_differ_are_rivals(tmp_path):
    files = {"old/A1.cpy": PART.replace("9(2)V99", "9(3)V9"), "new/A1.cpy": PART, "p.cbl": assigning("'x'"), "x": FIXED}
    assert sections(init(tmp_path, files)) == {}


def test_a_damaged_value_does_not_favour_a_stub(tmp_path):
    init(tmp_path, {"p.cbl": assigning("'x'", PART), "q.cbl": assigning("'x'", STUB), "r.cbl": assigning("'x'", STUB),
                    "x": FIXED * 3 + b"0099DAMAGED ?!?!"})
    assert query(tmp_path, "SELECT COUNT(price) FROM x") == ["9"]


def test_each_folder_keeps_to_its_own_program(tmp_path):
    init(tmp_path, {"a/p.cbl": assigning("'in.dat'", PART), "a/in.dat": FIXED,
                    "b/p.cbl": assigning("'in.dat'", STAFF), "b/in.dat": b"".join(PEOPLE)})
    assert query(tmp_path, "SELECT MAX(price), MAX(hours) FROM in_file, in_file_b") == ["99.10,40.0"]


@pytest.mark.parametrize("data", [FIXED + b"12345", b"ABCDEFGHIJKLMNOP" * 3, containers.microfocus(PARTS, 20, "ascii")],
                         ids=["size", "values", "header"])
def test_the_data_refutes_a_layout(tmp_path, data):
    text = init(tmp_path, {"p.cbl": assigning("'x.dat'", PART), "x.dat": data})
    assert sections(text) == {} and "; [x]\n" in text and "Doubt: " in text


def test_a_twin_in_another_code_page_has_the_same_layout(tmp_path):
    text = init(tmp_path, {**COPYBOOKS, "p.cbl": assigning("'host'"), "host": EBCDIC, "copy.txt": LINES,
                           "other.txt": LINES.replace(b"9910", b"9911")})
    assert set(sections(text)) == {"host", "copy"}
    assert "; No layout: other.txt\n" in text


def test_what_is_no_data_is_passed_over(tmp_path):
    printer = program("R", "SELECT L ASSIGN 'list.txt'.", "FD L.\n" + PART, procedure="WRITE PART-REC AFTER 1.")
    text = init(tmp_path, {
        "p.cbl": assigning("'stock'", PART), "r.cbl": printer, "list.txt": LINES, "lock/stock": b"",
        "stock": containers.vision(PARTS, 16, "ascii"), "stock.vix": bytes.fromhex("10121418").ljust(512, b"\0"),
        "stock.acu": FIXED, "bin/stock": b"\x7fELF" + bytes(60), "notes.txt": "Some\nwords of prose.\n\nMore.\n",
        "screen.cpy": "01 S.\n 05 A PIC X(9).\n 05 B PIC X(70).\n", "screen.pl1": "/* A\n   comment, no more */\n"})
    assert set(sections(text)) == {"stock"} and "No layout" not in text and "Doubt" not in text


@pytest.mark.parametrize("keys, line", [("4 0", "xfd = PART-NO: KEY"), ("12 0", "xfd = PART-NO: KEY; PART-NAME: KEY"),
                                        ("4 1", "; KEYS(4 1) of A.STOCK is left out: it does not match whole columns")])
def test_a_clusters_key_must_match_whole_fields(tmp_path, keys, line):
    define = job("//D EXEC PGM=IDCAMS", "//SYSIN DD *", " DEFINE CLUSTER (NAME(A.STOCK) -", f"  KEYS({keys}))",
                 STEP, "//INDD DD DSN=A.STOCK")
    assert f"\n{line}\n" in init(tmp_path, {**COPYBOOKS, "reader.cbl": READER, "j.jcl": define, "A.STOCK": EBCDIC})


def test_one_fd_of_several_keeps_all_its_tables(tmp_path):
    typed = "01 R.\n 05 N PIC 9.\n$XFD SUBTABLE\n 05 SIZES PIC 9 OCCURS 2.\n"
    init(tmp_path, {"p.cbl": program("P", "SELECT F ASSIGN 'a'. SELECT G ASSIGN 'b'.", f"FD F.\n{PART}FD G.\n{typed}"),
                    "b": b"123456"})
    assert "record_name = G" in (tmp_path / "cobolsql.ini").read_text()
    assert "sizes" in run(PROGRAM, "check", "--catalog", tmp_path).stdout.split("b: 2 rows")[1].split("4 rows")[0]


def test_a_record_name_that_the_layout_lacks_is_refused(tmp_path):
    make(tmp_path, {"a.cpy": PART + STAFF, "a.dat": FIXED})
    words = ["query", "--layout", tmp_path / "a.cpy", "--data", tmp_path / "a.dat", "SELECT MAX(hours) FROM a"]
    assert "991.0" in run(PROGRAM, *words, "--record-name", "staff_rec").stdout
    assert "no FD and no 01 record called NONE" in run(PROGRAM, *words, "--record-name", "NONE").stderr


def test_another_run_adds_new_files_and_keeps_every_edit(tmp_path):
    text = init(tmp_path, {"p.cbl": assigning("'a.dat'", PART), "q.cbl": assigning("'late.dat'", PART),
                           **{f"{folder}/a.dat": FIXED for folder in "wxyz"}, "lone.dat": b"".join(PEOPLE)})
    assert "No layout: lone.dat" in text and "No data: late.dat" in text
    assert init(tmp_path, {}) == text
    edited = (text.replace("[a]", "[mine]\nyear_window = 1930").replace("x/a.dat", "./x/a.d?t")
              .replace("[a_y]\ndata = y/a.dat\nlayout = p.cbl\nrecord_name", "#[a_y]\n# data=y/a.dat\n#record_name")
              + "; my own last line")
    again = init(tmp_path, {"cobolsql.ini": edited, "lone.cpy": STAFF, "late.dat": FIXED, "v/y/a.dat": FIXED})
    assert again.startswith(re.sub(r"; No (layout|data): .*\n", "", edited) + "\n")
    assert set(sections(again)) == {"mine", "a_x", "a_z", "lone", "late", "a"}


def test_the_catalog_may_be_elsewhere_and_moves_with_its_files(tmp_path):
    make(tmp_path / "a", {"src/p.cbl": assigning("'x'", "01 R.\nCOPY BODY.\n05 PRICE PIC 99V99."), "d/x": FIXED,
                          "lib/BODY.cpy": "05 REST PIC X(12)."})
    done = run(PROGRAM, *"init src d lib d/../src --into out/a/b/ --encoding latin1".split(), cwd=tmp_path / "a")
    assert (done.returncode, done.stderr) == (0, "")
    (tmp_path / "a").rename(tmp_path / "b")
    assert {"data = ../../../d/x", "copy_path = ../../../lib", "encoding = latin1"} < set(
        sections((tmp_path / "b/out/a/b/cobolsql.ini").read_text())["x"])
    assert query(tmp_path / "b/out/a/b", "SELECT SUM(price) FROM x") == ["112.35"]


def test_no_link_is_followed_out_and_nothing_is_run(tmp_path):
    app = tmp_path / "app"
    make(tmp_path, {"out/x": FIXED, "out/A1.cpy": "SECRET"})
    make(app, {"p.cbl": assigning("'x'", PART), "q.cbl": assigning("'y'"), "y": FIXED, "z": FIXED,
               "r.cbl": assigning("'z'", "COPY '../out/A1.cpy'."), "go.sh": "#!/bin/sh\ntouch ran\n"})
    for link, target in {"x": "../out/x", "folder": "../out", "A1.cpy": "../out/A1.cpy", "loop": "."}.items():
        (app / link).symlink_to(target)
    os.mkfifo(app / "pipe")
    done = run(PROGRAM, "init", cwd=app)
    assert done.stderr.count("this link leads out") == 3
    text = (app / "cobolsql.ini").read_text()
    assert sections(text) == {} and text.count("leads out") == 2 and "SECRET" not in text
    assert not (app / "ran").exists()
    (app / "cobolsql.ini").unlink()
    (app / "cobolsql.ini").symlink_to("../out/x")
    assert "this is a link" in run(PROGRAM, "init", app).stderr
    assert (tmp_path / "out/x").read_bytes() == FIXED


def test_odd_names_cannot_add_lines(tmp_path):
    plain = [" a ; b", "#c\"'", "[d]*", "é=\\e"]
    odd = ["f\n[evil]\ndata = x", "g\r[evil]", "h\udcff", "i\u00a0"]
    text = init(tmp_path, {"p\n[evil]\n.cbl": assigning("'x'"), "cpy/A1.cpy": PART,
                           **{f"{folder}/x": FIXED for folder in plain + odd}})
    assert len(sections(text)) == len(plain) and text.count("; Odd name: ") == len(odd)
    assert query(tmp_path, "SELECT COUNT(*) FROM " + ", ".join(sections(text))) == [str(3 ** len(plain))]
    assert init(tmp_path, {}) == text


def test_sources_that_loop_or_are_damaged_do_no_harm(tmp_path):
    init(tmp_path, {"p.cbl": assigning("'x'", "COPY A. " * 50), "A.cpy": "COPY B. " * 50, "B.cpy": "COPY A. 01 R PIC",
                    "q.cbl": "FD. SELECT ASSIGN READ 'open", "r.cbl": struct.pack("256B", *range(256)), "x": FIXED,
                    "J.jcl": job("//A EXEC K", "// SET A=&A&A,B='", "//. DD DSN=(,"), "K.jcl": "//K EXEC J\n" * 50,
                    "a.csd": "DEFINE CLUSTER KEYS(1 2)\nREPRO\nDEFINE FILE("})


def test_strict_and_an_empty_folder_write_nothing(tmp_path):
    assert run(PROGRAM, "init", tmp_path).returncode == 1
    make(tmp_path, {"x.dat": FIXED})
    assert run(PROGRAM, "init", tmp_path, "--strict", "--into", tmp_path / "new/a/b").returncode == 3
    assert [path.name for path in tmp_path.iterdir()] == ["x.dat"]


def test_the_tutorials_application_compiles_and_gives_no_warning(tmp_path):
    shutil.copytree(ROOT / "sql" / "billing", tmp_path, dirs_exist_ok=True)
    assert run("cobc", "-fsyntax-only", "UNPAID.cbl", cwd=tmp_path).returncode == 0
    assert run(PROGRAM, "init", "--strict", cwd=tmp_path).returncode == 0
