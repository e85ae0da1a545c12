"""The four-byte dates in SQL, with Python's own calendar as the judge."""
import sqlite3
from contextlib import closing
from datetime import date, timedelta

import pytest

from support import connect, scalar

FIRST, LAST = date(1901, 1, 1), date(2099, 12, 31)
NULL_DATE = bytes(4)


@pytest.fixture
def db():
    with closing(connect()) as connection:
        yield connection


def stored(day):
    return bytes([*divmod(day.year, 100), day.month, day.day])


def test_every_day_of_the_range(db):
    query = """SELECT bindate_add(?1, ?2), bindate_add('1901-01-01', ?2), bindate_diff(?3, ?1), bindate_weekday(?3),
                      bindate_valid(?3), bindate_format(?3, 'E/'), bindate_parse(?4, 'A.')"""
    for n in range((LAST - FIRST).days + 1):
        day = FIRST + timedelta(n)
        row = db.execute(query, (stored(FIRST), n, stored(day), f"{day.month}.{day.day}.{day.year}")).fetchone()
        assert row == (stored(day), str(day), n, day.isoweekday() % 7 + 1, 1, f"{day:%d/%m/%Y}", stored(day))


@pytest.mark.parametrize("expression, expected", [
    ("bindate_add('2023-02-30', 0)", "2023-03-02"),
    ("bindate_add('2023-13-00', 0)", "2023-12-31"),
    ("bindate_add(x'14630C1F', 1)", NULL_DATE),
    ("bindate_add(x'13010101', -1)", NULL_DATE),
    ("bindate_add(x'13000C1F', 1)", NULL_DATE),
    ("bindate_add(x'1418021D', 4294967296)", NULL_DATE),
    ("bindate_add('2099-12-31', 1)", None),
    ("bindate_add('2024-02-29', 0.5)", None),
    ("bindate_diff('2024-01-01', x'14190101')", -366),
    ("bindate_diff('2024-01-01', '1900-12-31')", 0),
    ("bindate_diff(20240301, 20240229)", None),
    ("bindate_weekday('1604-01-01')", 5),
    ("bindate_weekday(x'141802')", None),
    ("bindate_valid(x'137C0101')", 0),
    ("bindate_valid('2100-01-01')", 0),
    ("bindate_valid('soon')", 0),
    ("bindate_format('2024-02-29', 'A·')", "02·29·2024"),
    ("bindate_format('          ')", " " * 10),
    ("bindate_format(x'FFFFFFFF')", None),
    ("bindate_parse(' 29·2·2024 ', 'E·')", stored(date(2024, 2, 29))),
])
def test_values(db, expression, expected):
    assert scalar(db, expression) == expected


def test_a_missing_century_is_todays(db):
    assert scalar(db, "bindate_parse('99-1-2')") == bytes([date.today().year // 100, 99, 1, 2])


@pytest.mark.parametrize("text", [
    "", "2024-02", "2024-02-", "2024--29", "2024/02/29", "2024-002-29", "024-02-29", "2024-02-29x", "2024-02-29\0"])
def test_text_that_is_no_date(db, text):
    assert scalar(db, "bindate_parse(?)", text) == NULL_DATE


@pytest.mark.parametrize("style", ["", "E", "E ", "E1", "E//", "X/"])
def test_a_bad_style(db, style):
    with pytest.raises(sqlite3.Error, match=f"bindate_parse: '{style}' is no date style"):
        scalar(db, "bindate_parse('2024-02-29', ?)", style)
