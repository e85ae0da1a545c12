"""Keyword arguments as the text of options."""
from __future__ import annotations

import os
from collections.abc import Mapping

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Union

    StrPath = Union[str, os.PathLike[str]]
    Option = Union[StrPath, int, Sequence[StrPath], None]

PATHS = {"layout", "data", "catalog", "database", "copy_path", "config"}


def quote(text: str, mark: str = '"') -> str:
    return mark + text.replace(mark, mark * 2) + mark


def option_text(options: Mapping[str, Option]) -> str:
    """Paths become absolute, since a query may run again later, or in another process."""
    words = []
    for key, given in options.items():
        for value in [given] if isinstance(given, (str, int, os.PathLike)) else given or ():
            text = str(value) if isinstance(value, int) else os.fspath(value)
            if text and key.lower().replace("-", "_") in PATHS and not os.path.isabs(text):
                text = os.path.join(os.getcwd(), text)
            words.append(quote(key) + "=" + quote(text, "'"))
    return ", ".join(words)
