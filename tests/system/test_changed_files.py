"""An open table follows its files from one statement to the next, and never within one."""
import os
import subprocess

import pyodbc
import pytest
from support import DRIVER, PROGRAM, connect, create_table

LAYOUT = "01 R. 05 NAME PIC X(12). 05 SOLD-DATE PIC 9(8)."
QUERIES = ["SELECT name FROM t WHERE sold_date > 0", "SELECT upper(name) FROM t"]  # by a scan, and by SQLite


def records(*names, encoding="ascii"):
    return "".join(f"{name:12}{19991225 + n % 7}" for n, name in enumerate(names)).encode(encoding)


def put(path, content):
    path.with_suffix(".new").write_bytes(content)
    os.replace(path.with_suffix(".new"), path)


def extension(**options):
    db = connect()
    create_table(db, **options)
    return db


def driver(**options):
    """One cursor, so that pyodbc runs the statement that it has prepared again."""
    return pyodbc.connect(f"Driver={DRIVER};" + ";".join(f"{key}={value}" for key, value in options.items())).cursor()


@pytest.fixture(params=[extension, driver])
def door(request, tmp_path):
    (tmp_path / "t.cpy").write_text("      $XFD FILE=t\n       " + LAYOUT)
    return lambda data, **options: request.param(layout=tmp_path / "t.cpy", data=tmp_path / data, **options)


def names(db, sql=QUERIES[0]):
    return [name for name, in db.execute(sql + " LIMIT ?", (1000,)).fetchall()]


@pytest.mark.parametrize("sql", QUERIES)
def test_a_glob_is_expanded_for_each_query(door, tmp_path, sql):
    put(tmp_path / "a2.dat", records("CLARK"))
    db = door("a*.dat")
    assert names(db, sql) == ["CLARK"]
    put(tmp_path / "a1.dat", records("WILSON"))
    assert names(db, sql) == ["WILSON", "CLARK"]
    (tmp_path / "a2.dat").unlink()
    assert names(db, sql) == ["WILSON"]
    (tmp_path / "a1.dat").unlink()
    with pytest.raises(Exception, match="no file matches"):
        names(db, sql)
    put(tmp_path / "a3.dat", records("MOORE", encoding="cp037"))
    assert names(db, sql) == ["MOORE"]


@pytest.mark.parametrize("sql", QUERIES)
@pytest.mark.parametrize("before", [[], ["WILSON"]])
@pytest.mark.parametrize("change", [put, lambda path, content: path.write_bytes(content)], ids=["renamed", "in place"])
def test_a_changed_file_is_detected_again(door, tmp_path, sql, before, change):
    put(tmp_path / "t.dat", records(*before))
    os.utime(tmp_path / "t.dat", (0, 0))  # or else the change could fall within one tick of the clock
    db = door("t.dat")
    assert names(db, sql) == before
    change(tmp_path / "t.dat", records("MOORE", encoding="cp037"))
    assert names(db, sql) == ["MOORE"]


def test_a_filter_on_stored_dates_follows_the_encoding(door, tmp_path):
    put(tmp_path / "t.dat", records("A", "B"))
    db = door("t.dat", xfd="SOLD-DATE: DATE")
    put(tmp_path / "t.dat", records("MOORE", "LEE", encoding="cp037"))
    assert names(db, "SELECT name FROM t WHERE sold_date > '1999-12-25'") == ["LEE"]


@pytest.mark.parametrize("sql", QUERIES)
def test_other_columns_are_refused(door, tmp_path, sql):
    put(tmp_path / "t.dat", b"")
    db = door("t.dat", dates="auto")
    put(tmp_path / "t.dat", records(*["MOORE"] * 30))
    with pytest.raises(Exception, match='to "sold_date" DATE; open the table again'):
        names(db, sql)
    put(tmp_path / "t.dat", b"")
    assert names(db, sql) == []


@pytest.mark.parametrize("sql", QUERIES)
def test_a_running_cursor_keeps_what_it_began_with(door, tmp_path, sql):
    put(tmp_path / "t.dat", records(*["WILSON"] * 5000))
    db = door("t.dat")
    connection = getattr(db, "connection", db)
    running = connection.execute(sql)
    first = running.fetchone()
    put(tmp_path / "t.dat", records("MOORE", encoding="cp037"))
    assert names(db, sql) == ["MOORE"]
    assert [name for name, in [first, *running.fetchall()]] == ["WILSON"] * 5000


def test_a_subquery_does_not_look_again_for_each_row(tmp_path):
    (tmp_path / "t.cpy").write_text(LAYOUT)
    put(tmp_path / "a0.dat", records("WILSON"))
    db = extension(layout=tmp_path / "t.cpy", data=tmp_path / "a*.dat")
    db.create_function("add_file", 1, lambda n: put(tmp_path / f"a{n}.dat", records("LEE")))
    sql = "SELECT (SELECT count(*) FROM t WHERE sold_date > value), add_file(value) FROM json_each('[1, 2, 3]')"
    assert [count for count, _ in db.execute(sql)] == [1, 1, 1]
    assert len(names(db)) == 4


def test_a_warning_lasts_until_a_query_has_read_the_mended_file(door, tmp_path):
    good = records(*["WILSON"] * 50)
    put(tmp_path / "t.dat", good[:-1] + b"?")
    db = door("t.dat")
    warnings = "SELECT message FROM cobol_warnings('t')"
    db.execute("SELECT sold_date FROM t").fetchall()
    put(tmp_path / "t.dat", good)
    assert len(db.execute(warnings).fetchall()) == 1
    db.execute("SELECT sold_date FROM t").fetchall()
    assert db.execute(warnings).fetchall() == []


def test_the_prompt_sees_a_new_file(tmp_path):
    (tmp_path / "t.cpy").write_text("      $XFD FILE=t\n       " + LAYOUT)
    put(tmp_path / "a1.dat", records("WILSON"))
    try:
        keyboard, terminal = os.openpty()
    except OSError:
        pytest.skip("this machine has no pseudo-terminals")
    command = [PROGRAM, "sql", "--layout=t.cpy", "--data=a*.dat", "--output=json"]
    with subprocess.Popen(command, cwd=tmp_path, stdin=terminal, stdout=subprocess.PIPE, stderr=terminal,
                          env={**os.environ, "HOME": str(tmp_path)}) as prompt:
        os.write(keyboard, b"SELECT count(*) AS n FROM t;\n")
        assert any(b'"n"' in line for line in prompt.stdout)
        put(tmp_path / "a2.dat", records("MOORE"))
        os.write(keyboard, b"SELECT name FROM t;\n.quit\n")
        assert b"MOORE" in prompt.communicate(timeout=20)[0]
    os.close(keyboard)
    os.close(terminal)
