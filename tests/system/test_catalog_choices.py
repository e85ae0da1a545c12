"""One table of a catalog, sections that add up, layouts without data, and catalogs of many parts."""
import contextlib
import sqlite3

import pytest
from support import EXTENSION, PROGRAM, connect, run, scalar

DATED = "01 R. 05 SOLD-DATE PIC 9(8)."
WEEKLY = "01 R. 05 SOLD PIC 9 OCCURS 2."


def fill(folder, files):
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


@pytest.fixture
def shop(tmp_path):
    sections = ["[a]", "[gone]\nlayout = a.cpy", "[b]\nxfd = SOLD: SUBTABLE=a"]
    return fill(tmp_path, {"a.cpy": DATED, "a.dat": "19991231\n20000229\n20240715\n", "b.cpy": WEEKLY, "b.dat": "12\n",
                           "cobolsql.ini": "\n".join(sections), "views.sql": "CREATE VIEW v AS SELECT * FROM a"})


@pytest.mark.parametrize("table, rows", [("A", 3), ("b", 1), ("b-a", 2)])
def test_table_picks_one_and_says_nothing_of_the_rest(shop, table, rows):
    done = run(PROGRAM, "load", "--table", table, "--into", "out.db", "--strict", cwd=shop)
    assert done.returncode == 0, done.stderr
    db = sqlite3.connect(shop / "out.db")
    name = table.lower().replace("-", "_")
    assert db.execute("SELECT name FROM sqlite_master WHERE name IN ('a', 'b', 'b_a', 'v')").fetchall() == [(name,)]
    assert scalar(db, f"count(*) FROM {name}") == rows


@pytest.mark.parametrize("table, words", [("gone", "has no data file"), ("nothing", "choose one of a, b, b_a")])
def test_a_table_that_cannot_be_picked(shop, table, words):
    with pytest.raises(sqlite3.Error, match=words):
        scalar(connect(), "cobol_attach(?, ?)", str(shop), f"table={table}")


def test_what_suggest_prints_can_be_appended_again_and_again(shop):
    for _ in range(2):
        with open(shop / "cobolsql.ini", "a") as ini:
            ini.write(run(PROGRAM, "suggest", cwd=shop).stdout)
    db = connect()
    assert scalar(db, "cobol_attach(?)", str(shop)) == 3
    assert scalar(db, "min(sold_date) FROM v") == "1999-12-31"


def test_layouts_without_data_are_named(tmp_path):
    fill(tmp_path, {"a.cpy": "01 R. COPY MEMBER.", "a.dat": "1\n", "member.cpy": "05 N PIC 9.", "lone.cpy": DATED})
    done = run(PROGRAM, "check", "--catalog", tmp_path, "--strict")
    assert (done.returncode, done.stderr) == (0, "cobolsql: note: no data file has the name of lone.cpy\n")
    assert run(PROGRAM, "query", "--catalog", tmp_path, "SELECT 1").stderr == ""
    fill(tmp_path, {"LONE.vix": ""})
    assert "warning: lone.cpy is left out: its index LONE.vix" in run(PROGRAM, "check", "--catalog", tmp_path).stderr


@pytest.mark.parametrize("first", ["SELECT 1", "CREATE TEMP TABLE mine(x)", ".dbconfig defensive on"])
def test_many_parts_are_as_if_created_one_by_one(tmp_path, first):
    views = "".join(f"CREATE VIEW v{n} AS SELECT sold_2 + {n} AS x FROM t{n} -- remark\n;" for n in range(40))
    fill(tmp_path, {"b.cpy": WEEKLY, "b.dat": "12\n",
                    "views.sql": views + "CREATE VIEW V7 AS SELECT 0; CREATE VIEW w AS (",
                    "cobolsql.ini": "layout = b.cpy\ndata = b.dat\n" + "".join(f"[t{n}]\n" for n in range(40))})
    attach = f"SELECT cobol_attach('{tmp_path}')"
    done = run("sqlite3", ":memory:", f".load {EXTENSION}", first, attach, "SELECT x FROM v39", "DROP TABLE t0", attach,
               "SELECT count(*) FROM sqlite_temp_master WHERE name != 'mine'", "PRAGMA writable_schema",
               "PRAGMA temp.integrity_check")
    assert (done.stdout.split()[-6:], done.stderr) == (["40", "41", "40", "80", "0", "ok"], "")


def fill_with_tables(folder, count):
    fill(folder, {"b.cpy": WEEKLY, "b.dat": "12\n",
                  "cobolsql.ini": "layout = b.cpy\ndata = b.dat\n" + "".join(f"[t{n}]\n" for n in range(count))})


@pytest.mark.parametrize("tables", [2, 40])
@pytest.mark.parametrize("action, objects", [(sqlite3.SQLITE_CREATE_VTABLE, 0), (sqlite3.SQLITE_PRAGMA, 1)])
def test_a_host_has_the_same_say_over_many_parts_as_over_few(tmp_path, tables, action, objects):
    fill_with_tables(tmp_path, tables)
    db = connect()
    db.set_authorizer(lambda asked, *_: sqlite3.SQLITE_DENY if asked == action else sqlite3.SQLITE_OK)
    with contextlib.nullcontext() if objects else pytest.raises(sqlite3.Error, match="not authorized"):
        assert scalar(db, "cobol_attach(?)", str(tmp_path)) == tables
        assert scalar(db, "sold_2 FROM t1") == 2
    assert scalar(db, "count(*) FROM sqlite_temp_master") == objects * tables


def test_many_parts_leave_the_hosts_last_rowid_and_are_rolled_back(tmp_path):
    fill_with_tables(tmp_path, 40)
    db = connect()
    db.executescript("BEGIN; CREATE TABLE mine(x); INSERT INTO mine(rowid) VALUES (77)")
    assert scalar(db, "cobol_attach(?)", str(tmp_path)) == 40
    assert scalar(db, "last_insert_rowid()") == 77
    db.execute("ROLLBACK")
    with pytest.raises(sqlite3.Error, match="no such table"):
        scalar(db, "sold_2 FROM t1")
