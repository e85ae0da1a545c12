"""Other publishers' files and answers. They are not ours to ship, so the tests skip without them."""
import json
import sqlite3
import sys
from datetime import date
from decimal import Decimal

import pyodbc
import pytest
from support import DRIVER, EXTENSION, OUTSIDE_CASES, PROGRAM, run
from test_suggest import suggest

pytestmark = pytest.mark.skipif(not OUTSIDE_CASES.is_dir(), reason="the outside cases are absent")

PREFIXES = ["sql/", "layouts/", "data/"]

# DTAR020 is a real z/OS extract, read with no option but the one that marks its date.
DTAR020 = {
    "layout": OUTSIDE_CASES / "data/dtar020/layout.cpy",
    "data": OUTSIDE_CASES / "data/dtar020/records.dat",
    "xfd": "DTAR020-DATE: DATE=YYMMDD",
}
ARGUMENTS = [word for key, value in DTAR020.items() for word in (f"--{key}", value)]
CONNECTION = f"Driver={DRIVER}" + "".join(f";{key}={value}" for key, value in DTAR020.items())
SALES = "SELECT dtar020_date, dtar020_sale_price FROM records"
ROW_COUNT = 379


def output_of(*command, **keywords):
    done = run(*command, **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("prefix", PREFIXES)
def test_the_extension_gives_the_publishers_answers(prefix):
    assert output_of(sys.executable, OUTSIDE_CASES / "run", EXTENSION, prefix).endswith(" 0 failed\n")


def test_dtar020_by_query():
    rows = json.loads(output_of(PROGRAM, "query", *ARGUMENTS, "--output", "json", SALES), parse_float=str)
    assert len(rows) == ROW_COUNT
    assert rows[0] == {"dtar020_date": "2004-01-18", "dtar020_sale_price": "19.00"}


def test_dtar020_in_a_loaded_database_without_the_extension(tmp_path):
    output_of(PROGRAM, "load", *ARGUMENTS, "--into", tmp_path / "sales.db")
    rows = sqlite3.connect(tmp_path / "sales.db").execute(SALES).fetchall()
    assert len(rows) == ROW_COUNT
    assert rows[0] == ("2004-01-18", 19.0)


def test_dtar020_by_isql():
    rows = output_of("isql", "-k", CONNECTION, "-v", "-b", "-d|", input=SALES + "\n").splitlines()
    assert len(rows) == ROW_COUNT
    assert rows[0] == "2004-01-18|19.00"


def test_dtar020_by_pyodbc():
    rows = pyodbc.connect(CONNECTION).execute(SALES).fetchall()
    assert len(rows) == ROW_COUNT
    assert tuple(rows[0]) == (date(2004, 1, 18), Decimal("19.00"))
    assert {tuple(map(type, row)) for row in rows} == {(date, Decimal)}


@pytest.mark.parametrize("folder", sorted(OUTSIDE_CASES.glob("data/*")), ids=lambda folder: folder.name)
def test_suggest_with_their_directives_removed(folder):
    options = json.loads((folder / "case.json").read_text())["options"]
    entries = [entry.strip() for entry in options.pop("xfd", "").split(";") if entry.strip()]
    words = [f"--{key}={value}" for key, value in options.items() if key not in ("layout", "data")]
    offered = suggest(folder / "layout.cpy", folder / "records.dat", *words,
                      *(f"--xfd={entry}" for entry in entries if "DATE=" not in entry))
    readings = {xfd.upper() for offer in offered.values() for xfd in [offer["xfd"], *offer["rivals"]]}
    assert {entry.upper() for entry in entries if "DATE=" in entry} <= readings
    dates = {field: offer for field, offer in offered.items() if offer["format"] != "WHEN"}
    assert all("DATE" in field.upper() for field, offer in dates.items() if offer["certain"])
