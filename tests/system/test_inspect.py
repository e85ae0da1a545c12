"""inspect, and describe with a layout alone."""
import re
import struct

import pytest
from support import PROGRAM, run, write_sample

PLAIN = """
       01 R.
          05 NAME PIC X(6).
          05 CODE-NO REDEFINES NAME PIC 9(6).
          05 FILLER PIC XX.
          05 AMOUNT PIC S9(3)V99 COMP-3.
"""
VARYING = """
       01 R.
          05 N PIC 9.
          05 ITEM OCCURS 0 TO 3 DEPENDING ON N.
             10 SKU PIC XX.
          05 TAIL PIC X(4).
"""
TYPED = """
       01 R.
          05 KIND PIC X.
          05 D.
             10 PRICE PIC 9(4).
          05 T REDEFINES D.
             10 NOTE PIC X(4).
"""
EBCDIC = "MÜLLER--".encode("cp273") + b"\x12\x34\x5d"


def inspect(folder, layout, data, *words):
    paths = write_sample(folder, layout, data)
    return run(PROGRAM, "inspect", "--layout", paths["layout"], "--data", paths["data"], *words)


def rows(done):
    """The lines that start with an offset, in words."""
    return [line.split() for line in done.stdout.split("The first bytes")[0].splitlines() if re.match(r" +\d+  ", line)]


def test_every_byte_of_a_record_is_shown(tmp_path):
    done = inspect(tmp_path, PLAIN, b"ABCDEF--\x00\x00\x1c" + b"A\x1b[2J\x07--\x1a\x00\x0c", "--record", "2")
    assert done.returncode == 0
    assert [row[:2] for row in rows(done)] == [["0", "NAME"], ["6", "FILLER"], ["8", "AMOUNT"], ["0", "CODE-NO"]]
    assert re.search(r"411B5B324A07 +A\\x1B\[2J\\x07 .*control", done.stdout)
    assert re.search("1A000C +UNREADABLE: a digit is not valid", done.stdout)
    assert done.stdout.count("UNREADABLE") == 1  # the redefinition is no fault
    assert not re.search("[\x00-\x09\x0b-\x1f]", done.stdout + done.stderr)


@pytest.mark.parametrize("options", [[], ["--xfd", "ITEM: SUBTABLE"]])
def test_offsets_follow_depending_on(tmp_path, options):
    data = b"".join(struct.pack(">HH", len(r) + 4, 0) + r for r in [b"2AABBLAST", b"7AALAST", *[b"0LAST"] * 20])
    done = inspect(tmp_path, VARYING, data, *options)
    assert [(row[0], row[-1]) for row in rows(done)] == [("0", "2"), ("1", "AA"), ("3", "BB"), ("5", "LAST")]
    done = inspect(tmp_path, VARYING, data, "--record=2", *options)
    assert rows(done)[0][:2] == ["0", "N"] and "count N is no number from 0 to 3" in done.stdout
    assert re.search(r"\? +TAIL", done.stdout)


def test_only_the_fields_of_the_records_type_are_shown(tmp_path):
    xfd = 'D: WHEN KIND = "D" TABLENAME=DETAIL; T: WHEN KIND = "T" TABLENAME=TRAILER'
    done = inspect(tmp_path, TYPED, "D0012\nTDONE\n", "--xfd", xfd, "--record", "2")
    assert [row[1] for row in rows(done)] == ["KIND", "NOTE"] and "trailer" in done.stdout


def test_a_refused_file(tmp_path):
    done = inspect(tmp_path, PLAIN, EBCDIC * 9 + b"\xc1")
    assert done.returncode == 0 and "not a multiple" in done.stderr
    assert rows(done)[2][-2:] == ["12345D", "-123.45"]
    assert re.search("cp273 +M Ü L L E R", done.stdout)
    assert re.search(r"-\nfixed +cp037 +9 +11 +0 .*\n(.*\n)*rdw +0 .*length word", done.stdout)
    (tmp_path / "cobolsql.ini").write_text("[a]\nlayout = sample.cpy\ndata = sample.dat\n[b]\nlayout = none\n")
    assert "`cobolsql inspect`" in run(PROGRAM, "check", cwd=tmp_path).stderr
    assert "-123.45" in run(PROGRAM, "inspect", "--table", "a", "--record", "9", cwd=tmp_path).stdout


@pytest.mark.parametrize("data, shown", [(b"", "empty"), (EBCDIC[:9], "ends within"),
                                         (b"PK\x03\x04" + bytes(60), "P K")])
def test_a_file_without_a_whole_record(tmp_path, data, shown):
    done = inspect(tmp_path, PLAIN, data, *(["--format=fixed"] if len(data) == 9 else []))
    assert done.returncode == 0 and shown in done.stdout


@pytest.mark.parametrize("number, complaint", [("3", "the last is 2"), ("0", "from 1"), ("x", "from 1")])
def test_a_record_that_is_not_there(tmp_path, number, complaint):
    done = inspect(tmp_path, PLAIN, EBCDIC * 2, "--record", number)
    assert done.returncode != 0 and complaint in done.stderr


def test_describe_takes_a_layout_alone(tmp_path):
    done = run(PROGRAM, "describe", "--layout", write_sample(tmp_path, PLAIN, "")["layout"])
    assert (done.returncode, done.stderr) == (0, "")
    assert re.search(r"amount +AMOUNT +8 +3", done.stdout) and "11 bytes" in done.stdout


def test_a_record_types_table_starts_at_its_own_first_record(tmp_path):
    xfd = 'D: WHEN KIND = "D"; T: WHEN KIND = "T" TABLENAME=notes'
    done = inspect(tmp_path, TYPED, b"D0012\nD0034\nTlate\n", "--xfd", xfd, "--table", "notes")
    assert "record    3," in done.stdout and rows(done)[1][-1] == "late"
