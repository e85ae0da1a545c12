"""Catalogs for the tests of `export`. A value is chosen first and then encoded, so none comes from our decoder."""
import random
import struct
from collections import namedtuple
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from support import PROGRAM, run

Field = namedtuple("Field", "clauses size choose encode directive", defaults=[None])

TEXTS = ["", "007", "=1+1", "@SUM(A1)", "  led", "a\tb", "a\nb", "a\rb", "\\.", "\\N", "a\n\\.\n\\q", ":USER", "O'Neil",
         '"x", y', "<b>&amp;", "_x0041_", "\x01\x1a", "Müller", "東京😀", "1e5", "2024-02-29", "$$;--"]
DAYS = [date.min, date(1899, 12, 31), date(1900, 1, 1), date(1900, 2, 28), date(1900, 3, 1), date(1969, 12, 31),
        date(2024, 2, 29), date.max]

SALES = """\
           SELECT SALES ASSIGN TO "sales" ORGANIZATION INDEXED
               RECORD KEY SHOP
               ALTERNATE RECORD KEY TOWN WITH DUPLICATES.
       FD  SALES.
       01  SALE.
           05  SHOP     PIC 99.
           05  TOWN     PIC X.
      $XFD SUBTABLE
           05  PART     PIC 9V9 OCCURS 2.
"""


def export(*words, status=0, **keywords):
    done = run(PROGRAM, "export", *words, **keywords)
    assert done.returncode == status, done.stderr
    return done


def write_sales(folder, data="01a1112\n02a2122\n"):
    """The tables `sales`, with keys, and its child `part`."""
    (folder / "sales.cpy").write_text(SALES)
    (folder / "sales.dat").write_text(data)
    (folder / "cobolsql.ini").write_text("[sales]\nformat = line\n")
    return ["--catalog", folder]


def number(digits, places, usage):
    size = {"COMP-3": digits // 2 + 1, "COMP": 2 if digits < 5 else 4 if digits < 10 else 8}.get(usage, digits + 1)
    most = 2 ** (8 * size - 1) - 1 if usage == "COMP" and digits < 10 else 10 ** digits - 1  # past its picture

    def choose(chance):
        units = chance.choice([0, most, chance.randint(0, most), chance.randrange(10 ** chance.randint(1, digits))])
        return Decimal(f"{units * chance.choice([1, -1])}E-{places}")

    def encode(value):
        units = int(f"{value:f}".replace(".", ""))
        if usage == "COMP-3":
            return bytes.fromhex(f"{abs(units):0{2 * size - 1}}{'d' if units < 0 else 'c'}")
        return units.to_bytes(size, "big", signed=True) if usage == "COMP" else f"{units:+0{size}}".encode()

    picture = f"9({digits - places})" * (places < digits) + f"V9({places})" * (places > 0)
    return Field(f"PIC S{picture} {usage}", size, choose, encode)


def moment(letters, places=0):
    def choose(chance):
        day = chance.choice(DAYS + [date(1950, 1, 1) + timedelta(chance.randrange(40000))] * 8)
        ticks = chance.choice([0, 10 ** places - 1, chance.randrange(10 ** places)])
        clock = time(*chance.choice([(0, 0, 0), (23, 59, 59), map(chance.randrange, (24, 60, 60))]),
                     ticks * 10 ** (6 - places))
        return {"YYYYMMDD": day, "HHNNSS": clock}.get(letters, datetime.combine(day, clock))

    size = len(letters) + places
    return Field(f"PIC X({size})", size, choose,
                 lambda value: "".join(filter(str.isdigit, value.isoformat())).ljust(size, "0")[:size].encode(),
                 f"DATE={letters}{'T' * places}")


def every_type(chance):
    fields = [Field("PIC X(14)", 14, lambda chance: chance.choice(TEXTS), lambda text: text.encode().ljust(14)),
              Field("COMP-2", 8, lambda chance: chance.choice([0.0, -1.5, 0.1 + 0.2, 1e300, chance.random()]),
                    struct.Struct(">d").pack),
              moment("YYYYMMDD")]
    fields += [moment(letters, places) for letters in ("HHNNSS", "YYYYMMDDHHNNSS") for places in (0, 2, 6)]
    for usage in ("COMP-3", "COMP", "SIGN LEADING SEPARATE"):
        for least, most in [(1, 4), (5, 9), (10, 15), (16, 18)] + [(19, 38)] * (usage != "COMP"):
            digits = chance.randint(least, most)
            fields += [number(digits, 0, usage), number(digits, chance.randint(1, digits), usage)]
    chance.shuffle(fields)
    return fields


def write_every_type(folder, seeds, row_count):
    """A catalog with a table for each seed. Gives the rows of each, which start with their number."""
    tables = {}
    for seed in seeds:
        chance = random.Random(seed)
        fields = every_type(chance)
        layout = ["       01 R.", "         05 ID PIC 9(6)."]
        for index, field in enumerate(fields):
            layout += [f"      $XFD {field.directive}"] * bool(field.directive)
            layout.append(f"         05 F{index} {field.clauses}.")
        may_be_blank = [bool(field.directive) or field.clauses.endswith("SEPARATE") for field in fields]
        rows = [(row, *(None if blank and chance.random() < 0.1 else field.choose(chance)
                        for field, blank in zip(fields, may_be_blank))) for row in range(row_count)]
        (folder / f"t{seed}.cpy").write_text("\n".join(layout) + "\n")
        (folder / f"t{seed}.dat").write_bytes(b"".join(
            b"%06d" % row + b"".join(b" " * field.size if value is None else field.encode(value)
                                     for field, value in zip(fields, values)) for row, *values in rows))
        tables[f"t{seed}"] = rows
    (folder / "cobolsql.ini").write_text("format = fixed\nencoding = utf-8\ndialect = ibm\nfloats = ieee-be\n"
                                         "on_invalid = error\n" + "".join(f"[{name}]\n" for name in tables))
    return tables
