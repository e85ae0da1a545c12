"""The demo and the examples in sql/ show the values that went into their data file."""
import json
import runpy
import sys
from datetime import date, timedelta
from itertools import groupby

import pyodbc
import pytest
from support import DRIVER, EXTENSION, PROGRAM, ROOT, connect, create_table, run

EXAMPLES = ROOT / "sql"
ORDERS = runpy.run_path(str(EXAMPLES / "make_orders.py"))["ORDERS"]


def columns(order):
    shipped = order.shipped and order.shipped.isoformat()
    return order.number, order.customer, f"{order.ordered:%F}", f"{order.ordered:%T}", shipped, order.amount


@pytest.fixture
def root(tmp_path):
    """A stand-in for the project's root, so that the demo writes nothing into the real one."""
    folder = tmp_path / "a path with spaces"
    (folder / "build").mkdir(parents=True)
    (folder / "sql").symlink_to(EXAMPLES)
    for built in (EXTENSION, PROGRAM, DRIVER):
        (folder / "build" / built.name).symlink_to(built)
    return folder


def run_example(root, name):
    """The rows that an example prints, without their heading."""
    done = run("sqlite3", "-bail", "-init", "/dev/null", input=(EXAMPLES / name).read_text(), cwd=root)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()[1:]


def test_the_generator_writes_the_data_file_byte_for_byte(tmp_path):
    run(sys.executable, EXAMPLES / "make_orders.py", tmp_path / "orders.dat", check=True)
    assert (tmp_path / "orders.dat").read_bytes() == (EXAMPLES / "orders.dat").read_bytes()


def test_the_table_holds_what_the_generator_was_given():
    db = connect()
    create_table(db, layout=EXAMPLES / "orders.cpy", data=EXAMPLES / "orders.dat")
    assert db.execute("SELECT * FROM t").fetchall() == [(*row, float(amount)) for *row, amount in map(columns, ORDERS)]


def test_the_demo_shows_the_same_orders_through_each_door(root):
    done = run("sh", "sql/demo.sh", cwd=root)
    assert done.returncode == 0, done.stderr
    raw, query, totals, load, odbc = done.stdout.split("\n# ")[1:]
    chosen = [order for order in ORDERS if date(1999, 12, 31) <= order.ordered.date() <= date(2000, 1, 3)]
    rows = [[str(value) for value in columns(order)] for order in chosen]

    assert raw.count("09 91 23 1f") == 2, "once in the title and once in the bytes"
    assert all(value in query for row in rows for value in row)
    waits = [(order.shipped - order.ordered.date()).days for order in ORDERS if order.shipped]
    assert totals.split()[-2:] == [str(max(waits)), str(sum(order.amount for order in ORDERS))]
    assert f"{len(ORDERS)}|{ORDERS[0].ordered:%F}|{ORDERS[-1].ordered:%F}" in load
    assert odbc.splitlines()[-len(rows):] == [",".join(row) for row in rows]
    assert len((done.stdout + done.stderr).splitlines()) <= 40


def test_the_demo_can_be_run_again(root):
    assert [run("sh", "sql/demo.sh", cwd=root).returncode for _ in range(2)] == [0, 0]


def test_monthly_totals(root):
    months = groupby(ORDERS, lambda order: f"{order.ordered:%Y-%m}")
    amounts = {month: [order.amount for order in orders] for month, orders in months}
    assert run_example(root, "monthly_totals.sql") == [f"{month}|{len(of)}|{sum(of)}" for month, of in amounts.items()]


def test_days_to_ship(root):
    assert run_example(root, "days_to_ship.sql") == [
        f"{order.number}|{(order.shipped - order.ordered.date()).days}" for order in ORDERS if order.shipped
    ]


def test_date_functions(root):
    leap_day = date(1999, 12, 31) + timedelta(60)
    assert run_example(root, "date_functions.sql") == [f"{leap_day:%Y%m%d|%w|%F}|1949-12-31"]


def test_the_mainframe_file_gives_the_same_rows_through_every_door(tmp_path):
    files = {"layout": EXAMPLES / "orders.cpy", "data": EXAMPLES / "orders.dat"}
    source = [f"--{key}={path}" for key, path in files.items()]
    expected = [[None if value is None else str(value) for value in columns(order)] for order in ORDERS]
    sql = "SELECT * FROM orders"

    def spelled(rows):
        return [[v if v is None else f"{v:.2f}" if isinstance(v, float) else str(v) for v in row] for row in rows]

    db = connect()
    create_table(db, "orders", **files)
    assert spelled(db.execute(sql)) == expected
    printed = json.loads(run(PROGRAM, "query", *source, "--output=json", sql, check=True).stdout, parse_float=str)
    assert spelled(row.values() for row in printed) == expected
    run(PROGRAM, "load", *source, "--into", tmp_path / "shop.db", check=True)
    for keys in (f"Layout={files['layout']};Data={files['data']}", f"Database={tmp_path / 'shop.db'}"):
        for rest in ("", " ORDER BY rowid"):
            assert spelled(pyodbc.connect(f"Driver={DRIVER};{keys}").execute(sql + rest)) == expected
