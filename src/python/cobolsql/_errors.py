"""How the library's errors and warnings reach a program."""
from __future__ import annotations

import sqlite3
import sys
import warnings


class Error(sqlite3.Error):
    """Any failure of cobolsql. `sqlstate` is its code in standard SQL."""
    __module__ = "cobolsql"
    sqlstate = "HY000"


class DataWarning(UserWarning):
    """A result is doubtful, as when unreadable values came as NULL."""
    __module__ = "cobolsql"


class TooFine(Error, ValueError):
    """A time has more places than Python's types do."""


def fail(message: str, sqlstate: str = Error.sqlstate) -> None:
    error = Error(message)
    error.sqlstate = sqlstate
    raise error


def warn(message: str) -> None:
    """Points at the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, level)
