"""Two dirty COBOL files of one layout, and the values that they mean.

A value is chosen first and then encoded, so nothing that PostgreSQL is given has passed through our decoder.
"""
from collections import namedtuple
from datetime import date, datetime, time, timedelta
from decimal import Decimal

Table = namedtuple("Table", "name encoding size")
TABLES = [Table("ledger", "cp037", 40), Table("archive", "latin1", 14)]

WORDS = ["", "A", "AB", "ab", "Ab", " AB", "AB C", "ABC", "a_b", "a%b", "50%", "007", "O'Neil", "Müller", "MÜLLER",
         "café", "Zebra", "a,b,c", "xxAxx", "12345678"]
DAYS = [date.fromisoformat(text) for text in """1900-02-28 1900-03-01 1969-12-31 1970-01-01 1999-12-31 2000-01-01
    2000-02-29 2020-12-31 2021-01-03 2023-01-31 2023-02-28 2023-12-31 2024-01-01 2024-01-30 2024-01-31 2024-02-28
    2024-02-29 2024-03-01 2024-03-31 2024-04-30 2024-08-31 2024-12-30 2100-02-28""".split()]
FAR_DAYS = [date.min, date(99, 12, 31), date(1582, 10, 10), date(1600, 2, 29), date(9999, 1, 1), date.max]
TIMES = [time(0), time(0, 0, 1), time(8, 30, 15), time(11, 59, 59), time(12), time(17, 45), time(23, 59, 59)]


def any_day(chance):
    return chance.choice(DAYS) if chance.random() < 0.7 else date(2023, 11, 1) + timedelta(chance.randrange(200))


def any_time(chance):
    return chance.choice(TIMES) if chance.random() < 0.7 else time(*map(chance.randrange, (24, 60, 60)))


def any_timestamp(chance):
    hundredths = chance.choice([0, 0, 1, 50, 99, chance.randrange(100)])
    return datetime.combine(any_day(chance), any_time(chance)).replace(microsecond=hundredths * 10000)


def any_number(chance, digits, places):
    """Small values recur, so that groups and joins have company. Fives fall on the halves that rounding must settle."""
    largest = 10**digits - 1
    units = chance.choice([
        0, chance.randint(1, 3) * 10**places, chance.randint(1, 3) * 10**places, chance.randrange(30) * 5, 1,
        25 * 10**places // 10, largest - chance.randrange(2), chance.randrange(10 ** chance.randint(1, digits)),
        chance.randint(0, largest)])
    units = min(units, largest) * chance.choice([1, 1, -1])
    return Decimal(f"{units}e-{places}") if places else units


class Number:
    def __init__(self, name, digits, places, usage):
        self.name, self.digits, self.places, self.usage = name, digits, places, usage
        self.clauses = f"PIC S9({digits - places}){f'V9({places})' if places else ''} {usage}"
        self.type = f"numeric({digits},{places})" if places else "integer" if digits < 10 else "bigint"
        self.directive = None

    def choose(self, chance):
        return any_number(chance, self.digits, self.places)

    def encode(self, value, encoding):
        digits = f"{value:f}".strip("-").replace(".", "") if self.places else str(abs(value))
        digits = digits.lstrip("0")
        if self.usage == "COMP-3":
            return bytes.fromhex(digits.zfill(self.digits | 1) + ("d" if value < 0 else "c"))
        return (("-" if value < 0 else "+") + digits.zfill(self.digits)).encode(encoding)

    def dirt(self, encoding):
        size = len(self.encode(Decimal(0), encoding))
        return [" ".encode(encoding) * size, b"\xff" * size, "?".encode(encoding) * (size - 1) + b"\xab"]


class Moment:
    def __init__(self, name, sql_type, picture, choose, *impossible):
        self.name, self.type, self.choose, self.impossible = name, sql_type, choose, impossible
        self.size = len(picture)
        self.clauses = f"PIC 9({self.size})"
        self.directive = f"DATE={picture}"

    def encode(self, value, encoding):
        return "".join(filter(str.isdigit, value.isoformat())).ljust(self.size, "0")[:self.size].encode(encoding)

    def dirt(self, encoding):
        return [text.encode(encoding) for text in (" " * self.size, "N/A".ljust(self.size), *self.impossible)]


class Text:
    def __init__(self, name, size, words):
        self.name, self.size, self.words = name, size, words
        self.clauses, self.type, self.directive = f"PIC X({size})", "text", None

    def choose(self, chance):
        return chance.choice(self.words)

    def encode(self, value, encoding):
        return value.ljust(self.size).encode(encoding)

    def dirt(self, encoding):
        return []


SEPARATE = "SIGN LEADING SEPARATE"
NO_DAYS = ["00000000", "20230229", "19000229", "20241301"]
FIELDS = [
    Text("code", 4, [word for word in WORDS if len(word) <= 3][:7]),
    Text("payee", 10, WORDS),
    Number("terms", 2, 0, SEPARATE),
    Number("qty", 5, 0, "COMP-3"),
    Number("serial", 18, 0, SEPARATE),
    Number("price", 7, 2, "COMP-3"),
    Number("rate", 5, 4, SEPARATE),
    Number("amount", 15, 2, "COMP-3"),
    Number("balance", 18, 2, "COMP-3"),
    Number("reserve", 30, 4, SEPARATE),
    Moment("booked", "date", "YYYYMMDD", any_day, *NO_DAYS),
    Moment("paid", "date", "YYYYMMDD", any_day, *NO_DAYS),
    Moment("expires", "date", "YYYYMMDD", lambda chance: chance.choice(FAR_DAYS + DAYS[:2]), *NO_DAYS),
    Moment("opened", "time", "HHNNSS", any_time, "250000", "126100"),
    Moment("stamped", "timestamp", "YYYYMMDDHHNNSSTT", any_timestamp, "0" * 16, "2023022912000000"),
]


def layout():
    lines = ["       01 ENTRY-RECORD.", "          05 ID PIC 9(4)."]
    for field in FIELDS:
        lines += [f"      $XFD {field.directive}"] if field.directive else []
        lines.append(f"          05 {field.name.upper()} {field.clauses}.")
    return "\n".join(lines) + "\n"


def cell(chance, field, encoding):
    """A value, and its bytes."""
    dirt = field.dirt(encoding)
    if dirt and chance.random() < 0.15:
        return None, chance.choice(dirt)
    value = field.choose(chance)
    return value, field.encode(value, encoding)


def records(chance, table):
    """Each is a list of cells. Some differ from an earlier one only in their id."""
    made = []
    for number in range(1, table.size + 1):
        is_copy = made and chance.random() < 0.1
        cells = chance.choice(made)[1:] if is_copy else [cell(chance, field, table.encoding) for field in FIELDS]
        made.append([(number, f"{number:04}".encode(table.encoding)), *cells])
    return made


def write_tables(chance, catalog, postgres):
    """Makes a catalog of the folder, and the same tables in PostgreSQL."""
    (catalog / "entry.cpy").write_text(layout())
    (catalog / "cobolsql.ini").write_text("".join(
        f"[{name}]\nlayout=entry.cpy\ndata={name}.dat\nformat=fixed\nencoding={encoding}\n"
        for name, encoding, _ in TABLES))
    columns = ", ".join(f"{field.name} {field.type}" for field in FIELDS)
    for table in TABLES:
        made = records(chance, table)
        (catalog / f"{table.name}.dat").write_bytes(b"".join(stored for cells in made for _, stored in cells))
        postgres.execute(f"CREATE TABLE {table.name} (id integer, {columns})")
        postgres.executemany(f"INSERT INTO {table.name} VALUES %s",
                             [[tuple(value for value, _ in cells)] for cells in made])
