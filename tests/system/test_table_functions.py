"""cobol_fields, cobol_problems and cobol_warnings."""
import sqlite3

import pytest

from support import PROGRAM, connect, open_sample, quote, run, scalar, write_sample

LAYOUT = """\
       01  SALE.
           05  ITEM     PIC X(2).
           05  ITEM-NO  REDEFINES ITEM PIC 99.
           05  FILLER   PIC X.
           05  QTY      PIC 99.
               88  NONE VALUE 0.
           05  PRICE    PIC 9V99.
"""
DATA = "ab 01100\ncd 0?1?0\nef 03300\ngh ?4400\n"
PROBLEMS = [(2, "qty", 3, b"0?"), (2, "price", 5, b"1?0"), (4, "qty", 3, b"?4")]


def problems(db, table):
    return db.execute("SELECT record, column_name, offset, raw FROM cobol_problems(?)", [table]).fetchall()


def test_fields_lists_every_item(tmp_path):
    layout = str(write_sample(tmp_path, LAYOUT, "")["layout"])
    rows = connect().execute("SELECT name, level, offset, length, occurs, column_name, sql_type"
                             " FROM cobol_fields(?, 'decimals=text')", [layout]).fetchall()
    assert rows == [("SALE", 1, 0, 8, None, None, None), ("ITEM", 5, 0, 2, None, "item", "VARCHAR(2)"),
                    ("ITEM-NO", 5, 0, 2, None, "item_no", "INTEGER"), ("FILLER", 5, 2, 1, None, None, None),
                    ("QTY", 5, 3, 2, None, "qty", "INTEGER"), ("PRICE", 5, 5, 3, None, "price", "DECIMAL_TEXT(3,2)")]


@pytest.mark.parametrize("on_invalid", ["null", "error"])
def test_problems_leave_out_hidden_columns(tmp_path, on_invalid):
    db = open_sample(tmp_path, LAYOUT, DATA, on_invalid=on_invalid)
    assert problems(db, "T") == problems(db, "temp.t") == PROBLEMS
    assert problems(db, None) == []
    assert scalar(db, "count(*) FROM cobol_problems('t') WHERE record = 4 OR column_name = 'price'") == 2
    assert scalar(db, "count(*) FROM sqlite_temp_master AS m, cobol_problems(m.name)") == 3


def test_problems_of_a_stored_table_and_of_a_loaded_one(tmp_path):
    paths = write_sample(tmp_path, LAYOUT, DATA)
    database = tmp_path / "out.db"
    done = run(PROGRAM, "load", "--layout", paths["layout"], "--data", paths["data"], "--into", database)
    assert done.returncode == 0, done.stderr
    connect(database).executescript(
        f"CREATE VIRTUAL TABLE old USING cobol(layout={quote(paths['layout'])}, data={quote(paths['data'])});"
        "ALTER TABLE old RENAME TO live")
    db = connect(database)
    assert problems(db, "live") == problems(db, "sample") == PROBLEMS


@pytest.mark.parametrize("source, message", [
    ("cobol_problems('nothing')", "no such table: nothing"), ("cobol_warnings('plain')", "neither a cobol table"),
    ("cobol_problems", "argument 1 is missing"), ("cobol_fields('nowhere.cpy')", "cobol_fields: .*nowhere.cpy"),
    ("stored", "unsafe use")])
def test_refusals(source, message):
    db = connect()
    db.executescript("CREATE TABLE plain(a); CREATE VIEW stored AS SELECT * FROM cobol_fields('a.cpy')")
    with pytest.raises(sqlite3.Error, match=message):
        db.execute(f"SELECT * FROM {source}")


def test_warnings_are_those_of_the_command_line(tmp_path):
    db = open_sample(tmp_path, "       01  R.\n           05 D PIC 9(6) DATE FORMAT XXXXYY.\n", "010224\n")
    [(message,)] = db.execute("SELECT message FROM cobol_warnings('t')")
    described = run(PROGRAM, "describe", "--layout", tmp_path / "sample.cpy", "--data", tmp_path / "sample.dat")
    assert "date_order" in message and message in described.stderr
    assert db.execute("SELECT message FROM cobol_warnings").fetchall() == [(message,)]
