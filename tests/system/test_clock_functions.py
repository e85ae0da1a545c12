"""The functions that read the clock, between two readings of it by Python."""
import sqlite3
import sys
from contextlib import closing
from datetime import date, datetime, timedelta, timezone
from os import environ
from pathlib import Path

import pytest

from support import connect, run, scalar


@pytest.fixture
def db():
    with closing(connect()) as connection:
        yield connection


@pytest.mark.parametrize("zone, offset", [("UTC0", "+0000"), ("NST3:30", "-0330"), ("LINT-14", "+1400")])
def test_current_date(zone, offset):
    program = "from support import *; print(scalar(connect(), 'cobol_current_date()'))"
    before = datetime.now(timezone.utc) - timedelta(milliseconds=10)
    text = run(sys.executable, "-c", program, cwd=Path(__file__).parent, env={**environ, "TZ": zone}).stdout.strip()
    assert text[16:] == offset
    assert before <= datetime.strptime(text, "%Y%m%d%H%M%S%f%z") <= datetime.now(timezone.utc)


@pytest.mark.parametrize("expression, form", [
    ("accept_date()", "%y%m%d"), ("accept_date('YYYYMMDD')", "%Y%m%d"),
    ("accept_day()", "%y%j"), ("accept_day('yyyyddd')", "%Y%j")])
def test_accept(db, expression, form):
    before, value, after = date.today(), scalar(db, expression), date.today()
    assert value in (int(before.strftime(form)), int(after.strftime(form)))


def test_accept_refuses_the_other_form(db):
    with pytest.raises(sqlite3.Error, match="accept_day: the argument must be 'YYYYDDD', not 'YYYYMMDD'"):
        scalar(db, "accept_day('YYYYMMDD')")


def test_the_window_ends_fifty_years_from_now(db):
    year = date.today().year
    assert scalar(db, "year_to_yyyy(?)", (year + 50) % 100) == year + 50
    assert scalar(db, "year_to_yyyy(?)", (year + 51) % 100) == year - 49
    assert scalar(db, "year_to_yyyy(?, 0)", (year + 1) % 100) == year - 99
