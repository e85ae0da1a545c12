"""What must hold for every function that the extension registers, whichever those are."""
import sqlite3
from contextlib import closing
from itertools import product

import pytest

from support import connect

PURE, VARYING, DIRECT = "pure", "varying", "direct"
DETERMINISTIC, DIRECTONLY, INNOCUOUS = 0x800, 0x80000, 0x200000
FLAGS = {PURE: DETERMINISTIC | INNOCUOUS, VARYING: INNOCUOUS, DIRECT: DIRECTONLY}

# Good arguments for each function, and the fewest with which neither the clock nor a setting can reach it.
NEVER = 99
CALLS = {
    "integer_of_date": (["20240229", "'ANSI'"], 0),
    "integer_of_day": (["2024060", "'ANSI'"], 0),
    "date_of_integer": (["1096", "'ANSI'"], 0),
    "day_of_integer": (["1096", "'ANSI'"], 0),
    "day_of_week": (["1096", "'ANSI'"], 0),
    "day_of_date": (["20240229"], 0),
    "date_of_day": (["2024060"], 0),
    "test_date_yyyymmdd": (["20240229"], 0),
    "test_day_yyyyddd": (["2024060"], 0),
    "year_to_yyyy": (["24", "50", "2002"], 3),
    "date_to_yyyymmdd": (["240229", "50", "2002"], 3),
    "day_to_yyyyddd": (["24060", "50", "2002"], 3),
    "cobol_current_date": ([], NEVER),
    "accept_date": (["'YYYYMMDD'"], NEVER),
    "accept_day": (["'YYYYDDD'"], NEVER),
    "bindate_parse": (["'2024-02-29'", "'S-'"], NEVER),
    "bindate_format": (["x'1418021D'", "'E/'"], 0),
    "bindate_weekday": (["x'1418021D'"], 0),
    "bindate_add": (["x'1418021D'", "1"], 0),
    "bindate_diff": (["x'1418021D'", "'2024-01-01'"], 0),
    "bindate_valid": (["x'1418021D'"], 0),
    "xfd_decode": (["240229", "'YYMMDD'", "''"], 3),
    "xfd_encode": (["'2024-02-29'", "'YYMMDD'", "''"], 3),
    "dateval": (["991231", "'YYXXXX'", "''"], 3),
    "date_formats_compatible": (["'YYXX'", "'YYYYXX'", "'DATA'"], 0),
    "cobol_decode": (["x'12345D'", "'S9(3)V99 COMP-3'", "''"], 3),
    "cobol_cmp": (["1", "'1.5'"], 0),
    "cobol_sum": (["'1.5'"], 0),
    "cobol_version": ([], NEVER),  # a stored value would outlive an upgrade
    "cobol_config": (["'year_window'", "'1950'"], NEVER),
    "cobol_attach": (["'.'", "''"], NEVER),
}
WITH_EFFECTS = {"cobol_config", "cobol_attach"}

HUGE = 100_000
VALUES = [None, 0, -1, 2**31, 2**63 - 1, -2**63, 0.5, 1e308, float("-inf"), "", " ", "\0", "é", "'%s%n",
          "-9223372036854775808", "9" * HUGE, "Y" * HUGE, "(" * HUGE,
          b"", b"\0" * 4, b"\xff" * 4, b"S\xf0", b"\xff" * HUGE]


def registered():
    listing = "SELECT name, narg, type, flags FROM pragma_function_list"
    with closing(connect()) as loaded, closing(sqlite3.connect(":memory:")) as plain:
        return sorted(set(loaded.execute(listing)) - set(plain.execute(listing)))


every_function = pytest.mark.parametrize("name, count, kind, flags", registered())


@pytest.fixture
def db(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with closing(connect()) as connection:
        yield connection


def refusal(db, *statements, parameters=()):
    """The message with which the statements fail; empty if they do not."""
    try:
        for statement in statements:
            db.execute(statement, parameters).fetchall()
    except sqlite3.Error as error:
        return str(error)
    return ""


@every_function
def test_any_arguments_give_a_value_or_an_error_that_names_the_function(db, name, count, kind, flags):
    """Good arguments take part, so that a bad one is not hidden by the refusal of another."""
    db.text_factory = bytes
    good = [db.execute(f"SELECT {literal}").fetchone()[0] for literal in CALLS[name][0][:count]]
    for arguments in product(*([value, *VALUES] for value in good)):
        if sum(value is not usual for value, usual in zip(arguments, good)) <= 2:
            message = refusal(db, f"SELECT {name}({', '.join('?' * count)})", parameters=arguments)
            assert not message or name in message


@every_function
def test_a_function_serves_a_schema_exactly_where_it_safely_can(db, name, count, kind, flags):
    arguments, pure_from = CALLS[name]
    expected = DIRECT if name in WITH_EFFECTS else PURE if count >= pure_from else VARYING
    assert flags & (DETERMINISTIC | DIRECTONLY | INNOCUOUS) == FLAGS[expected]

    db.execute("PRAGMA trusted_schema=OFF")
    call = f"{name}({', '.join(['a', *arguments[1:]][:count])})"
    first = arguments[0] if arguments else "0"
    db.executescript(f"CREATE TABLE t(a); INSERT INTO t VALUES ({first})")
    in_view = refusal(db, f"CREATE VIEW v AS SELECT {call} FROM t", "SELECT * FROM v")
    assert in_view == (f"unsafe use of {name}()" if expected == DIRECT else "")
    if kind != "s":  # SQLite itself keeps aggregates out of indexes and columns
        return
    in_index = refusal(db, f"CREATE INDEX i ON t({call})")
    in_column = refusal(db, f"CREATE TABLE g(a, b AS ({call}) STORED)", f"INSERT INTO g VALUES ({first})")
    if expected == PURE:
        assert (in_index, in_column) == ("", "")
        assert db.execute(f"SELECT count(*) FROM t INDEXED BY i WHERE {call} = (SELECT b FROM g)").fetchone() == (1,)
    else:
        assert all("non-deterministic" in message or "unsafe use" in message for message in (in_index, in_column))
