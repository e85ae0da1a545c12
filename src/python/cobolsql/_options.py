"""Keyword arguments as the text of options."""
from __future__ import annotations

import os
from collections.abc import Iterable, Mapping

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Union

    StrPath = Union[str, os.PathLike[str]]
    Option = Union[StrPath, int, Sequence[StrPath], None]

PATHS = {"layout", "data", "catalog", "database", "copy_path", "config"}


def quote(text: str, mark: str = '"') -> str:
    return mark + text.replace(mark, mark * 2) + mark


def texts(key: str, given: Option) -> list[str]:
    if given is None:
        return []
    if isinstance(given, Iterable) and not isinstance(given, (str, bytes, bytearray, os.PathLike, Mapping)):
        return [text_of(key, value) for value in given]
    return [text_of(key, given)]


def text_of(key: str, value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, str):
        return value
    if hasattr(value, "__index__"):  # NumPy's integers too
        return str(value)
    raise TypeError(f"option {key} takes a str, an int, a path or a list of those, not {type(value).__name__}")


def option_text(options: Mapping[str, Option]) -> str:
    """Paths become absolute, since a query may run again later, or in another process."""
    words = []
    for key, given in options.items():
        for text in texts(key, given):
            if text and key.lower().replace("-", "_") in PATHS and not os.path.isabs(text):
                text = os.path.join(os.getcwd(), text)
            words.append(quote(key) + "=" + quote(text, "'"))
    return ", ".join(words)
