"""COBOL data files through SQL.

    frame = cobolsql.read(layout="orders.cpy", data="orders.dat")
    rows = cobolsql.sql("SELECT SUM(amount) FROM orders", catalog="shop/").fetchall()
    db = cobolsql.connect(catalog="shop/")

Each takes `layout` and `data`, or `catalog`, or `database`, and any other option of the manual. An option that
repeats takes a list.
"""
from __future__ import annotations

# A process gets one copy of each library, whichever is asked for first. Python's own, which may be newer than the
# system's, must be the ones.
import pyexpat  # noqa: F401
import sqlite3
import zlib  # noqa: F401

import os
from collections.abc import Sequence

from . import _native
from ._errors import DataWarning, Error, warn
from ._options import option_text, quote
from ._result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    import pandas

    from ._options import Option

__all__ = ["DataWarning", "Error", "Result", "connect", "read", "sql"]
__version__ = _native.version

_EXTENSION = os.path.join(os.path.dirname(os.path.abspath(_native.library_path())), "cobolsql.so")


def _parameter_text(value: object) -> str | None:
    if isinstance(value, (bytes, bytearray, memoryview)):
        raise TypeError("a parameter cannot be bytes; compare the column's HEX with text")
    return None if value is None else str(int(value) if isinstance(value, bool) else value)


def sql(query: str, parameters: Sequence[object] = (), **options: Option) -> Result:
    """Starts a query of standard SQL, with a `?` for each of `parameters`."""
    if isinstance(parameters, (str, dict)):
        raise TypeError("the parameters must be a list or a tuple")
    return Result(os.fsencode(option_text(options)), query, [_parameter_text(value) for value in parameters])


def read(layout: Option = None, data: Option = None, *, table: str | None = None,
         columns: Sequence[str] | None = None, objects: bool = False, **options: Option) -> pandas.DataFrame:
    """A table, or those `columns` of it, as Result.to_pandas() gives it. A layout's base table needs no name."""
    text = os.fsencode(option_text({"layout": layout, "data": data, "table": table if layout else None, **options}))
    handle = _native.open(text)
    names = [table] if table and not layout else _native.tables(handle)
    if len(names) != 1 and not layout:
        raise Error(f"give `table`, as one of: {', '.join(names)}" if names else "there is no table to read")
    listed = "*" if columns is None else ", ".join(map(quote, columns))
    return Result(text, f"SELECT {listed} FROM {quote(names[0])}", (), handle).to_pandas(objects=objects)


def _connect(path: str = ":memory:", extension: str | None = None) -> sqlite3.Connection:
    if not hasattr(sqlite3.Connection, "load_extension"):
        raise Error("this Python's sqlite3 was built without loadable extensions; use cobolsql.sql()")
    db = sqlite3.connect(path, uri=True)
    try:
        db.enable_load_extension(True)
        db.load_extension(extension or _EXTENSION)
        db.enable_load_extension(False)
    except BaseException:
        db.close()
        raise
    return db


def _attach(db: sqlite3.Connection, names: Sequence[str], options: dict[str, Option]) -> None:
    catalog = options.pop("catalog", None)
    if isinstance(catalog, (str, os.PathLike)):
        db.execute("SELECT cobol_attach(?, ?)", (os.path.abspath(catalog), option_text(options)))
    elif options.get("layout"):
        for name in names:
            arguments = option_text({**options, "table": name})
            db.execute(f"CREATE VIRTUAL TABLE temp.{quote(name)} USING cobol({arguments})")
    for message, in db.execute("SELECT message FROM cobol_warnings").fetchall():
        warn(message)


def connect(**options: Option) -> sqlite3.Connection:
    """A connection for SQLite's own SQL, with the extension loaded and the tables attached."""
    from contextlib import ExitStack
    from pathlib import Path
    names = [] if options.get("catalog") else _native.tables(_native.open(os.fsencode(option_text(options))))
    database = options.get("database")
    is_stored = isinstance(database, (str, os.PathLike))
    try:
        with ExitStack() as undo:
            db = _connect(Path(str(database)).absolute().as_uri() + "?mode=ro" if is_stored else ":memory:")
            undo.callback(db.close)
            _attach(db, names, options)
            undo.pop_all()
    except sqlite3.Error as error:
        raise Error(str(error)) from None
    return db
