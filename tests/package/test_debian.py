"""The Debian package, built from a clone that is then deleted, and installed on this machine."""
import configparser
import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from sale import C_CLIENT, SALE, write_sale
from support import ROOT, run

DOCS = Path("/usr/share/doc/cobolsql")
QUERY = "SELECT shop, sold_on FROM sale WHERE sold_on > '1999-12-31'"
ANSWER = "WEST,2000-02-29\n"
PYTHON_CLIENT = f"""
import cobolsql
sale = dict(layout="sale.cpy", data="sale.dat")
print(*cobolsql.sql("{QUERY}", **sale).fetchall()[0], sep=",")
print(*cobolsql.connect(**sale).execute("{QUERY}").fetchone(), sep=",")
"""


def output_of(*command, **keywords):
    done = run(*command, timeout=900, **keywords)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


def as_root(*command):
    return output_of(*([] if os.geteuid() == 0 else ["sudo"]), *command)


def drivers():
    entries = configparser.ConfigParser(interpolation=None, strict=False)
    entries.read("/etc/odbcinst.ini")
    return {name: dict(entries[name]) for name in entries.sections()}


def status():
    return run("dpkg-query", "--show", "--showformat=${db:Status-Status}", "cobolsql").stdout or "not-installed"


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    if status() not in ("not-installed", "config-files") or "cobolsql" in map(str.lower, drivers()):
        pytest.fail("These tests install and remove cobolsql, and would destroy the one that is here. Remove that "
                    "first: `apt remove cobolsql`, or `odbcinst -u -d -n CobolSQL`.", pytrace=False)
    folder = tmp_path_factory.mktemp("package")
    origin, clone = folder / "origin.git", folder / "a clone"
    # The working tree is committed to a repository of its own, so that uncommitted changes are tested too.
    git = ["git", f"--git-dir={origin}", f"--work-tree={ROOT}", "-c", "user.name=test", "-c", "user.email="]
    output_of("git", "init", "--bare", origin)
    output_of(*git, "add", "--all", cwd=ROOT)
    output_of(*git, "commit", "--no-gpg-sign", "--no-verify", "--message=test", cwd=ROOT)
    output_of("git", "clone", origin.as_uri(), clone, umask=0o077)
    shutil.rmtree(clone / ".git")
    output_of(clone / "run", "package", umask=0o077)
    built, = (clone / "build").glob("cobolsql_*_*.deb")
    wheel, = (clone / "build").glob("cobolsql-*.whl")
    shutil.copy(wheel, folder)
    kept = shutil.copy(built, folder)
    shutil.rmtree(clone)
    return Path(kept)


@contextmanager
def installation(package):
    try:
        as_root("dpkg", "--install", package)
        yield
    finally:
        if status() != "not-installed":
            as_root("dpkg", "--purge", "cobolsql")


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    """A user's folder and home, with nothing in the environment that leads to a build."""
    write_sale(tmp_path)
    monkeypatch.chdir(tmp_path)
    for name in ("COBOLSQL_EXTENSION", "LD_LIBRARY_PATH", "ODBCINSTINI", "ODBCSYSINI", "PYTHONPATH"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("ODBCINI", str(tmp_path / ".odbc.ini"))


@pytest.fixture(scope="class")
def installed(package):
    with installation(package):
        yield


def isql(*connection):
    return output_of("isql", *connection, "-v", "-b", "-d,", input=QUERY + "\n")


@pytest.mark.usefixtures("installed")
class TestInstalled:
    def test_the_program_queries_and_loads(self):
        assert output_of("/usr/bin/cobolsql", "query", *SALE, "--output", "csv", QUERY) == "shop,sold_on\n" + ANSWER
        assert output_of("/usr/bin/cobolsql", "sql", *SALE, "--output", "csv", QUERY) == "shop,sold_on\n" + ANSWER
        assert "libedit2" in output_of("dpkg-query", "--show", "--showformat=${Depends}", "cobolsql")
        output_of("/usr/bin/cobolsql", "load", *SALE, "--into", "shop.db")
        assert output_of("sqlite3", "-init", os.devnull, "-csv", "shop.db", QUERY) == ANSWER
        assert isql("-k", "Driver=CobolSQL;Database=shop.db") == ANSWER

    def test_the_shell_loads_the_extension_by_name(self):
        script = f""".load cobolsql
            CREATE VIRTUAL TABLE temp.live USING cobol(layout='sale.cpy', data='sale.dat');
            CREATE TABLE sale AS SELECT * FROM live;
            {QUERY};"""
        assert output_of("sqlite3", "-init", os.devnull, "-bail", "-csv", "shop.db", input=script) == ANSWER

    def test_the_driver_connects_by_name(self):
        assert isql("-k", "Driver=CobolSQL;Layout=sale.cpy;Data=sale.dat") == ANSWER

    def test_a_data_source_uses_the_registered_driver(self):
        output_of("/usr/bin/cobolsql", "dsn", "sales", *SALE)
        assert "Driver=CobolSQL" in Path(".odbc.ini").read_text().replace(" ", "").splitlines()
        assert isql("sales") == ANSWER

    def test_a_c_program_is_built_with_the_flags_of_pkg_config(self):
        flags = output_of("pkg-config", "--cflags", "--libs", "cobolsql").split()
        output_of("cc", "-std=c99", "-pedantic", "-Wall", "-Werror", "-xc", "-", *flags, "-o", "client", input=C_CLIENT)
        assert output_of("./client").split() == ["10956", "11016"]
        assert "[libcobolsql.so.0]" in output_of("readelf", "--dynamic", "client")

    def test_python_imports_the_package(self):
        assert output_of(sys.executable, "-c", PYTHON_CLIENT) == ANSWER * 2

    def test_python_finds_the_extension_and_the_dask_module(self):
        script = """
import sqlite3, cobolsql_dask
db = sqlite3.connect(":memory:")
db.enable_load_extension(True)
db.load_extension("cobolsql")
print(*db.execute("SELECT xfd_decode(2000060, 'YYYYEEE')").fetchone())
print(*cobolsql_dask.read_cobol("sale.cpy", "sale.dat").compute(scheduler="sync").sold_on)
"""
        assert output_of(sys.executable, "-c", script) == "2000-02-29\n1999-12-31 2000-02-29\n"

    def test_the_examples_run_in_their_folder(self, package, tmp_path):
        # Small images tell dpkg to leave /usr/share/doc out, so the package's own copy is read.
        output_of("dpkg-deb", "--extract", package, tmp_path)
        examples = tmp_path / DOCS.relative_to("/") / "examples"
        for script in (ROOT / "sql").glob("*.sql"):
            output_of("sqlite3", "-init", os.devnull, "-bail", input=(examples / script.name).read_text(), cwd=examples)


def test_the_wheel_works_where_the_debian_package_is_not_installed(package):
    wheel, = package.parent.glob("*.whl")
    output_of(sys.executable, "-m", "venv", "--without-pip", "venv")
    output_of(sys.executable, "-m", "pip", "--python", "venv/bin/python", "install", "--no-index", wheel)
    assert status() != "installed" and output_of("venv/bin/python", "-c", PYTHON_CLIENT) == ANSWER * 2


def test_names_owners_and_modes(package):
    field = {name: output_of("dpkg-deb", "--field", package, name).strip() for name in ("Version", "Architecture")}
    assert package.name == "cobolsql_{Version}_{Architecture}.deb".format(**field)
    listing = [line.split() for line in output_of("dpkg-deb", "--contents", package).splitlines()]
    assert {(mode, owner) for mode, owner, *_ in listing} == {
        (mode, "root/root") for mode in ("drwxr-xr-x", "-rwxr-xr-x", "-rw-r--r--", "lrwxrwxrwx")}
    assert {f".{DOCS}/copyright", f".{DOCS}/docs/dates.md", "./usr/share/man/man1/cobolsql.1.gz",
            "./usr/share/bash-completion/completions/cobolsql"} <= {words[5] for words in listing}


def test_one_registration_comes_and_goes_and_nothing_is_left(package):
    others = drivers()
    with installation(package):
        registered = drivers()
        assert registered == {**others, "CobolSQL": registered["CobolSQL"]}
        assert registered["CobolSQL"]["usagecount"] == "1"
        as_root("dpkg", "--install", package)  # dpkg takes the steps of an upgrade
        assert drivers() == registered
        as_root(sys.executable, "-m", "compileall", *Path("/usr/lib/python3/dist-packages").glob("cobolsql*"))
        as_root("dpkg", "--remove", "cobolsql")
        assert drivers() == others
        assert [*Path("/usr/lib/python3/dist-packages").glob("__pycache__/cobolsql*"), *DOCS.glob("*")] == []
        assert list(Path("/usr/lib/python3/dist-packages").glob("cobolsql*")) == []
