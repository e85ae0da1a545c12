"""A query's result, and the forms in which it can be taken."""
from __future__ import annotations

from collections.abc import Iterator, Sequence

from . import _native
from ._errors import Error

TYPE_CHECKING = False  # importing typing would double the time that this package takes to import
if TYPE_CHECKING:
    from typing import Any

    import pandas

DTYPES = {"l": "Int64", "g": "float64"}
# pandas gives a group's total the type of its column. With more digits, Arrow could not multiply that by an integer.
ROOMY_DIGITS = 18


class _Batch:
    """One array of a stream, as pyarrow takes it."""

    def __init__(self, stream: object, array: object) -> None:
        self._capsules = _native.schema(stream), array

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return self._capsules


def _arrays(stream: object) -> Iterator[object]:
    return iter(lambda: _native.next_array(stream), None)


def _has_arrow() -> bool:
    """Whether pandas can keep Arrow's columns, and pyarrow can take ours."""
    import pandas
    try:
        import pyarrow
    except ImportError:
        return False
    return int(pandas.__version__.partition(".")[0]) >= 2 and hasattr(pyarrow.Schema, "__arrow_c_schema__")


class Result:
    """The rows of a query. They are read as they are taken, and each use after the first runs the query again."""
    __module__ = "cobolsql"

    def __init__(self, options: bytes, query: str, values: Sequence[str | None], handle: object = None) -> None:
        self._options, self._query, self._values = options, query, tuple(values)
        self._begun = [self._begin(handle)]
        self._fields = _native.fields(_native.schema(self._begun[0]))

    def _begin(self, handle: object = None) -> object:
        """Streams share no handle, so none waits for another while it holds Python's lock."""
        return _native.query(handle or _native.open(self._options), self._query, self._values)

    def _take(self) -> object:
        try:
            return self._begun.pop()
        except IndexError:
            pass
        stream = self._begin()
        if _native.fields(_native.schema(stream)) != self._fields:
            raise Error("the result's columns or their types have changed since it was made; run the query again")
        return stream

    @property
    def columns(self) -> list[str]:
        return [name for name, _ in self._fields]

    def __repr__(self) -> str:
        return f"<cobolsql.Result of {', '.join(self.columns)}>"

    def __arrow_c_schema__(self) -> object:
        stream = self._take()
        schema = _native.schema(stream)
        self._begun.append(stream)
        return schema

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Arrow's PyCapsule interface, which lets a producer keep to its own types."""
        return self._take()

    def _column_lists(self) -> Iterator[list[list[Any]]]:
        from ._values import column_values
        for array in _arrays(self._take()):
            yield [column_values(array, place, format) for place, (_, format) in enumerate(self._fields)]

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        """The rows, of int, Decimal, float, str, bytes, date, time, datetime and None."""
        for columns in self._column_lists():
            yield from zip(*columns)

    def fetchall(self) -> list[tuple[Any, ...]]:
        return list(self)

    def to_pandas(self, *, objects: bool = False) -> pandas.DataFrame:
        """With pyarrow the columns stay Arrow's. Without it, or with `objects`, they are Int64, float64 or object."""
        return self._arrow_frame() if not objects and _has_arrow() else self._object_frame()

    def _arrow_frame(self) -> pandas.DataFrame:
        """The batches pass through here so that a failure is raised as ours."""
        import pandas
        import pyarrow
        schema, stream = pyarrow.schema(self), self._take()
        batches = [pyarrow.record_batch(_Batch(stream, array)) for array in _arrays(stream)]
        table = pyarrow.Table.from_batches(batches, schema)
        for place, field in enumerate(schema):
            if pyarrow.types.is_decimal(field.type) and field.type.precision < ROOMY_DIGITS:
                roomy = table.column(place).cast(pyarrow.decimal128(ROOMY_DIGITS, field.type.scale))
                table = table.set_column(place, field.name, roomy)
        # pyarrow finds a column's dtype by its name, so two of one name would both be cast to the second's.
        places = [str(place) for place in range(len(schema))]
        frame = table.rename_columns(places).to_pandas(types_mapper=pandas.ArrowDtype)
        frame.columns = self.columns
        return frame

    def _object_frame(self) -> pandas.DataFrame:
        """Dates stay objects, since datetime64[ns] ends in 2262 and files often hold 9999-12-31."""
        import pandas
        columns: list[list[Any]] = [[] for _ in self._fields]
        for batch in self._column_lists():
            for column, values in zip(columns, batch):
                column += values
        frame = pandas.DataFrame({place: pandas.Series(columns[place], dtype=DTYPES.get(format, "object"))
                                  for place, (_, format) in enumerate(self._fields)})
        frame.columns = self.columns
        return frame
