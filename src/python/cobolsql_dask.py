"""COBOL data files as a Dask DataFrame, with one partition for each `part`. See docs/dask.md."""
import os
import sqlite3
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas  # type: ignore
from dask.dataframe.core import DataFrame
from dask.dataframe.io.io import from_map

__all__ = ["read_cobol"]

StrPath = str | os.PathLike[str]
Option = StrPath | int | Sequence[StrPath]

PATH_OPTIONS = {"layout", "data", "copy_path", "config"}

# From this file's folder. The installed copy gets the way to the installed extension instead.
EXTENSION_FOLDER = "../../build"


def _to_microseconds(text: str) -> str:
    whole, _, fraction = text.partition(".")
    if fraction[6:].strip("0"):
        raise ValueError(f"{text} is finer than Python's microseconds; leave its column out of `columns`")
    return f"{whole}.{fraction[:6]:0<6}"


# Dates stay Python objects, since datetime64[ns] ends in 2262 and files often hold 9999-12-31.
PARSERS: Mapping[str, Callable[[str], object]] = {
    "DATE": date.fromisoformat,
    "TIME": lambda text: time.fromisoformat(_to_microseconds(text)),
    "TIMESTAMP": lambda text: datetime.fromisoformat(_to_microseconds(text)),
}
DTYPES = {"INTEGER": "Int64", "DOUBLE": "float64"}


def _parser(declared: str) -> Callable[[Any], object]:
    if declared.startswith("DECIMAL"):
        places = max(0, int(declared.rstrip(")").rpartition(",")[2]))
        # The extension gives a float only where it prints back exactly.
        return lambda value: Decimal(f"{Decimal(str(value)):.{places}f}")
    return PARSERS.get(declared, lambda value: value)


def _frame(types: Mapping[str, str], rows: Sequence[Sequence[object]]) -> Any:
    """A pandas DataFrame of rows that hold the rowid and then a value for each declared type."""
    index = pandas.Index([row[0] for row in rows], dtype="int64", name="rowid")
    columns = {}
    for place, (name, declared) in enumerate(types.items(), 1):
        parse = _parser(declared)
        values = [None if row[place] is None else parse(row[place]) for row in rows]
        columns[name] = pandas.Series(values, index=index, dtype=DTYPES.get(declared, "object"))
    return pandas.DataFrame(columns, index=index)


def _quote(text: str, mark: str) -> str:
    return mark + text.replace(mark, mark * 2) + mark


def _arguments(options: Mapping[str, Option]) -> str:
    """The options as SQL. Paths become absolute, since a worker has its own working folder."""
    arguments = []
    for key, given in options.items():
        for value in [given] if isinstance(given, (str, int, os.PathLike)) else given:
            text = str(value) if isinstance(value, int) else os.fspath(value)
            if key.lower().replace("-", "_") in PATH_OPTIONS:
                text = os.path.join(os.getcwd(), text)
            arguments.append(_quote(key, '"') + "=" + _quote(text, "'"))
    return ", ".join(arguments)


def _find_extension() -> str:
    ours = Path(__file__).resolve().parent / EXTENSION_FOLDER / "cobolsql.so"
    return os.environ.get("COBOLSQL_EXTENSION") or (str(ours) if ours.exists() else "cobolsql")


@dataclass(frozen=True)
class _Table:
    """What a process needs to open the table. A connection cannot travel to a worker, but this can."""
    extension: str | None
    arguments: str
    parts: int

    def open(self, part: int) -> sqlite3.Connection:
        db = sqlite3.connect(":memory:")
        try:
            db.enable_load_extension(True)
            db.load_extension(self.extension or _find_extension())
            db.enable_load_extension(False)
            db.execute(f"CREATE VIRTUAL TABLE temp.t USING cobol({self.arguments}, part='{part}/{self.parts}')")
        except sqlite3.Error:
            db.close()
            raise
        return db


def _column_types(db: sqlite3.Connection, names: Sequence[str] | None) -> dict[str, str]:
    columns = db.execute("SELECT name, type, hidden FROM pragma_table_xinfo('t')").fetchall()
    types = {name: declared for name, declared, hidden in columns if names is not None or not hidden}
    for name in names or ():
        if name not in types:
            raise ValueError(f"there is no column {name!r}; the table has {', '.join(types)}")
    return types if names is None else {name: types[name] for name in names}


@dataclass(frozen=True)
class _PartReader:
    table: _Table
    types: Mapping[str, str]
    query: str
    parameters: Sequence[object]

    def __call__(self, part: int) -> Any:
        with closing(self.table.open(part)) as db:
            return _frame(self.types, db.execute(self.query, self.parameters).fetchall())


def read_cobol(layout: StrPath | Sequence[StrPath], data: StrPath, *, parts: int = 1,
               columns: Sequence[str] | None = None, where: str | None = None, parameters: Sequence[object] = (),
               extension: StrPath | None = None, **options: Option) -> DataFrame:
    """The records of `data`, a file or a glob, in `parts` partitions that are indexed by rowid.

    `where` is an SQL condition, applied in each scan, with a `?` for each of `parameters`. `options` are
    those of the virtual table. A fault in the layout, the options or the condition is raised at once.
    """
    if parts < 1 or "part" in map(str.lower, options):
        raise ValueError("give the number of partitions as `parts`, from 1")
    arguments = _arguments({"layout": layout, "data": data, **options})
    table = _Table(None if extension is None else os.path.abspath(extension), arguments, parts)
    with closing(table.open(1)) as db:
        types = _column_types(db, columns)
        names = ", ".join(["_rowid_", *(_quote(name, '"') for name in types)])
        query = f"SELECT {names} FROM t WHERE ({where or 1}\n)"
        db.execute(f"{query} LIMIT 0", parameters)
    reader = _PartReader(table, types, query, tuple(parameters))
    # A fresh token, or a cluster would answer from the partitions of a file that has since changed.
    frame: DataFrame = from_map(reader, range(1, parts + 1), meta=_frame(types, []),  # type: ignore
                                label="read-cobol", token=os.urandom(16).hex())
    return frame
