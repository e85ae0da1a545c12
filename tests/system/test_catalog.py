"""A folder of files as one database, through SQL, the command line and ODBC."""
import sqlite3
from decimal import Decimal

import pyodbc
import pytest
from support import DRIVER, PROGRAM, connect, run, scalar

LAYOUT = "       01 SALE.\n          05 SOLD PIC 9(6).\n          05 PRICE PIC 9(3)V99.\n"
SECTION = "[sales]\nlayout = s.cpy\ndata = s.dat\n"
DATED = "xfd = SOLD: DATE=YYMMDD\n"
VIEW = "CREATE VIEW dear AS SELECT price FROM sales WHERE price > 10;\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "s.cpy").write_text(LAYOUT)
    (tmp_path / "s.dat").write_text("40022901950\n")
    (tmp_path / "cobolsql.ini").write_text(SECTION + DATED)
    return tmp_path


def query(folder, sql, *options):
    return run(PROGRAM, "query", "--catalog", folder, "--output", "csv", *options, sql)


def attached(folder, count=1):
    db = connect()
    assert scalar(db, "cobol_attach(?)", str(folder)) == count
    return db


@pytest.mark.parametrize("top, own, options, century", [
    ("", "", [], 20),
    ("year_window = 1930\n", "", [], 19),
    ("year_window = 1930\n", "", ["--year-window", "1950"], 20),
    ("", "year_window = 1930\n", ["--year-window", "1950"], 19),
])
def test_precedence(folder, top, own, options, century):
    (folder / "cobolsql.ini").write_text(top + SECTION + DATED + own)
    assert query(folder, "SELECT sold FROM sales", *options).stdout.split() == ["sold", f"{century}40-02-29"]


def test_the_top_is_above_the_connection_and_leaves_it_alone(folder):
    (folder / "cobolsql.ini").write_text("year_window = 1930\n" + SECTION + DATED)
    db = connect()
    db.execute("SELECT cobol_config('year_window', 1960)")
    scalar(db, "cobol_attach(?)", str(folder))
    assert scalar(db, "sold FROM sales") == "1940-02-29"
    assert scalar(db, "cobol_config('year_window')") == "1960"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("lines", [
    "xfd = PRICE: NAME=cost ;" + " " * 500 + "SOLD: DATE=YYMMDD",
    "xfd = PRICE: NAME=cost\nXFD: 'SOLD: DATE=YYMMDD' ; née 1999",
    "xfd =\n  PRICE: NAME=cost\n  SOLD: DATE=YYMMDD\n\"4GL-2000-CUTOFF\" = 50 ; usual",
])
def test_ways_of_writing(folder, lines, encoding):
    (folder / "cobolsql.ini").write_text(f"# café\n{SECTION}{lines}", encoding, newline="\r\n")
    assert attached(folder).execute("SELECT sold, cost FROM sales").fetchall() == [("2040-02-29", 19.5)]


@pytest.mark.parametrize("lines, words", [
    ("encodng = cp037", "cobolsql.ini:5: unknown option 'encodng'"),
    ("nonsense", "cobolsql.ini:5: expected key = value"),
    ("data = a\ndata = b", "cobolsql.ini:6: data was already given"),
    ("layout = s.cpy\n[BAD]\nlayout = t.cpy", "cobolsql.ini:7: there is an earlier"),
    ("layout = s.cpy\ndata = gone.dat", "gone.dat"),
    ("", "has no layout"),
])
def test_a_broken_table_is_named_and_hides_nothing(folder, lines, words):
    (folder / "cobolsql.ini").write_text(f"{SECTION}[bad]\n{lines}\n")
    done = query(folder, "SELECT price FROM sales")
    assert done.stdout.split() == ["price", "19.50"] and "table bad: " in done.stderr
    with pytest.raises(sqlite3.Error, match=f"table bad: .*{words}"):
        attached(folder).execute("SELECT price FROM bad")
    assert run(PROGRAM, "load", "--catalog", folder, "--into", folder / "out.db").returncode == 1
    assert not (folder / "out.db").exists()


def test_a_mistake_at_the_top_fails_the_catalog(folder):
    (folder / "cobolsql.ini").write_text("\nyear_window = soon\n" + SECTION)
    done = query(folder, "SELECT 1")
    assert done.returncode == 1 and "cobolsql.ini:2: bad value" in done.stderr


def test_files_pair_by_name(tmp_path):
    for name in ["A.CPY", "b.cbl", "c.fd", "member.cpy"]:
        (tmp_path / name).write_text(LAYOUT)
    for name in ["a.dat", "a.idx", "a.key", "B", "B.1", "B.2", "B.vix", "c.dat", "c.old", "lone.dat"]:
        (tmp_path / name).write_text("40022901950\n")
    assert scalar(attached(tmp_path, 2), "a.price + b.price FROM a, b") == 39
    warnings = query(tmp_path, "SELECT 1").stderr
    assert "table c: ambiguous: both c.dat and c.old" in warnings and "lone.dat is left out" in warnings


def test_attaching_again_follows_the_files(folder):
    (folder / "views.sql").write_text(VIEW)
    db = attached(folder)
    (folder / "cobolsql.ini").write_text(SECTION + "[more]\nlayout = s.cpy\ndata = s.dat\n")
    assert scalar(db, "cobol_attach(?)", str(folder)) == 2
    assert db.execute("SELECT sold, dear.price FROM sales, dear").fetchall() == [(400229, 19.5)]


def test_attaching_spares_a_table_of_the_users_own(folder):
    db = connect()
    db.execute("CREATE TEMP TABLE sales AS SELECT 7 AS mine")
    with pytest.raises(sqlite3.Error, match="already exists"):
        scalar(db, "cobol_attach(?)", str(folder))
    assert scalar(db, "mine FROM sales") == 7


@pytest.mark.parametrize("statement, words", [
    ("ATTACH 'other.db' AS other", "ATTACH 'other.db' AS other is refused"),
    ("CREATE TABLE t(x)", "CREATE TABLE t is refused"),
    ("CREATE VIEW v AS SELECT nothing_here FROM sales", "no such column"),
    ("CREATE VIEW v AS SELECT cobol_attach('.')", "not authorized"),
    ("CREATE VIEW v AS SELECT count(*) FROM cobol_fields('s.cpy')", "no such table"),
    ("CREATE VIEW sales AS SELECT 1", "table \"sales\" already exists"),
])
def test_only_harmless_views_are_created(folder, statement, words):
    (folder / "views.sql").write_text(
        f"-- a;\ncreate temp view if not exists [a b] AS SELECT ';', * FROM dear;\n{statement};\n{VIEW}")
    assert f"views.sql:3: {words}" in query(folder, "SELECT 1").stderr
    db = attached(folder)
    assert db.execute("SELECT name FROM sqlite_temp_master").fetchall() == [("sales",), ("a b",), ("dear",)]
    assert db.execute('SELECT * FROM "a b"').fetchall() == [(";", 19.5)]


def test_a_view_may_list_what_sqlite_has(folder):
    (folder / "views.sql").write_text("CREATE VIEW v AS SELECT name FROM pragma_function_list WHERE name = 'abs'")
    done = query(folder, "SELECT name FROM v")
    assert (done.stdout.split(), done.stderr) == (["name", "abs"], "")


def test_functions_in_views_follow_the_top(folder):
    (folder / "cobolsql.ini").write_text("year_window = 1930\n" + SECTION)
    (folder / "views.sql").write_text("CREATE VIEW v AS SELECT xfd_decode(sold, 'YYMMDD') AS day FROM sales")
    assert scalar(attached(folder), "day FROM v") == "1940-02-29"
    assert query(folder, "SELECT day FROM v").stdout.split() == ["day", "1940-02-29"]


@pytest.mark.parametrize("is_loaded", [False, True])
def test_odbc_lists_and_reads_views(folder, is_loaded):
    (folder / "views.sql").write_text(VIEW)
    for how in ["--append", "--replace", "--append"] * is_loaded:
        assert run(PROGRAM, "load", "--catalog", folder, "--into", folder / "out.db", how).returncode == 0
    source = f"Database={folder / 'out.db'}" if is_loaded else f"Catalog={folder}"
    cursor = pyodbc.connect(f"Driver={DRIVER};{source}").cursor()
    assert [(row.table_name, row.table_type) for row in cursor.tables()] == [("sales", "TABLE"), ("dear", "VIEW")]
    assert [(row.column_name, row.decimal_digits) for row in cursor.columns("dear")] == [("price", 2)]
    assert cursor.execute("SELECT price FROM dear").fetchval() == Decimal("19.50")


def test_many_tables(folder):
    (folder / "cobolsql.ini").write_text("layout = s.cpy\n" + "".join(f"[t{n}]\ndata = s.dat\n" for n in range(500)))
    assert scalar(attached(folder, 500), "price FROM t499") == 19.5


def test_paths_lose_their_dots_but_keep_their_way_up(tmp_path):
    (tmp_path / "deep" / "shop").mkdir(parents=True)
    (tmp_path / "shop").symlink_to("deep/shop")
    (tmp_path / "deep" / ".a.cpy").write_text("01 R. 05 N PIC 9.")
    (tmp_path / "shop" / "a.dat").write_text("1\n")
    (tmp_path / "shop" / "cobolsql.ini").write_text("[a]\nlayout = ./.././.a.cpy\n")
    done = run(PROGRAM, "describe", "--catalog", "./shop/.", cwd=tmp_path)
    assert f"{tmp_path}/shop/../.a.cpy\n" in done.stdout and "/./" not in done.stdout, done.stderr


def test_what_suggest_prints_serves_as_the_ini_file(tmp_path):
    (tmp_path / "day-book.cpy").write_text("      *(( XFD FILE=other ))\n       01 R. 05 SOLD-DATE PIC 9(8).\n")
    (tmp_path / "day-book.dat").write_text("19991231\n20000229\n20240715\n")
    (tmp_path / "plain.cpy").write_text("01 R. 05 A PIC X.")
    (tmp_path / "plain.dat").write_text("a\n")
    (tmp_path / "cobolsql.ini").write_text(run(PROGRAM, "suggest", "--catalog", tmp_path).stdout)
    assert query(tmp_path, "SELECT max(sold_date), a FROM day_book, plain").stdout.split()[1] == "2024-07-15,a"
    assert run(PROGRAM, "suggest", "--catalog", tmp_path).stdout.startswith("; No undeclared")
