"""The precedence of settings, and what a change of setting does to open tables and statements."""
import os
import sqlite3

import pytest

from support import PROGRAM, connect, create_table, open_sample, run, scalar, write_sample

DAYS = "01 R.\n$XFD DATE=JJJJJJJ\n 05 D PIC 9(7).\n"
DAY_ONE = "0000001\n"


def base_year(year):
    return f"{year - 1}1231"  # so that day 1 is the first of January


@pytest.mark.parametrize("top", range(5))
def test_each_level_outranks_those_below_it(tmp_path, monkeypatch, top):
    (tmp_path / "cblconfig").write_text(f"# site\r\nMAX-FILES 32\r\n4gl_julian_base_date = {base_year(1900)}\r\n")
    options = {"config": tmp_path / "cblconfig"}
    db = connect()
    if top >= 1:
        monkeypatch.setenv("4GL_JULIAN_BASE_DATE", base_year(1901))
    if top >= 2:
        scalar(db, "cobol_config('4GL-JULIAN-BASE-DATE', ?)", base_year(1902))
    if top >= 3:
        options["julian_base"] = base_year(1903)
    if top >= 4:
        options["xfd"] = f"D: JULIAN-BASE={base_year(1904)}"
    create_table(db, **write_sample(tmp_path, DAYS, DAY_ONE), **options)
    assert scalar(db, "d FROM t") == f"{1900 + top}-01-01"


@pytest.mark.parametrize("name, value, arguments, expected", [
    ("COBOLSQL_JULIAN_BASE", "16001231", "1, 'JJJJJJ'", "1601-01-01"),
    ("COBOLSQL_JULIAN_NULL", "2451545", "2451545, 'JJJJJJJ'", None),
    ("4GL_JULIAN_NULL", "2451545", "2451545, 'JJJJJJJ'", None),
    ("COBOLSQL_YEAR_WINDOW", "1900", "260101, 'YYMMDD'", "1926-01-01"),
    ("4GL_2000_CUTOFF", "20", "260101, 'YYMMDD'", "1926-01-01"),
    ("COBOLSQL_2000_CUTOFF", "20", "190101, 'YYMMDD'", "2019-01-01"),
    ("COBOLSQL_HIGH_DATE", "max", "999999, 'YYMMDD'", "9999-12-31"),
    ("COBOLSQL_YEAR_WINDOW", "1900", "260101, 'YYMMDD', ''", "2026-01-01"),
])
def test_the_environment_reaches_all_but_the_pure_forms(monkeypatch, name, value, arguments, expected):
    monkeypatch.setenv(name, value)
    assert scalar(connect(), f"xfd_decode({arguments})") == expected


def test_a_bad_value_names_where_it_came_from(tmp_path):
    paths = write_sample(tmp_path, DAYS, DAY_ONE)
    source = [PROGRAM, "describe", "--layout", paths["layout"], "--data", paths["data"]]
    assert "environment variable COBOLSQL_JULIAN_BASE" in run(
        *source, env={**os.environ, "COBOLSQL_JULIAN_BASE": "soon"}).stderr
    (tmp_path / "cfg").write_text("\n4GL-2000-CUTOFF 1950\n", encoding="utf-16")
    assert "cfg:2: bad value '1950'" in run(*source, "--config", tmp_path / "cfg").stderr


@pytest.mark.parametrize("base, expected", [("-47131124", "2000-01-01"), ("-47131123", "1999-12-31"),
                                            ("-47131231", "2000-02-07"), ("-47120101", "2000-02-08")])
def test_bases_before_year_one(base, expected):
    assert scalar(connect(), f"xfd_decode(2451545, 'JJJJJJJ', 'julian_base={base}')") == expected


def test_reading_gives_the_value_in_force():
    db = connect()
    assert scalar(db, "cobol_config('year_window')") == "1950"
    assert scalar(db, "cobol_config('4GL-2000-CUTOFF', 20)") == "20"
    assert scalar(db, "cobol_config('year_window')") == "1920"
    with pytest.raises(sqlite3.Error, match="absent: cannot open"):
        scalar(db, "cobol_config('config', 'absent')")
    assert scalar(db, "cobol_config('config')") is None


def test_an_open_table_and_a_prepared_statement_follow_a_change(tmp_path):
    db = open_sample(tmp_path, DAYS, "2451545\n")
    both = "SELECT d, xfd_decode(2451545, 'JJJJJJJ') FROM t"  # Python prepares this once
    assert db.execute(both).fetchall() == [("2000-01-01", "2000-01-01")]
    scalar(db, "cobol_config('julian_base', '-47131123')")
    assert db.execute(both).fetchall() == [("1999-12-31", "1999-12-31")]


def test_a_running_statement_finishes_under_the_old_settings(tmp_path):
    db = open_sample(tmp_path, DAYS, "2451545\n" * 5)
    running = db.execute("SELECT d, xfd_decode(2451545, 'JJJJJJJ' || substr(d, 99)) FROM t")
    rows = [running.fetchone()]
    scalar(db, "cobol_config('julian_base', '-47131123')")
    with pytest.raises(sqlite3.Error, match="finish or reset that statement"):
        scalar(db, "d FROM t")
    assert rows + running.fetchall() == [("2000-01-01", "2000-01-01")] * 5
    assert scalar(db, "max(d) FROM t") == "1999-12-31"


def test_a_change_that_would_alter_the_columns_is_refused(tmp_path):
    db = open_sample(tmp_path, "05 N PIC 9V9.", "15")
    scalar(db, "cobol_config('decimals', 'text')")
    with pytest.raises(sqlite3.Error, match="drop the table and create it again"):
        scalar(db, "n FROM t")
