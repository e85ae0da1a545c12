"""Writes records into each kind of data file, from the published descriptions of those kinds.

A writer takes the records, the layout's full size and the code page, and gives the file's bytes.
"""
import gzip
import struct

EBCDIC = "cp037"


def padded(record, size, page):
    return record.ljust(size, " ".encode(page))


def fixed(records, size, page, end=""):
    return b"".join(padded(record, size, page) + end.encode(page) for record in records)


def lines(records, size, page, end, trim=False):
    return b"".join((record.rstrip(" ".encode(page)) if trim else record) + end.encode(page) for record in records)


def unframed(records, size, page):
    return b"".join(records)


def counted(word):
    """A writer that puts the data's length, packed as `word`, before each record."""
    return lambda records, size, page: b"".join(struct.pack(word, len(record)) + record for record in records)


def described(data, segment=0):
    """IBM's descriptor word counts itself."""
    return struct.pack(">HBx", len(data) + 4, segment) + data


def rdw(records, size, page):
    return b"".join(map(described, records))


def segments(record, count):
    first, last, middle = 1, 2, 3
    if count == 1 or len(record) < count:
        return described(record)
    middles = b"".join(described(record[at:at + 1], middle) for at in range(1, count - 1))
    return described(record[:1], first) + middles + described(record[count - 1:], last)


def spanned(records, size, page):
    return b"".join(segments(record, 3 - number % 3) for number, record in enumerate(records))


def bdw(records, size, page):
    return b"".join(described(rdw(records[at:at + 7], size, page)) for at in range(0, len(records), 7))


def with_deleted(records):
    """Each record as (bytes, is live), and a deleted copy of every third one before it."""
    for number, record in enumerate(records):
        if number % 3 == 1:
            yield record, False
        yield record, True


def relative(records, size, page):
    """GnuCOBOL on x86-64: a native length, which is 0 in an empty slot."""
    return b"".join(struct.pack("<Q", len(record) * live) + record.ljust(size, b"\0")
                    for record, live in with_deleted(records))


def cisam(records, size, page):
    return b"".join(padded(record, size, page) + (b"\n" if live else b"\0") for record, live in with_deleted(records))


def header(size, *items):
    """`size` zero bytes, but for each (offset, struct format, value)."""
    data = bytearray(size)
    for offset, form, value in items:
        struct.pack_into(form, data, offset, value)
    return bytes(data)


def microfocus(records, size, page):
    """Variable sequential: the type of a data record is 4, and record headers lie on multiples of four."""
    stored = [struct.pack(">H", 4 << 12 | len(record)) + record for record in records]
    start = header(128, (0, ">I", 0x307E0000), (8, "14s", b"24022912000000"), (36, ">H", 0x3E), (39, "B", 1),
                   (48, "B", 1), (54, ">I", size), (58, ">I", min(map(len, records))))
    return start + b"".join(record + bytes(-len(record) % 4) for record in stored)


def vision(records, size, page):
    """Version 5, not compressed."""
    slots = [struct.pack(">IIB6x", size, size, not live) + padded(record, size, page)
             for record, live in with_deleted(records)]
    body = b"".join(slots)
    return header(512, (0, ">I", 0x10121419), (0x04, ">H", 5), (0x06, ">H", 1), (0x1C, ">I", 512 + len(body)),
                  (0x22, ">I", 512), (0x3E, ">I", len(records)), (0x42, ">I", len(slots) - len(records)),
                  (0x68, ">H", 15), (0x95, ">I", size), (0x99, ">I", size), (0x9D, "B", 1)) + body


def gzipped(writer):
    return lambda *arguments: gzip.compress(writer(*arguments), mtime=0)
