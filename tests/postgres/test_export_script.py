"""psql runs the scripts of `export` against a real server, which then holds what was encoded."""
import os
import sqlite3
from contextlib import closing
from decimal import Decimal

import pytest
from export_samples import export, write_every_type, write_sales
from server import newest_programs, running_server
from support import PROGRAM, run


class Server:
    def __init__(self, connection, script):
        self.host, self.cursor, self.script = connection.info.host, connection.cursor(), script

    def rows(self, sql):
        self.cursor.execute(sql)
        return self.cursor.fetchall()

    def psql(self, **environment):
        return run(newest_programs() / "psql", "-X", "-h", self.host, "-p", 5432, "-U", "tester", "-f", self.script,
                   "postgres", env={**os.environ, **environment}, cwd=self.script.parent)

    def load(self, *words, **environment):
        """Gives the messages of the export."""
        messages = export(*words, "--to", self.script, "--replace").stderr
        done = self.psql(**environment)
        assert done.returncode == 0 and "ERROR" not in done.stderr and "truncated" not in done.stderr, done.stderr
        return messages

    def tables(self):
        return sorted(name for name, in self.rows("SELECT tablename FROM pg_tables WHERE schemaname = 'public'"))

    def columns(self, table):
        return self.rows("SELECT attname, format_type(atttypid, atttypmod) FROM pg_attribute"
                         f" WHERE attrelid = '{table}'::regclass AND attnum > 0 ORDER BY attnum")

    def constraints(self, table):
        return sorted(text for text, in self.rows(
            f"SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = '{table}'::regclass"
            " AND contype <> 'n'"))


@pytest.fixture(scope="module")
def connection():
    with running_server() as connection:
        yield connection


@pytest.fixture
def server(connection, tmp_path):
    connection.cursor().execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    return Server(connection, tmp_path / "out.sql")


def loaded(source, folder):
    assert run(PROGRAM, "load", *source, "--into", folder / "loaded.db").returncode == 0
    return ["--database", folder / "loaded.db"]


@pytest.fixture(params=["live", "loaded"])
def reach(request, tmp_path):
    return lambda source: source if request.param == "live" else loaded(source, tmp_path)


def test_every_type_comes_back_equal_whatever_the_clients_settings(server, reach, tmp_path):
    tables = write_every_type(tmp_path, [1, 2], 1100)
    server.load(*reach(["--catalog", tmp_path]), PGCLIENTENCODING="SJIS", PGDATESTYLE="German",
                PGOPTIONS="-c standard_conforming_strings=off")
    for name, rows in tables.items():
        assert server.rows(f"SELECT * FROM {name} ORDER BY id") == rows


def test_columns_have_their_pictures_types(server, tmp_path):
    (tmp_path / "t.cpy").write_text("01 R. 05 A PIC X(3). 05 B PIC 9(9). 05 C PIC 9(10). 05 D PIC 99V99 COMP.\n"
                                    "05 E PIC 99V99 COMP. 05 F PIC X(15). 05 G PIC X(15).\n")
    (tmp_path / "t.dat").write_bytes(b"".join(b"abc" + b"1" * 19 + b"\0\1" + binary + b"010203456789000" + fine
                                              for binary, fine in [(b"\0\1", b"010203500000000"),
                                                                   (b"\x7f\xff", b"010203456789012")]))
    messages = server.load("--layout", tmp_path / "t.cpy", "--data", tmp_path / "t.dat", "--dialect", "ibm",
                           "--xfd", "F: DATE=HHNNSSTTTTTTTTT; G: DATE=HHNNSSTTTTTTTTT")
    assert [kind for _, kind in server.columns("t")] == [
        "character varying(3)", "integer", "bigint", "numeric(4,2)", "numeric", "time(6) without time zone", "text"]
    assert server.rows("SELECT e, g FROM t") == [(Decimal("0.01"), "01:02:03.5"),
                                                 (Decimal("327.67"), "01:02:03.456789012")]
    assert "row 2, column g: the time is finer than PostgreSQL's microseconds" in messages


def test_a_query_keeps_quotients_bytes_and_repeated_names(server, tmp_path):
    server.load(*write_sales(tmp_path), "SELECT shop, shop, 1.0 / 8 / 1e0 AS xmin, shop / 3.0 AS third, _record,"
                                        " 9e999 AS most FROM sales WHERE shop = 1")
    assert [name for name, _ in server.columns("out")] == ["shop", "shop_2", "xmin_2", "third", "_record", "most"]
    (*numbers, third, record, most), = server.rows("SELECT * FROM out")
    assert (numbers, bytes(record), most) == ([1, 1, 0.125], b"01a1112", float("inf"))
    assert str(third).startswith("0." + "3" * 16)


def test_keys_and_links(server, reach, tmp_path):
    assert server.load(*reach(write_sales(tmp_path))) == ""
    assert server.constraints("sales") == ["PRIMARY KEY (shop)", "UNIQUE (_id)"]
    assert "FOREIGN KEY (shop) REFERENCES sales(shop)" in server.constraints("part")
    assert server.rows("SELECT count(*) FROM pg_indexes WHERE indexdef LIKE 'CREATE INDEX%(town)'") == [(1,)]


@pytest.mark.parametrize("second", ["01b2122\n", "  b2122\n"])
def test_a_key_that_the_data_breaks_loses_no_row(server, tmp_path, second):
    assert 'the unique key ("shop") has repeated or NULL values' in server.load(
        *write_sales(tmp_path, "01a1112\n" + second))
    assert server.constraints("sales") == ["PRIMARY KEY (_id)"]
    assert "FOREIGN KEY (_parent) REFERENCES sales(_id)" in server.constraints("part")
    assert server.rows("SELECT town, sum(part.part)::text FROM part JOIN sales ON _id = _parent GROUP BY 1"
                       " ORDER BY 1") == [("a", "2.3"), ("b", "4.3")]


def test_an_edited_database_still_loads(server, tmp_path):
    source = loaded(write_sales(tmp_path), tmp_path)
    with closing(sqlite3.connect(source[1])) as db:
        db.executescript("DELETE FROM sales WHERE shop = 1; UPDATE sales SET town = 'a longer name';"
                         "UPDATE part SET part = 'none' WHERE part = 1.1")
    messages = server.load(*source)
    assert "some rows have no parent in sales" in messages and "column part: the value is not of" in messages
    assert server.rows("SELECT town FROM sales") == [("a longer name",)]
    assert sorted(server.rows("SELECT part FROM part")) == [("1.2",), ("2.1",), ("2.2",), ("none",)]


def test_names_cannot_break_out(server, tmp_path):
    names = ['a"; SELECT 1/0; --', "b'; SELECT 1/0; --", "c\n\\q\n", "$$ :USER :'USER' `true` \\", "pg_class", "date",
             "cobolsql_proof", "é" * 40, "é" * 41]
    with closing(sqlite3.connect(tmp_path / "odd.db")) as db:
        for name in (name.replace('"', '""') for name in names):
            db.executescript(f'CREATE TABLE "{name}" ("{name}" INTEGER PRIMARY KEY, day DATE);'
                             f"""INSERT INTO "{name}" VALUES (7, '2024-02-29')""")
    server.load("--database", tmp_path / "odd.db")
    assert server.tables() == sorted([*names[:2], "c_\\q_", names[3], "_pg_class", "date", "cobolsql_proof_2",
                                      "é" * 31, "é" * 30 + "_2"])


@pytest.mark.parametrize("old, new", [("\t2.2\n", "\t2.3\n"), ("\n1\t2\t1\t1.2\n", "\n"), ("\t2.2\n", "\tx\n\\q\n")])
def test_a_script_that_was_damaged_loads_nothing(server, tmp_path, old, new):
    export(*write_sales(tmp_path), "--to", server.script)
    text = server.script.read_text()
    assert old in text
    server.script.write_text(text.replace(old, new))
    done = server.psql()
    assert done.returncode == 3 and ("loaded_equals_exported" in done.stderr or "\\q" in new)
    assert server.tables() == []


def test_the_widest_table(server, tmp_path):
    (tmp_path / "t.cpy").write_text("01 R. 05 A PIC 9 OCCURS 1600.\n")
    (tmp_path / "t.dat").write_text("7" * 1600)
    server.load("--catalog", tmp_path)
    assert server.rows("SELECT * FROM t") == [(7,) * 1600]
