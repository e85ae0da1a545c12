"""COBOL data files as a Dask DataFrame, with one partition for each `part`. See docs/python.md."""
from __future__ import annotations

import os
import sqlite3
import sys
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime, time
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dask.dataframe import DataFrame, from_map

# The package beside this file works only once it is built.
if Path(__file__).with_name("native.c").exists() and "cobolsql" not in sys.modules:
    sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "build" / "python"))

import cobolsql
from cobolsql._options import option_text, quote
from cobolsql._result import Result
from cobolsql._values import too_fine

if TYPE_CHECKING:
    from cobolsql._options import Option, StrPath

__all__ = ["read_cobol"]


def _to_microseconds(text: str | None) -> datetime | time | None:
    """A time of more than six places, which comes as text since 64 bits may not hold it."""
    if text is None:
        return None
    if text.partition(".")[2][6:].strip("0"):
        raise too_fine(text)
    text = text[:text.index(".") + 7]
    return datetime.fromisoformat(text) if " " in text else time.fromisoformat(text)


@dataclass(frozen=True)
class _Table:
    """What a process needs to read the table. A connection cannot travel to a worker, but this can."""
    extension: str | None
    options: str
    parts: int
    where: str | None
    parameters: Sequence[object]

    def options_of(self, part: int) -> str:
        return f"{self.options}, part='{part}/{self.parts}'"

    def connect(self, part: int) -> closing[sqlite3.Connection]:
        db = cobolsql._connect(extension=self.extension or os.environ.get("COBOLSQL_EXTENSION"))
        try:
            db.execute(f"CREATE VIRTUAL TABLE temp.t USING cobol({self.options_of(part)})")
        except sqlite3.Error:
            db.close()
            raise
        return closing(db)

    def matches(self, db: sqlite3.Connection, ending: str = "") -> list[int]:
        query = f"SELECT _rowid_ FROM t WHERE ({self.where or 1}\n) {ending}"
        return [rowid for rowid, in db.execute(query, self.parameters)]

    def condition(self, part: int) -> str:
        """`where` is SQLite's own SQL. So SQLite finds the records, and a BLOB with a byte for each marks them."""
        if not self.where:
            return ""
        with self.connect(part) as db:
            rowids = self.matches(db)
        first, last = min(rowids, default=1), max(rowids, default=0)
        marks = bytearray(last - first + 1)
        for rowid in rowids:
            marks[rowid - first] = 1
        return f"WHERE _id BETWEEN {first} AND {last} AND substr(x'{marks.hex()}', _id - {first - 1}, 1) = x'01'"

    def query(self, part: int, columns: Sequence[str], ending: str) -> Result:
        options = os.fsencode(self.options_of(part))
        handle = cobolsql._native.open(options)
        table = quote(cobolsql._native.tables(handle)[0])
        return Result(options, f"SELECT {', '.join(columns)} FROM {table} {ending}", (), handle)


@dataclass(frozen=True)
class _PartReader:
    table: _Table
    names: Sequence[str]
    fine_times: Sequence[str]

    def frame(self, part: int, ending: str) -> Any:
        columns = [f"CAST({quote(name)} AS VARCHAR)" if name in self.fine_times else quote(name) for name in self.names]
        frame = self.table.query(part, ["_id", *columns], ending).to_pandas(objects=True)
        frame.index = frame.iloc[:, 0].astype("int64").rename("rowid")
        frame.columns = [None, *self.names]
        for name in self.fine_times:
            frame[name] = type(frame[name])([*map(_to_microseconds, frame[name])], frame.index, "object")
        return frame[list(self.names)]

    def __call__(self, part: int) -> Any:
        return self.frame(part, self.table.condition(part))


def _column_types(db: sqlite3.Connection, names: Sequence[str] | None) -> Mapping[str, str]:
    columns = db.execute("SELECT name, type, hidden FROM pragma_table_xinfo('t')").fetchall()
    types = {name: declared for name, declared, hidden in columns if names is not None or not hidden}
    for name in names or ():
        if name not in types:
            raise ValueError(f"there is no column {name!r}; the table has {', '.join(types)}")
    return types if names is None else {name: types[name] for name in names}


def read_cobol(layout: StrPath | Sequence[StrPath], data: StrPath, *, parts: int = 1,
               columns: Sequence[str] | None = None, where: str | None = None, parameters: Sequence[object] = (),
               extension: StrPath | None = None, **options: Option) -> DataFrame:
    """The records of `data`, a file or a glob, in `parts` partitions that are indexed by rowid.

    `where` is an SQL condition, applied in each scan, with a `?` for each of `parameters`. `options` are
    those of the virtual table. A fault in the layout, the options or the condition is raised at once.
    """
    if parts < 1 or "part" in map(str.lower, options):
        raise ValueError("give the number of partitions as `parts`, from 1")
    table = _Table(None if extension is None else os.path.abspath(extension),
                   option_text({"layout": layout, "data": data, **options}), parts, where, tuple(parameters))
    with table.connect(1) as db:
        types = _column_types(db, columns)
        table.matches(db, "LIMIT 0")
    fields = table.query(1, ["_id", *map(quote, types)], "LIMIT 0")._fields[1:]
    fine_times = [name for name, (_, format) in zip(types, fields)
                  if types[name].startswith("TIME") and format not in ("ttu", "tsu:")]
    reader = _PartReader(table, list(types), fine_times)
    # A fresh token, or a cluster would answer from the partitions of a file that has since changed.
    return from_map(reader, range(1, parts + 1), meta=reader.frame(1, "LIMIT 0"), label="read-cobol",
                    token=os.urandom(16).hex())
