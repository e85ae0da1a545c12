"""Asks PostgreSQL, the driver and the program, and says how two answers differ. An answer is rows or a Refusal."""
import json
import math
from collections import namedtuple
from datetime import date, datetime, time
from decimal import Decimal

import psycopg2
import psycopg2.extensions
import pyodbc
from support import PROGRAM, run

# The program shows no SQLSTATE. Classes 21 and 22 are faults in the data, and not in the query.
Refusal = namedtuple("Refusal", "message state", defaults=[None])
DATA_FAULTS = ("21", "22")

# Python's timedelta has no months, so intervals are compared as the text that both systems give.
INTERVAL_AS_TEXT = psycopg2.extensions.new_type(psycopg2.extensions.INTERVAL.values, "INTERVAL", lambda text, _: text)


def ask_postgres(cursor, sql):
    """Only a fault in the data is an answer. Any other error is a fault of the generator."""
    psycopg2.extensions.register_type(INTERVAL_AS_TEXT, cursor)
    try:
        cursor.execute(sql)
    except psycopg2.Error as error:
        assert str(error.pgcode).startswith(DATA_FAULTS), f"PostgreSQL does not take {sql}\n{error}"
        return Refusal(str(error), error.pgcode)
    return cursor.fetchall()


def ask_driver(connection, sql, parameters=()):
    try:
        return [tuple(row) for row in connection.execute(sql, *parameters).fetchall()]
    except pyodbc.Error as error:
        return Refusal(error.args[-1], error.args[0])


def ask_program(source, sql, expected):
    """JSON has no dates and one kind of number, so each column is read as the type that PostgreSQL gave it."""
    done = run(PROGRAM, "sql", *source, "--output", "json", sql)
    assert done.returncode in (0, 1, 2), f"{sql}\n{done.stderr}"
    if done.returncode:
        return Refusal(done.stderr)
    rows = json.loads(done.stdout, parse_float=Decimal, object_pairs_hook=lambda row: [value for _, value in row])
    readers = {float: float, date: date.fromisoformat, time: time.fromisoformat, datetime: datetime.fromisoformat}
    for row in [] if isinstance(expected, Refusal) else expected:
        for column, value in enumerate(row):
            for found in rows if type(value) in readers else []:
                if isinstance(found[column], (str, int, Decimal)):
                    found[column] = readers[type(value)](found[column])
    return list(map(tuple, rows))


def kind_of(value):
    return "Decimal" if type(value) is int else type(value).__name__


def same_value(ours, theirs):
    """Only doubles may differ, in the last digits, which depend on the order of the operations."""
    if kind_of(ours) != kind_of(theirs):
        return False
    return math.isclose(ours, theirs, rel_tol=1e-12) if type(ours) is float else ours == theirs


def in_any_order(rows):
    return sorted(rows, key=lambda row: [(kind_of(value), 0 if value is None else value) for value in row])


def difference(ours, theirs, is_ordered):
    """None if there is none."""
    if isinstance(ours, Refusal) and isinstance(theirs, Refusal):
        return None if not ours.state or ours.state.startswith(DATA_FAULTS) else f"a wrong error: {ours.message}"
    if isinstance(ours, Refusal):
        return f"we refuse it: {ours.message}"
    if isinstance(theirs, Refusal):
        return f"we give {ours[:1]}, and PostgreSQL refuses it: {theirs.message}"
    if len(ours) != len(theirs):
        return f"we give {len(ours)} rows, and PostgreSQL {len(theirs)}"
    for our_row, their_row in zip(*(rows if is_ordered else in_any_order(rows) for rows in (ours, theirs))):
        if len(our_row) != len(their_row) or not all(map(same_value, our_row, their_row)):
            return f"we give {our_row}, and PostgreSQL {their_row}"
    return None
