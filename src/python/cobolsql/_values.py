"""Arrow's columns as Python objects, for programs that have no Arrow library."""
from __future__ import annotations

from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import chain, product, repeat
from typing import Any

from . import _native
from ._errors import TooFine

EPOCH = datetime(1970, 1, 1)
# Each byte's bits, the least significant first.
BITS = [bits[::-1] for bits in product((False, True), repeat=8)]


def _numbers(cells: bytes, code: Any) -> list[Any]:
    return memoryview(cells).cast(code).tolist()


def _bytes(cells: bytes, text: bytes, format: str) -> Iterable[bytes]:
    offsets = _numbers(cells, "i")
    return [text[start:end] for start, end in zip(offsets, offsets[1:])]


def _decimals(cells: bytes, text: bytes, format: str) -> Iterable[Decimal]:
    """From text, since arithmetic would round to the precision of the program's context."""
    exponent = "e-" + format.partition(",")[2]
    halves = zip(_numbers(cells, "Q")[::2], _numbers(cells, "q")[1::2])
    return [Decimal(f"{high << 64 | low}{exponent}") for low, high in halves]


def _dates(cells: bytes, text: bytes, format: str) -> Iterable[date]:
    return map(date.fromordinal, map(EPOCH.toordinal().__add__, _numbers(cells, "i")))


def _moment(microseconds: int, format: str) -> datetime | time:
    moment = EPOCH + timedelta(0, 0, microseconds)
    return moment if format.startswith("ts") else moment.time()


def too_fine(text: str) -> TooFine:
    return TooFine(f"{text.rstrip('0')} is finer than Python's microseconds; CAST it to fewer places, or to VARCHAR")


def _moments(cells: bytes, text: bytes, format: str) -> Iterable[datetime | time]:
    ticks = _numbers(cells, "q")
    if format[2] == "n":
        for tick in ticks:
            if tick % 1000:
                raise too_fine(f"{_moment(tick // 10**9 * 10**6, format)}.{tick % 10**9:09}")
        ticks = [tick // 1000 for tick in ticks]
    return map(_moment, ticks, repeat(format))


# By the first two characters of a format: the width of a cell, and its reader.
READERS: dict[str, tuple[int, Callable[[bytes, bytes, str], Iterable[object]]]] = {
    "l": (8, lambda cells, text, format: _numbers(cells, "q")),
    "g": (8, lambda cells, text, format: _numbers(cells, "d")),
    "u": (4, lambda cells, text, format: map(bytes.decode, _bytes(cells, text, format))),
    "z": (4, _bytes),
    "d:": (16, _decimals),
    "td": (4, _dates),
    "tt": (8, _moments),
    "ts": (8, _moments),
}


def column_values(array: object, column: int, format: str) -> list[Any]:
    width, reader = READERS[format[:2]]
    validity, cells, text = _native.buffers(array, column, width)
    values = reader(cells, text, format)
    if validity is None:
        return list(values)
    bits = chain.from_iterable(map(BITS.__getitem__, validity))
    return [value if is_valid else None for value, is_valid in zip(values, bits)]
