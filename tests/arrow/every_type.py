"""Mainframe files with fields of every type. Each value is drawn first, and then stored by arithmetic."""
import struct
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Callable

import pyarrow as pa
from date_samples import packed
from support import write_sample

OPTIONS = {"format": "fixed", "encoding": "cp037", "dialect": "ibm", "floats": "ieee-be"}
EPOCH = datetime(1970, 1, 1)


@dataclass
class Kind:
    clauses: str
    type: pa.DataType
    draw: Callable  # from a Random to the stored bytes and their value; a str stands for its EBCDIC
    directive: str = ""


def units(random, limit):
    size = random.choice([0, limit, random.randint(0, limit), random.randint(0, min(limit, 999))])
    return size * random.choice([1, -1])


def scaled(number, scale):
    return Decimal(f"{number}E-{scale}")


def picture(digits, scale):
    return "PIC S" + f"9({digits - scale})" * (digits > scale) + f"V9({scale})" * (scale > 0)


def packed_number(digits, scale):
    is_integer = scale == 0 and digits <= 18

    def draw(random):
        number = units(random, 10 ** digits - 1)
        if random.random() < 0.1:
            return " " * (digits // 2 + 1), None
        return packed(number, digits), number if is_integer else scaled(number, scale)
    return Kind(f"{picture(digits, scale)} COMP-3", pa.int64() if is_integer else pa.decimal128(digits, scale), draw)


def binary_number(digits, scale, size, type):
    """It holds all that its bytes can, whatever its picture."""
    def draw(random):
        number = units(random, 2 ** (8 * size - 1) - 1)
        return number.to_bytes(size, "big", signed=True), scaled(number, scale) if scale else number
    return Kind(f"{picture(digits, scale)} COMP", type, draw)


def text(size, choose):
    def draw(random):
        value = choose(random).rstrip(" ")
        return value.ljust(size), value
    return Kind(f"PIC X({size})", pa.string(), draw)


def clock(pattern, places, type, years=(2, 9998)):
    """`pattern` is of a date, a time or both. A value with nanoseconds is given as their count."""
    def draw(random):
        if "Y" in pattern and random.random() < 0.2:
            return " " * (len(pattern) + places), None
        when = datetime(random.randint(*years), 1, 1) + timedelta(seconds=random.randrange(365 * 86400))
        fraction = f"{random.randrange(10 ** places):0{places}}"[:places]
        stored = f"{when.year:04}{when:%m%d}" * ("Y" in pattern) + f"{when:%H%M%S}" * ("H" in pattern) + fraction
        if type == pa.string():
            return stored, f"{when.isoformat(' ')}.{fraction}"
        if places > 6:
            seconds = (when - EPOCH) // timedelta(seconds=1)
            return stored, (seconds if "Y" in pattern else seconds % 86400) * 10 ** 9 + int(fraction.ljust(9, "0"))
        when = when.replace(microsecond=int(fraction.ljust(6, "0")))
        return stored, when.date() if "H" not in pattern else when if "Y" in pattern else when.time()
    return Kind(f"PIC X({len(pattern) + places})", type, draw, f"DATE={pattern}{'T' * places}")


def draw_double(random):
    value = random.choice([0.0, -0.0, 1e300, -5e-324, random.uniform(-1, 1)])
    return struct.pack(">d", value), value


def draw_bytes(random):
    value = random.choice([bytes(5), b"\xff" * 5, random.randbytes(5)])
    return value, value


def kinds(random):
    """One of each type, and of each width at which a type is kept otherwise; and a few of any width."""
    widths = [(1, 0), (18, 0), (19, 0), (5, 5), (9, 2), (10, 2), (18, 17), (19, 1), (38, 0), (38, 38)]
    widths += [(digits, random.randint(0, digits)) for digits in random.sample(range(1, 39), 3)]
    return [
        *(packed_number(*width) for width in widths),
        binary_number(4, 0, 2, pa.int64()),
        binary_number(18, 0, 8, pa.int64()),
        binary_number(9, 2, 4, pa.decimal128(18, 2)),
        binary_number(18, 4, 8, pa.decimal128(38, 4)),
        Kind("COMP-2", pa.float64(), draw_double),
        Kind("PIC X(5)", pa.binary(), draw_bytes, "BINARY"),
        text(4, lambda random: random.choice(["", "A", "AB", "Ä", "z", "0012"])),
        text(90, lambda random: "".join(random.choices("abcXYZ éÿ,\"'", k=random.randint(0, 90)))),
        clock("YYYYMMDD", 0, pa.date32()),
        clock("HHNNSS", random.choice([0, 2, 6]), pa.time64("us")),
        clock("HHNNSS", 9, pa.time64("ns")),
        clock("YYYYMMDDHHNNSS", random.choice([0, 3, 6]), pa.timestamp("us")),
        clock("YYYYMMDDHHNNSS", random.choice([7, 9]), pa.timestamp("ns"), years=(1678, 2260)),
        clock("YYYYMMDDHHNNSS", 12, pa.string()),
    ]


def write_every_type(folder, random, row_count, repeats=1):
    """Writes the table `sample`. Gives the options that read it, and the rows that it holds."""
    fields = kinds(random)
    random.shuffle(fields)
    layout = "       01 R.\n" + "".join(f"      $XFD {kind.directive}\n" * bool(kind.directive)
                                        + f"          05 F{n} {kind.clauses}.\n" for n, kind in enumerate(fields))
    rows = [[kind.draw(random) for kind in fields] for _ in range(row_count)]
    data = b"".join(stored.encode("cp037") if isinstance(stored, str) else stored for row in rows for stored, _ in row)
    table = pa.table({f"f{n}": pa.array([row[n][1] for row in rows], kind.type) for n, kind in enumerate(fields)})
    return {**write_sample(folder, layout, data * repeats), **OPTIONS}, pa.concat_tables([table] * repeats)
