"""Writes the same meter readings as a fixed ASCII file and as a variable-length EBCDIC one."""
import random
import struct
from datetime import date, timedelta

TARIFFS = ("DAY", "ECO7", "FLAT", "PEAK", "EV")
STREETS = ("MILL LANE", "HIGH STREET", "OLD HARBOUR ROAD", "THE GREEN", "UPPER CATHEDRAL CLOSE NORTH")
STREET_WIDTH = 36
# Drawing each record's details from a pool is quick, and the pool is too large for a branch predictor to learn.
POOL_SIZE = 100_000


def packed(value, size):
    return bytes.fromhex(f"{abs(value):0{2 * size - 1}}{'d' if value < 0 else 'c'}")


def details(chance):
    """The fields from TAKEN-ON on: in ASCII at full length, and in EBCDIC without trailing spaces."""
    taken = date(2016, 1, 1) + timedelta(chance.randrange(3653))
    billed = taken + timedelta(chance.randrange(45))
    units = chance.randrange(-200, 9000)
    fields = (
        f"{taken:%Y%m%d}",
        bytes.fromhex(f"0{billed:%Y%m%d}f" if chance.random() < 0.9 else "000000000f"),
        chance.choice(TARIFFS).ljust(4),
        packed(units, 4),
        packed(units * chance.randrange(9, 40), 5),
        f"{chance.randrange(20000):06}",
        f"{chance.randrange(1, 400)} {chance.choice(STREETS)}".ljust(STREET_WIDTH),
    )

    def stored(encoding):
        return b"".join(field.encode(encoding) if isinstance(field, str) else field for field in fields)

    return stored("ascii"), stored("cp037").rstrip(b"\x40")


def write(fixed_path, variable_path, count):
    chance = random.Random(1)
    pool = [details(chance) for _ in range(min(count, POOL_SIZE))]
    to_ebcdic = bytes.maketrans(b"0123456789", "0123456789".encode("cp037"))
    with open(fixed_path, "wb") as fixed, open(variable_path, "wb") as variable:
        for number in range(1, count + 1):
            plain, mainframe = chance.choice(pool)
            digits = b"%08d" % number
            compare_no = struct.pack(">I", 1 + int(chance.random() * count))
            fixed.write(digits + compare_no + plain)
            record = digits.translate(to_ebcdic) + compare_no + mainframe
            variable.write(struct.pack(">H2x", 4 + len(record)) + record)
