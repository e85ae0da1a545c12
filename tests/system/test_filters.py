"""Whatever a scan does to save work, it gives the rows that SQLite gives from an ordinary table."""
import random
from collections import Counter
from contextlib import closing
from functools import partial

import containers
import pytest
from support import PROGRAM, connect, create_table, open_sample, quote, run, write_sample

LAYOUT = """\
       01  SALE.
           05  QTY      PIC S9(3) SIGN LEADING SEPARATE.
           05  BIG      PIC 9(18).
           05  PRICE    PIC S9(3)V99 SIGN LEADING SEPARATE.
           05  WIDE     PIC 9(18)V99.
           05  WORD     PIC X(5).
      $XFD DATE=YYYYMMDD
           05  SOLD     PIC 9(8).
      $XFD DATE=YYMMDD
           05  DUE      PIC 9(6).
      $XFD DATE=HHNNSS
           05  CLOCK    PIC 9(6).
      $XFD DATE=YYYYMMDDHHNNSSTT
           05  STAMP    PIC 9(16).
           05  PACKED   PIC S9(4)V9 {usage}.
           05  N        PIC 9.
      $XFD SUBTABLE=items
           05  ITEM     OCCURS 2.
               10  UNITS  PIC 99.
               10  TAG    PIC XX.
"""
# Few values for each field, so that they meet, and among them the edges of its type and some that are unreadable.
STORED = {
    "qty": ["+000", "-000", "+001", "-001", "+007", "+010", "+  7", "+999", "-999", "*001"],
    "big": [f"{number:018}" for number in (0, 7, 10, 2024, 2**53, 2**53 + 1, 10**18 - 1)],
    "price": ["+00000", "-00000", "+00010", "+00030", "+00700", "+00750", "-00750", "+01000", "+99999", "-00001"],
    "wide": [f"{cents:020}" for cents in (0, 10, 700, 750, 1000, (2**53 + 1) * 100, 123456789012345678, 10**20 - 1)],
    "word": ["abc  ", "ABC  ", "Abd  ", "ab   ", " abc ", "7    ", "007  ", "7.0  ", "7.5  ", "10   ", "1e1  ", "2024 ",
             "é    ", "É    ", "a\0b  ", "ab\0\0\0", "ab\x01  "],
    "sold": ["20240229", "20240301", "20240101", "20231231", "19991231", "16010101", "99991231", "20230229",
             "20241301", "00000000", "99999999"],
    "due": ["240229", "991231", "000101", "491231", "500101", "240301", "230229", "000000", "999999"],
    "clock": ["000000", "070000", "123000", "123001", "235959", "240000", "126000"],
    "stamp": ["2024022900000000", "2024022912300000", "2024022912300050", "1999123123595999", "2024023012000000"],
    "packed": ["00000", "00001", "00070", "00075", "00100", "99999"],
    "n": ["0", "1", "2", "7"],
    "units": ["00", "01", "07", "10", " 7"],
    "tag": ["7 ", "07", "ab", "AB", "10"],
}
PACKED = ["00000c", "00000d", "00001c", "00070f", "00075c", "00075d", "99999c", "000750", "0007ac", "202020", "000000"]
COLUMNS = {"sale": [*list(STORED)[:-2], "rowid"], "items": ["units", "tag", "_parent", "_index", "rowid"]}
ODD_VALUES = [None, 0, -1, 7, 7.0, 7.5, 0.1 + 0.2, -0.0, 2024, 20240229, 2**53 + 1, float(2**53), 2**63 - 1, -2**63,
              1e19, -1e300, "", " ", "7", "007", "7.0", " 7", "7 ", "7.50", "1e1", "+7", "0x7", "7x", "abc", "ABC",
              "abc ", "ab\0", "€", "2024", "2024-02", "2024-02-30", "2024-2-29", "2024-02-29", "2024-02-29 12:30",
              "2024-02-29 12:30:00", "2024-02-29T00:00:00", "1949-12-31", "2050-01-01", "0000-00-00", "12", "12:30",
              "24:00:00", "12:30:00.0", b"", b"7", b"abc"]
COMPARISONS = ["=", "=", "<", "<=", ">", ">=", "<>", "IS", "IS NOT"]
COLLATIONS = [""] * 8 + [" COLLATE NOCASE"] * 2 + [" COLLATE RTRIM"]


def dirty_field(chance, name, page):
    text = chance.choice(STORED[name])
    if chance.random() < 0.1:
        text = chance.choice([" " * len(text), "\0" * len(text), text[:-1] + "?"])
    return text.encode(page)


def dirty_record(chance, page, is_packed):
    return b"".join(bytes.fromhex(chance.choice(PACKED)) if is_packed and name == "packed"
                    else dirty_field(chance, name, page) for name in [*STORED, "units", "tag"])


def live_and_loaded(folder, chance, form, page, options):
    """Two connections, on each of which `sale` and `items` hold the same dirty records."""
    records = [dirty_record(chance, page, form == "fixed") for _ in range(90)]
    if form == "line":
        records = [record[:chance.choice([None] * 5 + [chance.randrange(1, 90)])] + b"\n" for record in records]
    layout = LAYOUT.format(usage="COMP-3" if form == "fixed" else "DISPLAY")
    options = {**write_sample(folder, layout, b"".join(records)), "format": form, "encoding": page, **options}
    options["data"] = options["data"].rename(folder / "sale.dat")
    done = run(PROGRAM, "load", "--into", folder / "copy.db", *(f"--{key}={value}" for key, value in options.items()))
    assert done.returncode == 0, done.stderr
    live = connect()
    create_table(live, "sale", **options)
    create_table(live, "items", table="items", **options)
    return live, connect(folder / "copy.db")


def literal(value):
    if isinstance(value, str):
        return " || char(0) || ".join(map(quote, value.split("\0"))).join("()")
    if isinstance(value, bytes):
        return f"x'{value.hex()}'"
    return "NULL" if value is None else repr(value)


class Queries:
    """Makes queries as (SQL, parameters), with operands at and around the values that the tables hold."""

    def __init__(self, chance, db):
        self.chance = chance
        self.parameters = []
        self.held = {(table, column): [value for value, in db.execute(f"SELECT {column} FROM {table} ORDER BY rowid")]
                     for table, columns in COLUMNS.items() for column in columns}

    def value(self, table, column):
        value = self.chance.choice(ODD_VALUES if self.chance.random() < 0.35 else self.held[table, column])
        if isinstance(value, str):
            near = [value[:self.chance.randrange(len(value) + 1)], value + " ", value + "0", value.swapcase()]
        elif isinstance(value, (int, float)):
            near = [str(value), float(value), value + 1, value - 0.5, value + 0.001, value * (1 + 2**-52)]
        else:
            return value
        value = self.chance.choice([value] * len(near) + near)
        return float(value) if value == 2**63 else value

    def operand(self, table, column):
        value = self.value(table, column)
        if self.chance.random() < 0.5:
            self.parameters.append(value)
            text = f"?{len(self.parameters)}"
        else:
            text = literal(value)
        if self.chance.random() < 0.1:
            return f"CAST({text} AS {self.chance.choice(['TEXT', 'INTEGER', 'REAL', 'NUMERIC'])})"
        return text

    def term(self, table, alias):
        pick = self.chance.choice
        column = pick(COLUMNS[table])
        name, operand = f"{alias}.{column}{pick(COLLATIONS)}", partial(self.operand, table, column)
        negation = pick(["", "", "", "NOT "])
        return pick([
            lambda: f"{name} {pick(COMPARISONS)} {operand()}",
            lambda: f"{name} {pick(COMPARISONS)} {operand()}{pick(COLLATIONS)}",
            lambda: f"{operand()} {pick(COMPARISONS)} {name}",
            lambda: f"{name} {negation}BETWEEN {operand()} AND {operand()}",
            lambda: f"{name} {negation}IN ({', '.join(operand() for _ in range(self.chance.randrange(6)))})",
            lambda: f"{name} IS {pick(['', 'NOT '])}NULL",
        ])()

    def filter(self):
        self.parameters = []
        table = self.chance.choice(["sale"] * 4 + ["items"])
        terms = [self.term(table, "a") for _ in range(self.chance.choice([1, 1, 2, 2, 3]))]
        where = self.chance.choice([" AND "] * 3 + [" OR "]).join(terms)
        return f"SELECT a.rowid, a.{self.chance.choice(COLUMNS[table])} FROM {table} a WHERE {where}", self.parameters

    def join(self):
        self.parameters = []
        pick = self.chance.choice
        outer, inner = pick(["sale", "sale", "items"]), pick(["sale", "sale", "items"])
        left = pick(COLUMNS[outer])
        right = left if outer == inner and self.chance.random() < 0.5 else pick(COLUMNS[inner])
        few = f"a.rowid % 7 = {self.chance.randrange(7)}"
        if self.chance.random() < 0.2:
            return (f"SELECT b.rowid FROM {inner} b WHERE b.{right}{pick(COLLATIONS)} IN "
                    f"(SELECT a.{left} FROM {outer} a WHERE {few})"), []
        sides = self.chance.sample([f"a.{left}", f"b.{right}"], 2)
        on = f"{sides[0]} {pick(['='] * 6 + ['IS', '<', '>='])} {sides[1]}{pick(COLLATIONS)}"
        if self.chance.random() < 0.4:
            on += " AND " + self.term(inner, "b")
        return (f"SELECT a.rowid, b.rowid, b.{pick(COLUMNS[inner])} FROM {outer} a "
                f"{pick(['JOIN', 'LEFT JOIN', 'CROSS JOIN'])} {inner} b ON {on} WHERE {few}"), self.parameters


@pytest.mark.parametrize("form, page, options", [
    ("fixed", "cp037", {}),
    ("fixed", "latin1", {"high_date": "max", "year_window": 1925}),
    ("line", "latin1", {}),
    ("line", "cp1252", {"decimals": "text"}),
], ids=["ebcdic", "fixed", "line", "decimals-as-text"])
def test_filters_and_joins_give_the_rows_of_a_loaded_copy(tmp_path, form, page, options):
    chance = random.Random(f"{form} {page}")
    live, loaded = live_and_loaded(tmp_path, chance, form, page, options)
    # An automatic index is no part of the meaning of a query, and some releases get RTRIM wrong in one.
    loaded.execute("PRAGMA automatic_index = OFF")
    queries = Queries(chance, loaded)
    cases = [queries.filter() for _ in range(2000)] + [queries.join() for _ in range(300)]
    differences, answered = [], 0
    for sql, parameters in cases:
        found, expected = (Counter(db.execute(sql, parameters)) for db in (live, loaded))
        answered += bool(expected)
        if found != expected:
            differences.append(f"{sql} with {parameters}: extra {list(found - expected)[:3]}, "
                               f"missing {list(expected - found)[:3]}")
    assert not differences, "\n".join([f"{len(differences)} queries differ", *sorted(differences, key=len)[:12]])
    assert answered > len(cases) / 2


PART_LAYOUT = """\
       01  ENTRY-LINE.
           05  NUM      PIC 9(4).
           05  KIND     PIC X.
      $XFD WHEN KIND = "H" TABLENAME=heads
           05  HEAD     PIC X.
      $XFD WHEN KIND = "L" TABLENAME=lines PARENT=heads
           05  DETAIL-CODE REDEFINES HEAD PIC X.
           05  N        PIC 9.
      $XFD SUBTABLE=marks
           05  MARK     PIC 9 OCCURS 0 TO 3 DEPENDING ON N.
"""
PART_SIZE = 10
WRITERS = {
    "fixed": containers.fixed,
    "fixed crlf": partial(containers.fixed, end="\r\n"),
    "line lf": partial(containers.lines, end="\n"),
    "line crlf": partial(containers.lines, end="\r\n"),
    "line cr": partial(containers.lines, end="\r"),
    "unframed": containers.unframed,
    "rdw": containers.rdw,
    "rdw spanned": containers.spanned,
    "bdw": containers.bdw,
    "rdw-le": containers.counted("<2xH"),
    "varseq0": containers.counted(">H2x"),
    "varseq1": containers.counted(">I"),
    "varseq2": containers.counted("<I"),
    "varseq3": containers.counted(">H"),
    "relative": containers.relative,
    "cisam": containers.cisam,
    "microfocus": containers.microfocus,
    "vision": containers.vision,
}


def part_record(number):
    return f"{number:04}{'L' if number % 17 != 3 else 'H'}x{number % 4}{'123'[:number % 4]}".encode()


def check_parts(options, numbers):
    """The whole holds the records with these numbers, and the slices of each table add up to its whole."""
    def rows(**more):
        with closing(connect()) as db:
            create_table(db, **options, **more)
            return db.execute("SELECT rowid, * FROM t").fetchall()

    assert [row[1] for row in rows()] == numbers
    for table in ({}, {"table": "marks"}, {"table": "lines"}):
        whole = rows(**table)
        assert len({row[0] for row in whole}) == len(whole) > 0
        for count in (1, 2, 3, 7):
            slices = [rows(**table, part=f"{part}/{count}") for part in range(1, count + 1)]
            assert sorted(sum(slices, [])) == sorted(whole), f"{count} parts of {table}"
            assert count == 1 or len(numbers) < 50 or max(map(len, slices)) < len(whole), "one part has every row"


def write_parts(folder, name, files, wrap=bytes):
    """Writes a file for each range of record numbers; gives the options that read them as one table."""
    (folder / "parts.cpy").write_text(PART_LAYOUT)
    for place, numbers in enumerate(files):
        (folder / f"{place}.dat").write_bytes(wrap(WRITERS[name](list(map(part_record, numbers)), PART_SIZE, "latin1")))
    return {"layout": folder / "parts.cpy", "data": folder / ("*.dat" if len(files) > 1 else "0.dat"),
            "format": name.split()[0], "encoding": "latin1"}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("files", [[range(101)], [range(5)], [range(40), range(40, 41), range(41, 101)]],
                         ids=["one-file", "fewer-records-than-parts", "glob"])
def test_parts_cover_every_record_once(tmp_path, name, files):
    check_parts(write_parts(tmp_path, name, files), [number for numbers in files for number in numbers])


@pytest.mark.parametrize("name", ["fixed", "line lf", "rdw", "bdw"])
def test_parts_of_a_gzipped_file(tmp_path, name):
    check_parts(write_parts(tmp_path, name, [range(101)], containers.gzipped(bytes)), list(range(101)))


@pytest.mark.parametrize("name", ["fixed", "line crlf", "unframed", "rdw", "bdw", "cisam"])
@pytest.mark.parametrize("files", [[range(101)], [range(40), range(40, 45), range(45, 101)]], ids=["one-file", "glob"])
def test_parts_leave_out_the_ends_of_each_file(tmp_path, name, files):
    options = write_parts(tmp_path, name, files, lambda data: b"LABEL" + data + b"END")
    check_parts({**options, "skip_head": 5, "skip_tail": 3, "header_records": 2, "trailer_records": 3},
                [number for numbers in files for number in numbers[2:-3]])


@pytest.mark.parametrize("test", ["a.v IS NOT NULL", "a.v <> 9", "a.v IS 1", "a.v > 0", "a.v IN (1, 2)"])
def test_a_left_join_keeps_the_rows_that_fail_its_condition(tmp_path, test):
    db = open_sample(tmp_path, "       01 R.\n       05 ID PIC 9.\n       05 V PIC 9.\n", b"11\n2 \n")
    rows = db.execute(f"SELECT a.id, b.id FROM t a LEFT JOIN t b ON a.id = b.id AND {test}").fetchall()
    assert rows == [(1, 1), (2, None)]
