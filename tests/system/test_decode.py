"""cobol_decode: one field from a BLOB."""
import sqlite3

import pytest

from support import connect, scalar


@pytest.mark.parametrize("arguments, expected", [
    ("x'12345D', 'S9(3)V99 COMP-3'", -123.45),
    ("x'12345D', 'PIC S9(3)V99 COMP-3', 'decimals=text'", "-123.45"),
    ("x'123B', 'S999 COMP-3'", -123),
    ("x'123B', 'S999 COMP-3', 'dialect=acucobol'", 123),
    ("x'12A45C', 'S9(5) COMP-3'", None),
    ("x'F1F2D3', 'S999'", -123),
    ("x'4040F7', '999'", 7),
    ("x'404040', '999'", None),
    ("x'D5964040', 'X(4)'", "No"),
    ("CAST('12s' AS BLOB), 'S999'", -123),
    ("CAST('Müller' AS BLOB), 'X(7)'", "Müller"),
    ("x'4DFC6C6C6572', 'X(6)'", "Müller"),
    ("CAST('1.234' AS BLOB), '9.999', 'decimal_point=comma'", 1234),
    ("x'010000', '9(7) COMP'", 65536),
    ("x'0102030D', 'S999 COMP-2'", -123),
    ("x'3FC00000', 'COMP-1', 'floats=ieee-be'", 1.5),
    ("x'0001', '9(4) COMP-5', 'encoding=cp037'", 1),
    ("x'FF', 'BINARY-CHAR UNSIGNED'", 255),
    ("x'1418021D', 'USAGE DATE'", "2024-02-29"),
    ("x'4040', 'G'", ""),
])
def test_values(arguments, expected):
    assert scalar(connect(), f"cobol_decode({arguments})") == expected


@pytest.mark.parametrize("arguments, message", [
    ("x'1234', 'S9(5) COMP-3'", "takes 3 bytes, but the value has 2"),
    ("x'', 'X'", "the value has 0"),
    ("12, '99'", "give its stored bytes"),
    ("x'0001', '9(4) COMP-5'", "dialects ibm and gnucobol"),
    ("x'12', 'Q'", "bad picture Q"),
    ("x'EFBFBD', 'S9(5) COMP-3', 'on_invalid=error'", "a digit is not valid"),
])
def test_refusals(arguments, message):
    with pytest.raises(sqlite3.OperationalError, match=message):
        scalar(connect(), f"cobol_decode({arguments})")
