"""The command `export`: what it reads, the files that it leaves, and a workbook's XML as ECMA-376 has it.

Real readers are in tests/postgres, tests/clients and tests/arrow.
"""
import json
import os
import re
import resource
import signal
import subprocess
import time
import zipfile
from xml.etree import ElementTree

import pytest
from export_samples import export, write_sales
from support import PROGRAM, run

ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i, 'some text' AS t FROM n"
FORMATS = ["csv", "jsonl", "parquet", "sql", "xlsx"]


@pytest.fixture
def sales(tmp_path, monkeypatch):
    """The catalog is the folder `in`, and the working folder is empty."""
    for name in ("in", "out"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "out")
    return write_sales(tmp_path / "in")


def read(path):
    with open(path) as file:
        return file.read()


def test_text_formats(sales):
    sql = "SELECT shop, '=' || town AS t, part, NULLIF(shop, 1) AS n FROM sales JOIN part USING (shop) WHERE _index = 1"
    assert export(*sales, "--to", "a.CSV", sql).stdout == "a: 2 rows\n"
    assert read("a.CSV") == "shop,t,part,n\n1,'=a,1.1,\n2,'=a,2.1,2\n"
    export(*sales, "--to", "a.txt", "--as", "csv", "--raw", sql)
    assert read("a.txt") == read("a.CSV").replace("'", "")
    export(*sales, "--to", "a.jsonl", "--table", "SALES")
    assert list(map(json.loads, read("a.jsonl").splitlines())) == [{"shop": 1, "town": "a"}, {"shop": 2, "town": "a"}]


def test_a_folder_gets_a_file_for_each_table_or_none(sales):
    run(PROGRAM, "load", *sales, "--into", "../s.db")
    export("--database", "../s.db", "--to", "lake", "--as", "csv")
    assert sorted(os.listdir("lake")) == ["part.csv", "sales.csv"]
    os.remove("lake/sales.csv")
    assert "part.csv already exists" in export(*sales, "--to", "lake", "--as", "csv", status=1).stderr
    assert os.listdir("lake") == ["part.csv"]
    write_sales(sales[1], "01a1112\n02a21?2\n")
    export(*sales, "--to", "pond", "--as", "csv", "--on-invalid", "error", status=1)
    assert "unreadable" in export(*sales, "--to", "pond", "--as", "csv", "--strict", status=3).stderr
    assert os.listdir() == ["lake"]


def test_a_file_that_the_catalog_leaves_out_is_a_warning_only_for_the_whole(sales):
    (sales[1] / "cobolsql.ini").unlink()
    (sales[1] / "stray.dat").write_text("x")
    assert export(*sales, "--to", "a.sql", "--strict", status=3).stderr.count("stray.dat is left out") == 1
    export(*sales, "--to", "a.sql", "--strict", "--table", "sales")


def test_a_parent_without_a_key_brings_its_id(sales):
    (sales[1] / "sales.cpy").write_text("01 R. 05 SHOP PIC 99. 05 TOWN PIC X.\n$XFD SUBTABLE\n05 PART PIC 99 OCCURS 2.")
    export(*sales, "--to", ".", "--as", "csv")
    assert read("sales.csv") == "shop,town,_id\n1,a,1\n2,a,2\n"
    done = export("--layout", sales[1] / "sales.cpy", "--data", sales[1] / "sales.dat", "--to", "base.csv")
    assert read("base.csv") == "shop,town\n1,a\n2,a\n" and "only the base table sales" in done.stderr


@pytest.mark.parametrize("words, status, message", [
    (["--to", "a.csv"], 1, "holds one table, but there are 2; give --table"),
    (["--to", "a.xls"], 1, "the name tells no format"),
    (["--to", "-", "--as", "csv"], 1, "writes only files"),
    (["--to", "a", "--as", "xls"], 2, "--as takes"),
    (["--to", "a.csv", "--table", "sale"], 1, "no such table: sale; did you mean sales?"),
    (["--to", "a.csv", "--table", "sales", "SELECT 1"], 2, "not both"),
    (["--to", "a.csv", "SELECT shop FROM sales WHERE shop = ?"], 1, "has a parameter"),
    (["--to", "none/a.sql"], 1, "none/a.sql: cannot create"),
    (["--to", "a.sql", "SELECT CAST(x'610062' AS VARCHAR) AS t"], 1, "row 1, column t: the text has a NUL"),
    (["--to", "a.xlsx", "SELECT REPEAT('a', 32768) AS t"], 1, "row 1, column t: the text takes 32768"),
    (["--to", "a.sql", "SELECT " + "1, " * 1600 + "1"], 1, "has 1601 columns, but PostgreSQL allows 1600"),
], ids=range(11))
def test_a_refusal_leaves_nothing(sales, words, status, message):
    assert message in export(*sales, *words, status=status).stderr
    assert os.listdir() == []


def test_only_replace_replaces_and_it_keeps_the_mode_and_the_link(sales):
    os.close(os.open("private", os.O_CREAT, 0o640))
    os.symlink("private", "a.csv")
    assert "give --replace" in export(*sales, "--to", "a.csv", "SELECT 1 AS n", status=1).stderr
    export(*sales, "--to", "a.csv", "--replace", "SELECT 1 / (shop - 2) FROM sales", status=1)
    assert read("private") == ""
    export(*sales, "--to", "a.csv", "--replace", "SELECT 1 AS n")
    assert (read("private"), os.stat("private").st_mode & 0o777, os.path.islink("a.csv")) == ("n\n1\n", 0o640, True)
    os.mkfifo("pipe.csv")
    assert "a pipe" in export(*sales, "--to", "pipe.csv", "--replace", "SELECT 1", status=1).stderr


@pytest.mark.parametrize("name", ["sales.dat", "sales.idx", "sales.cpy", "copied.cpy", "cobolsql.ini", "views.sql",
                                  "broken2.dat", "s.db"])
def test_an_input_is_never_replaced(sales, name):
    folder = sales[1]
    for extra in ("sales.idx", "views.sql", "broken2.dat"):
        (folder / extra).write_text("")
    (folder / "copied.cpy").write_text(read(folder / "sales.cpy"))
    (folder / "sales.cpy").write_text("       COPY copied.\n")
    if name == "s.db":
        run(PROGRAM, "load", *sales, "--into", folder / name)
        sales = ["--database", folder / name]
    (folder / "cobolsql.ini").write_text("[sales]\n[broken]\nlayout = none.cpy\ndata = broken?.dat\n")
    before = (folder / name).read_bytes()
    (os.link if len(name) % 2 else os.symlink)(folder / name, "a.csv")
    assert "overwrite the input" in export(*sales, "--to", "a.csv", "--replace", "SELECT 1", status=1).stderr
    assert (folder / name).read_bytes() == before


def with_room_for(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


@pytest.mark.parametrize("ending", FORMATS)
def test_a_full_disk_leaves_nothing(sales, ending):
    done = export(*sales, "--to", f"a.{ending}", ENDLESS + " LIMIT 3000", status=1, **with_room_for(2000))
    assert f"a.{ending}: cannot" in done.stderr and os.listdir() == []


def test_a_workbook_that_the_library_cut_short_is_not_kept(sales):
    """There is room for the rows and for the zip file, but not for the sheet that is put together between them."""
    export(*sales, "--to", "../a.xlsx", ENDLESS + " LIMIT 500")
    size = zipfile.ZipFile("../a.xlsx").getinfo("xl/worksheets/sheet1.xml").file_size
    done = export(*sales, "--to", "a.xlsx", ENDLESS + " LIMIT 500", status=1, **with_room_for(size - 1))
    assert "cut short" in done.stderr and os.listdir() == []


@pytest.mark.parametrize("ending, stop", [("sql", signal.SIGINT), ("xlsx", signal.SIGTERM)])
def test_an_interrupt_leaves_nothing(sales, ending, stop):
    with subprocess.Popen([PROGRAM, "export", *sales, "--to", f"a.{ending}", ENDLESS], stderr=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        while not os.listdir() and process.poll() is None:
            time.sleep(0.002)
        process.send_signal(stop)
        assert b"interrupted" in process.stderr.read()
    assert process.returncode == 1 and os.listdir() == []


def test_a_warning_that_nobody_reads_strands_no_draft(sales):
    reader, writer = os.pipe()
    os.close(reader)
    subprocess.run([PROGRAM, "export", *sales, "--to", "a.xlsx", "SELECT DATE '1800-01-01'"], stderr=writer)
    os.close(writer)
    assert os.listdir() == ["a.xlsx"]


def part_of(path, name):
    return ElementTree.fromstring(re.sub(b' xmlns="[^"]*"', b"", zipfile.ZipFile(path).read(f"xl/{name}.xml")))


def sheet_names(path):
    return [sheet.get("name") for sheet in part_of(path, "workbook").iter("sheet")]


def test_a_workbooks_cells(sales):
    """In the 1900 date system, day 61 is 1900-03-01 and day 2958465 is 9999-12-31."""
    cells = {
        "'=1+1'": ("=1+1", "@"), "'007'": ("007", "@"), "'_x0041_'": ("_x005F_x0041_", "@"),
        "12.50": (12.5, "0.00"), "999999999999999": (999999999999999, "0"), "DATE '1900-03-01'": (61, "yyyy-mm-dd"),
        "TIMESTAMP '9999-12-31 18:00:00'": (2958465.75, "yyyy-mm-dd hh:mm:ss"),
        "TIME '06:00:00.000000'": (0.25, "hh:mm:ss.000"),
    }
    misfits = {"9999999999999999": "9999999999999999", "DATE '1900-02-28'": "1900-02-28",
               "TIME '06:00:00.0001'": "06:00:00.0001", "'a\1'": "a_x0001_", "0.1e0 + 0.2e0": "0.30000000000000004"}
    cells |= {sql: (text, "@") for sql, text in misfits.items()}
    sql = "SELECT " + ", ".join(f"{sql} AS c{index}" for index, sql in enumerate(cells))
    assert export(*sales, "--to", "a.xlsx", sql).stderr.count("went in as exact text") == len(misfits)
    styles, sheet = part_of("a.xlsx", "styles"), part_of("a.xlsx", "worksheets/sheet1")
    codes = {"1": "0", "2": "0.00", "49": "@"} | {
        each.get("numFmtId"): each.get("formatCode") for each in styles.iter("numFmt")}
    assert [(cell.findtext("is/t") or float(cell.findtext("v")),
             codes[styles.find("cellXfs")[int(cell.get("s"))].get("numFmtId")])
            for cell in sheet.find("sheetData")[1]] == list(cells.values())
    assert (sheet.find(".//pane").get("state"), sheet.find(".//pane").get("ySplit")) == ("frozen", "1")
    assert float(sheet.find("cols")[6].get("width")) > len("9999-12-31 18:00:00")
    export(*sales, "--to", "b.xlsx", "--strict", sql, status=3)
    assert os.listdir() == ["a.xlsx"]


def test_sheets_are_named_as_excel_allows(sales):
    names = ["history", "a" * 40, "a" * 41]
    (sales[1] / "t.cpy").write_text("01 R PIC X(7).\n")
    (sales[1] / "cobolsql.ini").write_text("".join(f"[{name}]\nlayout = t.cpy\ndata = sales.dat\n" for name in names))
    export(*sales, "--to", "a.xlsx")
    export(*sales, "--to", "'[a:b]?'.xlsx", "SELECT 1")
    assert sheet_names("a.xlsx") == ["history_2", "a" * 31, "a" * 29 + "_2"]
    assert all(name.text.startswith("'") for name in part_of("a.xlsx", "workbook").iter("definedName"))
    assert sheet_names("'[a:b]?'.xlsx") == ["__a_b___"]


def test_rows_past_a_sheets_limit_go_on_in_another(sales):
    """All but three are NULL, which costs nothing to write."""
    (sales[1] / "t.cpy").write_text("01 N PIC 9.\n")
    (sales[1] / "t.dat").write_text("1" + " " * 1048573 + "23")
    done = export("--layout", sales[1] / "t.cpy", "--data", sales[1] / "t.dat", "--format", "fixed", "--to", "a.xlsx")
    assert "takes 2 sheets" in done.stderr
    sheets = [part_of("a.xlsx", f"worksheets/sheet{number}") for number in (1, 2)]
    assert [{cell.get("r"): "".join(cell.itertext()) for cell in sheet.iter("c")} for sheet in sheets] == [
        {"A1": "n", "A2": "1", "A1048576": "2"}, {"A1": "n", "A2": "3"}]
    assert sheet_names("a.xlsx") == ["t", "t (2)"]
