"""`cobolsql dsn`, on private ODBC configuration files, with isql as the client."""
import pytest
from support import DRIVER, PROGRAM, run, write_sample

LAYOUT = """\
       01 SALE.
          05 SOLD PIC 9(8).
          05 PAID PIC 9(8).
"""
SOURCE = ["--layout", "sample.cpy", "--data", "sample.dat"]


@pytest.fixture(autouse=True)
def ini(tmp_path, monkeypatch):
    write_sample(tmp_path, LAYOUT, "2024022920240301\n")
    (tmp_path / "system").mkdir()
    monkeypatch.chdir(tmp_path)
    for name, path in {"HOME": tmp_path, "ODBCSYSINI": tmp_path / "system", "ODBCINI": tmp_path / "user.ini"}.items():
        monkeypatch.setenv(name, str(path))
    return tmp_path / "user.ini"


def dsn(*words, status=0):
    done = run(PROGRAM, "dsn", *words)
    assert done.returncode == status, done.stderr
    return done


def rows():
    return run("isql", "sales", "-b", "-d|", input="SELECT * FROM sample\n", cwd="/").stdout.split()


def test_it_works_from_any_folder_with_repeated_options_until_removed(ini):
    dsn("sales", *SOURCE, "--xfd", "SOLD: DATE", "--xfd", "PAID: DATE")
    assert rows() == ["2024-02-29|2024-03-01"]
    assert str(DRIVER) in ini.read_text()
    dsn("sales", "--remove")
    assert "sales" not in ini.read_text()
    assert "none of that name" in dsn("sales", "--remove", status=1).stderr


@pytest.mark.parametrize("words, is_refused", [([], False), (["--sql-mode", "standard"], True)])
def test_it_holds_the_sql_mode(words, is_refused):
    dsn("sales", *SOURCE, *words)
    said = run("isql", "sales", "-b", "-v", "-3", input="SELECT sold, count(*) FROM sample\n").stdout
    assert ("[42000]" in said) == is_refused


def test_a_loaded_database_replaces_the_earlier_source():
    dsn("sales", *SOURCE, "--xfd", "SOLD: DATE")
    assert run(PROGRAM, "load", *SOURCE, "--into", "a;b.db").returncode == 0
    dsn("sales", "--database", "a;b.db")
    assert rows() == ["20240229|20240301"]


def test_the_registered_driver_is_named(ini, tmp_path):
    (tmp_path / "system" / "odbcinst.ini").write_text(f"[CobolSQL]\nDriver={DRIVER}\n")
    dsn("sales", *SOURCE)
    assert "Driver=CobolSQL" in ini.read_text().replace(" ", "")
    assert rows() == ["20240229|20240301"]


@pytest.mark.parametrize("words", [
    ["--database", "missing.db"],
    [*SOURCE, "--xfd", "SOLD:\nDATE"],
    [*SOURCE, "--xfd", "SOLD:" + " " * 2000 + "DATE"],
    ["--remove", *SOURCE],
])
def test_a_failure_changes_nothing(ini, words):
    dsn("sales", *words, status=1)
    assert not ini.exists() or "sales" not in ini.read_text()
    dsn("sales", *SOURCE)
    before = ini.read_text()
    dsn("sales", *words, status=1)
    assert ini.read_text() == before


@pytest.mark.parametrize("words", [SOURCE, ["--remove"]])
def test_the_source_of_another_driver_is_left_alone(ini, words):
    ini.write_text("[sales]\nDriver=Other\n")
    assert "another driver" in dsn("sales", *words, status=1).stderr
    assert ini.read_text() == "[sales]\nDriver=Other\n"


def test_a_bad_name_or_no_source_is_refused():
    assert "a name has" in dsn("a[b", *SOURCE, status=1).stderr
    assert "needs --layout" in dsn("sales", status=2).stderr


def test_the_program_starts_without_the_driver_manager():
    assert "libodbc" not in run("ldd", PROGRAM).stdout
