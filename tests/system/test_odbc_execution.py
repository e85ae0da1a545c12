"""Parameters, warnings, timeouts and threads, as ordinary clients meet them."""
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import date, datetime, time
from decimal import Decimal

import pyodbc
import pytest
from support import DRIVER, write_sample

LAYOUT = """\
       01 SALE.
          05 NUM      PIC 9(4).
      $XFD DATE=YYYYMMDD
          05 SOLD     PIC 9(8).
"""
ROWS, BAD_ROW = 300, 50
ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n"


@pytest.fixture
def connection(tmp_path):
    data = "".join(f"{n:04}{20241345 if n == BAD_ROW else 20240201 + n % 29}" for n in range(ROWS))
    keys = {**write_sample(tmp_path, LAYOUT, data.encode()), "format": "fixed", "encoding": "latin1"}
    return pyodbc.connect(f"Driver={DRIVER};" + "".join(f"{key}={value};" for key, value in keys.items()))


@pytest.mark.parametrize("value, literal", [
    (-7, "-7"), (2**62, str(2**62)), (1.5, "1.5"), (None, "NULL"), ("", "''"), ("ü€𝄞", "'ü€𝄞'"),
    (b"\0\xff", "X'00FF'"), (Decimal("-1234567890123456.789"), "'-1234567890123456.789'"),
    (date(2024, 2, 29), "'2024-02-29'"), (time(23, 59, 58), "'23:59:58'"),
    (datetime(2024, 2, 29, 1, 2, 3, 120000), "'2024-02-29 01:02:03.12'"), ("{d '2024-02-29' }", "'2024-02-29'")])
def test_a_parameter_keeps_its_own_value(connection, value, literal):
    assert connection.execute("SELECT quote(?)", value).fetchval() == literal


def test_a_date_parameter_filters(connection):
    rows = connection.execute("SELECT num FROM sample WHERE sold = ? AND num < ?", date(2024, 2, 29), 60)
    assert [row.num for row in rows] == [28, 57]


def test_an_impossible_date_is_refused(connection):
    with pytest.raises(pyodbc.Error, match="22007"):
        connection.execute("SELECT num FROM sample WHERE sold = ?", "{d '2023-02-29'}")


def test_long_parameters_are_sent_at_execution(connection):
    row = connection.execute("SELECT length(?), length(?), length(?)", "ü" * 50001, "abc", b"x" * 70001).fetchone()
    assert [int(length) for length in row] == [50001, 3, 70001]


def test_the_execution_warns_of_an_unreadable_value(connection):
    cursor = connection.execute("SELECT num, sold FROM sample")
    assert [("01000" in state, "unreadable" in text) for state, text in cursor.messages] == [(True, True)]
    assert [(row.num, row.sold is None) for row in cursor] == [(n, n == BAD_ROW) for n in range(ROWS)]
    cursor.execute("SELECT num FROM sample")
    assert (cursor.messages, [row.num for row in cursor]) == ([], list(range(ROWS)))


def test_a_timeout_stops_only_its_own_statement(connection):
    other = connection.execute("SELECT num FROM sample")
    connection.timeout = 1
    with pytest.raises(pyodbc.Error, match="HYT00"):
        connection.execute(ENDLESS)
    assert len(other.fetchall()) == ROWS


def test_another_thread_cancels_only_its_own_statement(connection):
    other, cursor = connection.execute("SELECT num FROM sample"), connection.cursor()
    with ThreadPoolExecutor() as pool:
        running = pool.submit(cursor.execute, ENDLESS)
        while not wait([running], 0.02).done:
            cursor.cancel()
    assert "HY008" in str(running.exception())
    assert len(other.fetchall()) == ROWS


def test_threads_share_a_connection(connection):
    def count(limit):
        return len(connection.cursor().execute("SELECT num FROM sample WHERE num < ?", limit).fetchall())
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(count, range(0, ROWS, 7))) == list(range(0, ROWS, 7))
