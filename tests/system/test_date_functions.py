"""The date functions in SQL, with Python's own calendar as the judge."""
import sqlite3
from contextlib import closing
from datetime import date, timedelta

import pytest

from support import connect, scalar


@pytest.fixture
def db():
    with closing(connect()) as connection:
        yield connection


@pytest.mark.parametrize("numbering, first", [
    ("", date(1601, 1, 1)), (", 'ANSI'", date(1601, 1, 1)), (", 'lilian'", date(1582, 10, 15))])
def test_integer_days(db, numbering, first):
    last = (date.max - first).days + 1
    for n in [*range(1, last, 997), last]:
        day = first + timedelta(n - 1)
        yyyymmdd, yyyyddd = int(f"{day:%Y%m%d}"), int(f"{day:%Y%j}")
        assert scalar(db, f"date_of_integer(?{numbering})", n) == yyyymmdd
        assert scalar(db, f"day_of_integer(?{numbering})", n) == yyyyddd
        assert scalar(db, f"integer_of_date(?{numbering})", yyyymmdd) == n
        assert scalar(db, f"integer_of_day(?{numbering})", str(yyyyddd)) == n
        assert scalar(db, f"day_of_week(?{numbering})", n) == day.isoweekday() % 7
    assert scalar(db, f"date_of_integer(?{numbering})", last + 1) == 0
    assert scalar(db, f"integer_of_date(?{numbering})", f"{first - timedelta(1):%Y%m%d}") == 0


@pytest.mark.parametrize("value", [0, -1, 2**63 - 1, -2**63, 2**32 + 1, 1.5, 1e300, "soon", ""])
def test_an_argument_that_names_no_day(db, value):
    for name in ("integer_of_date", "integer_of_day", "date_of_integer", "day_of_integer"):
        assert scalar(db, f"{name}(?, 'LILIAN')", value) == 0
    assert scalar(db, "day_of_week(?)", value) == -1
    assert db.execute("SELECT day_of_date(?1), date_of_day(?1)", [value]).fetchone() == (0, 0)
    assert db.execute("SELECT test_date_yyyymmdd(?1), test_day_yyyyddd(?1)", [value]).fetchone() == (1, 1)
    assert scalar(db, "year_to_yyyy(24, 50, ?)", value) == 0


@pytest.mark.parametrize("expression, expected", [
    ("integer_of_date(NULL)", None),
    ("xfd_decode(NULL, 'YYMMDD')", None),
    ("xfd_decode(240229, 'YYMMDD')", "2024-02-29"),
    ("xfd_decode(240229.0, 'YYMMDD')", "2024-02-29"),
    ("xfd_decode(240229.5, 'YYMMDD')", None),
    ("xfd_decode(-240229, 'YYMMDD')", None),
    ("xfd_decode(230229, 'YYMMDD')", None),
    ("xfd_decode('29/02/24', 'DD/MM/YY')", "2024-02-29"),
    ("xfd_decode(2024022923595912, 'YYYYMMDDHHNNSSTT')", "2024-02-29 23:59:59.12"),
    ("xfd_decode(x'', 'YYMMDD', 'on_invalid=error')", None),
    ("xfd_decode(0, 'YYMMDD', 'on_invalid=error')", None),
    ("xfd_decode(x'FFFFFFFFFFFF', 'YYMMDD', 'high_date=max')", "9999-12-31"),
    ("xfd_decode(0, 'JJJJJ', 'julian_base=19500101, julian_null=none')", "1950-01-01"),
])
def test_values(db, expression, expected):
    assert scalar(db, expression) == expected


@pytest.mark.parametrize("expression, message", [
    ("integer_of_date(20240229, 'JULIAN')", "'ANSI' or 'LILIAN', not 'JULIAN'"),
    ("xfd_decode(123000, 'HHMMSS')", "minutes as N"),
    ("xfd_decode(36525, 'JJJJJJ')", "julian_base"),
    ("xfd_decode(230229, 'YYMMDD', 'on_invalid=error')", "'230229' as YYMMDD: the day is not in the month"),
    ("xfd_decode(240229, 'YYMMDD', 'year_window=-50')", "slides"),
])
def test_errors(db, expression, message):
    with pytest.raises(sqlite3.Error, match=message):
        scalar(db, expression)


def test_format_and_options_may_change_from_row_to_row(db):
    def decode(arguments, rows):
        return [text for text, in db.execute(f"SELECT xfd_decode(100203, {arguments}) FROM (VALUES (?), (?))", rows)]

    assert decode("column1, ''", ["YYMMDD", "DDMMYY"]) == ["2010-02-03", "2003-02-10"]
    assert decode("'YYMMDD', column1", ["year_window=1900", "year_window=2000"]) == ["1910-02-03", "2010-02-03"]


def test_only_two_arguments_follow_the_connection(db):
    both = "SELECT xfd_decode(100203, 'YYMMDD'), xfd_decode(100203, 'YYMMDD', '')"
    assert db.execute(both).fetchall() == [("2010-02-03", "2010-02-03")]
    scalar(db, "cobol_config('year_window', '1900')")
    assert db.execute(both).fetchall() == [("1910-02-03", "2010-02-03")]


def test_only_three_arguments_may_serve_an_index(db):
    db.execute("CREATE TABLE t(d)")
    db.execute("CREATE INDEX fixed ON t(xfd_decode(d, 'YYMMDD', ''), integer_of_date(d))")
    with pytest.raises(sqlite3.Error, match="non-deterministic"):
        db.execute("CREATE INDEX varying ON t(xfd_decode(d, 'YYMMDD'))")
