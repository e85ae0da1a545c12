"""The option expect: control totals that check and load prove."""
import sqlite3

import pytest
from support import PROGRAM, connect, create_table, run

LAYOUT = """
       01 TX.
          05 KIND PIC X.
          05 D.
             10 AMOUNT PIC 9(16)V99.
          05 T REDEFINES D.
             10 TOTAL PIC 9(16)V99.
"""
TYPES = 'D: WHEN KIND = "D" TABLENAME=DETAIL; T: WHEN KIND = "T" TABLENAME=TRAILER'
CENTS = [900719925474099301, 10, 20]  # no double holds their sum
TOTAL = "9007199254740993.31"
BALANCED = "SUM(amount) = (SELECT total FROM trailer)"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "tx.cpy").write_text(LAYOUT)
    (tmp_path / "tx.dat").write_text("".join(f"D{cents:018}\n" for cents in CENTS) + f"T{sum(CENTS):018}\n")
    return tmp_path


def cobolsql(folder, expectations, *words):
    lines = ["[tx]", "layout = tx.cpy", "data = tx.dat", f"xfd = {TYPES}", *(f"expect = {e}" for e in expectations)]
    (folder / "cobolsql.ini").write_text("\n".join(lines) + "\n")
    return run(PROGRAM, *words, cwd=folder)


def count_rows(folder):
    db = sqlite3.connect(folder / "a.db")
    count = db.execute("SELECT count(*) FROM tx").fetchone()[0]
    db.close()
    return count


def test_true_expectations_are_listed(folder):
    done = cobolsql(folder, [f"COUNT(*) = 4 AND SUM(amount) = {TOTAL}", BALANCED, "EVERY(amount > 0) -- all"], "check")
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("  met  ") == 4


def test_each_false_term_is_told_with_what_was_found(folder):
    done = cobolsql(folder, ["COUNT(*) = 5 AND (COUNT(amount) = 3 AND SUM(amount) = 9007199254740993.30)",
                             "COUNT(*) = NULL", "(SELECT amount FROM detail) = 1 AND 1 = 1"], "check", "--output=json")
    assert done.returncode == 3
    assert "expected COUNT(*) = 5, but COUNT(*) is 4" in done.stderr
    assert f"but SUM(amount) is {TOTAL}" in done.stderr
    assert "several rows" in done.stderr
    assert "4 of 6 control totals not met" in done.stderr


@pytest.mark.parametrize("text, complaint", [
    ("COUNT(*) =", "syntax error"), ("1 = 2) OR (1 = 1", "syntax error"), ("1 = 1; DROP TABLE tx", "one statement"),
    ("1 = 1, 1 = 2", "one condition"), ("COUNT(*) = 1 FROM trailer", "one condition"),
    ("1 = 1 UNION SELECT 0", "one condition"), ("COUNT(*) = 7 OR 4", "4 is no condition"),
    ("COUNT(*) = ?", "parameter"), ("amount > 0", "outside any aggregate"), ("SUM(amont) = 1", "did you mean amount")])
def test_what_is_not_one_condition_is_refused(folder, text, complaint):
    done = cobolsql(folder, [text], "load", "--into", "a.db")
    assert done.returncode == 1
    assert complaint in done.stderr and "position" not in done.stderr
    assert not (folder / "a.db").exists()


def test_a_load_that_is_not_proved_changes_nothing(folder):
    assert cobolsql(folder, ["COUNT(*) = 5"], "load", "--into", "a.db").returncode == 3
    assert not (folder / "a.db").exists()
    assert cobolsql(folder, [BALANCED], "load", "--into", "a.db").returncode == 0
    before = (folder / "a.db").read_bytes()
    assert cobolsql(folder, ["COUNT(*) = 8"], "load", "--into", "a.db", "--append").returncode == 3
    assert (folder / "a.db").read_bytes() == before


def test_the_totals_are_those_of_the_file_whatever_is_appended(folder):
    for part in ("1/2", "2/2", "1/1"):
        done = cobolsql(folder, ["COUNT(*) = 4", BALANCED], "load", "--into", "a.db", "--append", "--part", part)
        assert done.returncode == 0, done.stderr
    assert count_rows(folder) == 8


@pytest.mark.parametrize("trigger", ["BEFORE INSERT ON tx BEGIN SELECT RAISE(IGNORE)",
                                     "AFTER INSERT ON tx BEGIN UPDATE tx SET amount = 0"])
def test_a_trigger_cannot_store_other_rows_than_were_proved(folder, trigger):
    cobolsql(folder, [], "load", "--into", "a.db")
    db = sqlite3.connect(folder / "a.db")
    db.executescript(f"CREATE TRIGGER meddle {trigger}; END")
    db.close()
    done = cobolsql(folder, [BALANCED], "load", "--into", "a.db", "--append")
    assert done.returncode == 3 and "trigger" in done.stderr
    assert count_rows(folder) == 4


def test_one_table_of_a_file(folder):
    """The section's expectation is still about its base table, and the command line's is about the chosen one."""
    words = ["check", "--table", "detail", "--expect"]
    assert cobolsql(folder, ["COUNT(*) = 4"], *words, f"COUNT(*) = 3 AND {BALANCED}").returncode == 0
    assert cobolsql(folder, ["COUNT(*) = 4"], *words, "COUNT(*) = 4").returncode == 3
    assert cobolsql(folder, [], *words, BALANCED, "--layout=tx.cpy", "--data=tx.dat", "--xfd", TYPES).returncode == 0


def test_a_query_takes_the_key_and_proves_nothing(folder):
    db = connect()
    create_table(db, layout=folder / "tx.cpy", data=folder / "tx.dat", expect="COUNT(*) = 5")
    assert db.execute("SELECT count(*) FROM t").fetchone() == (4,)
    assert cobolsql(folder, ["COUNT(*) = 5"], "sql", "SELECT 1 FROM tx").returncode == 0


def test_one_file_of_a_program(folder):
    (folder / "two.cpy").write_text("       FD ONE.\n       01 A PIC X(19).\n       FD TWO.\n       01 B PIC X(19).\n")
    done = run(PROGRAM, "check", "--layout=two.cpy", "--data=tx.dat", "--table=two", "--part=1/2",
               "--expect=COUNT(b) = 4", cwd=folder)
    assert done.returncode == 0, done.stderr
