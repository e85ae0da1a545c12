"""Child tables through load and describe."""
from support import PROGRAM, connect, run, write_sample

LAYOUT = """\
       01  SALE.
           05  CODE     PIC X.
           05  N        PIC 9.
      $XFD SUBTABLE
           05  PART     PIC 99 OCCURS 0 TO 3 DEPENDING ON N.
"""


def cobolsql(folder, data, *words):
    paths = write_sample(folder, LAYOUT, data)
    done = run(PROGRAM, *words, "--layout", paths["layout"], "--data", paths["data"], "--format=line", cwd=folder)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_appended_children_keep_their_parents(tmp_path):
    cobolsql(tmp_path, "a21112\nb0\n", "load", "--into=out.db")
    cobolsql(tmp_path, "c131\nd3414243\n", "load", "--into=out.db", "--append")
    db = connect(tmp_path / "out.db")
    [(child,)] = db.execute("SELECT table_name FROM _cobolsql_columns WHERE column_name = '_index'")
    rows = db.execute(f"SELECT code, _index, part FROM {child} JOIN sample ON sample.rowid = _parent ORDER BY part")
    assert rows.fetchall() == [("a", 1, 11), ("a", 2, 12), ("c", 1, 31), ("d", 1, 41), ("d", 2, 42), ("d", 3, 43)]


def test_describe_gives_the_files_facts_once(tmp_path):
    lines = [line.split() for line in cobolsql(tmp_path, "a21112\n", "describe").splitlines() if line]
    assert [words[0] for words in lines if words[0] in ("table", "data", "parent")] == [
        "table", "data", "table", "parent"]
    assert ["parent", "sample"] in lines
