"""pyarrow, DuckDB and Polars read our Parquet files, and find the values that went into the records."""
import struct
from decimal import Decimal
from random import Random

import duckdb
import polars
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest
from every_type import write_every_type
from support import PROGRAM, run, write_sample

READERS = {
    "pyarrow": pq.read_table,
    "duckdb": lambda path: duckdb.read_parquet(str(path)).to_arrow_table(),
    "polars": lambda path: polars.read_parquet(path).to_arrow(),
}


def command(options, path, *words):
    return [PROGRAM, "export", *(f"--{key}={value}" for key, value in options.items()), "--to", path, *words]


def export(options, *words, name="out.parquet"):
    path = options["data"].with_name(name)
    done = run(*command(options, path, "--replace", *words))
    assert done.returncode == 0, done.stderr
    return path


def assert_read_as(path, expected):
    assert pq.read_schema(path) == expected.schema
    for name, read in READERS.items():
        table = read(path).cast(expected.schema)  # which refuses to lose a digit
        assert table.num_rows == expected.num_rows, name
        # DuckDB 1.5 cuts a time of day to microseconds, whoever wrote the file.
        columns = [field.name for field in table.schema if (name, field.type) != ("duckdb", pa.time64("ns"))]
        assert [column for column in columns if not table[column].equals(expected[column])] == [], name


def chunks(path, name):
    """The metadata of the column in each row group, and the rows of that group as a slice."""
    metadata, start = pq.read_metadata(path), 0
    for group in map(metadata.row_group, range(metadata.num_row_groups)):
        yield group.column(metadata.schema.names.index(name)), slice(start, start + group.num_rows)
        start += group.num_rows


def assert_bounds_hold(path, expected):
    for name in expected.column_names:
        for chunk, rows in chunks(path, name):
            values, found = expected[name][rows], chunk.statistics
            assert (found.null_count, found.has_min_max) == (values.null_count, values.null_count < len(values)), name
            least, greatest = pc.min_max(values).values()
            if not found.has_min_max:
                continue
            if pa.types.is_temporal(values.type):
                assert (found.min_raw, found.max_raw) == (least.value, greatest.value), name
            elif found.physical_type == "BYTE_ARRAY" and pc.max(pc.binary_length(values)).as_py() > 64:
                assert least.as_py().startswith(found.min) and greatest.as_py() <= found.max, name
            else:
                assert (found.min, found.max) == (least.as_py(), greatest.as_py()), name


def text_file(folder, entries, records, encoding="utf8"):
    layout = "".join(f"       {line}\n" for line in ["01 R.", *entries])
    return {**write_sample(folder, layout, records), "format": "fixed", "encoding": encoding}


@pytest.mark.parametrize("row_count, repeats", [(0, 1), (1, 1), (7, 1), (8, 1), (9, 1), (1025, 1), (331, 60)])
def test_every_type(tmp_path, row_count, repeats):
    options, expected = write_every_type(tmp_path, Random(row_count), row_count, repeats)
    path = export(options)
    assert_read_as(path, expected)
    assert_bounds_hold(path, expected)


def test_rows_that_sqlite_has_sorted(tmp_path):
    options, expected = write_every_type(tmp_path, Random(1), 1500)
    assert_read_as(export(options, "SELECT * FROM sample ORDER BY -_id"), expected[::-1])


def test_a_search_for_each_extreme_skips_no_row(tmp_path):
    options, expected = write_every_type(tmp_path, Random(2), 50)
    path = export(options)
    for name in expected.column_names:
        for extreme in pc.min_max(expected[name]).values():
            count = pc.sum(pc.equal(expected[name], extreme)).as_py()
            assert pq.read_table(path, filters=pc.field(name) == extreme).num_rows == count, name
            literal = extreme.cast(pa.string()).as_py() if extreme.type != pa.binary() else extreme.as_py()
            kind = duckdb.read_parquet(str(path))[name].types[0]
            assert duckdb.execute(f"SELECT count(*) FROM '{path}' WHERE {name} = ?::{kind}", [literal]).fetchone() == (
                count,), name


@pytest.mark.parametrize("value, least, greatest", [
    ("a" * 64, "a" * 64, "a" * 64),
    ("a" * 65, "a" * 64, "a" * 63 + "b"),
    ("a" + "é" * 40, "a" + "é" * 31, "a" + "é" * 30 + "ê"),
    ("日" * 30, "日" * 21, "日" * 20 + "旦"),
    ("ab" + "ÿ" * 40, "ab" + "ÿ" * 31, "ac"),
    ("ÿ" * 40, None, None),
], ids=range(6))
def test_bounds_of_long_text_are_short_and_valid(tmp_path, value, least, greatest):
    [(chunk, _)] = chunks(export(text_file(tmp_path, ["05 A PIC X(99)."], value.encode().ljust(99))), "a")
    assert (chunk.statistics.min, chunk.statistics.max) == (least, greatest)


def test_a_bound_of_zero_takes_in_both_zeros(tmp_path):
    options = text_file(tmp_path, ["05 A COMP-2."], bytes(8), "latin1")
    [(chunk, _)] = chunks(export(options), "a")
    assert struct.pack("2d", chunk.statistics.min, chunk.statistics.max) == struct.pack("2d", -0.0, 0.0)


def test_row_groups_dictionaries_and_threads(tmp_path):
    """LATE is NULL for whole pages, then repetitive, and then too varied for its dictionary."""
    count, noise = 90000, Random(3).randbytes(90000 * 160)
    columns = {"n": range(count), "code": [f"C{n % 300}" for n in range(count)],
               "late": [None if n < 30000 else f"L{n % 5 if n < 50000 else n}" for n in range(count)],
               "noise": [noise[n * 160:n * 160 + 160] for n in range(count)]}
    records = b"".join(f"{n:06}{code:4}{late or '':7}".encode() + raw for n, code, late, raw in zip(*columns.values()))
    entries = ["05 N PIC 9(6).", "05 CODE PIC X(4).", "05 LATE PIC X(7).", "05 NOISE PIC X(160)."]
    options = {**text_file(tmp_path, entries, records, "latin1"), "xfd": "NOISE: BINARY"}
    sql = "SELECT n, code, NULLIF(late, '') AS late, noise FROM sample"
    path, *others = [export(options, f"--threads={n}", sql, name=f"{n}.parquet") for n in (1, 2, 7)]
    assert all(other.read_bytes() == path.read_bytes() for other in others)
    assert_read_as(path, pa.table(columns))
    assert_bounds_hold(path, pa.table(columns))
    uses = {name: [chunk.has_dictionary_page for chunk, _ in chunks(path, name)] for name in columns}
    assert uses == {"n": [False, False], "code": [True, True], "late": [True, False], "noise": [False, False]}
    assert {chunk.compression for chunk, _ in chunks(path, "n")} == {"ZSTD"}


def test_computed_columns(tmp_path):
    options = text_file(tmp_path, ["05 A PIC 9(16)V99."], b"9" * 18 + b"1".zfill(18))
    path = export(options, "SELECT a, a, a * a AS square, a / 8 AS eighth, NULL AS nothing FROM sample")
    amounts = [Decimal("9999999999999999.99"), Decimal("0.01")]
    expected = {"a": amounts, "a_2": amounts, "square": [Decimal(f"{n * n}E-4") for n in (10 ** 18 - 1, 1)],
                "eighth": [amount / 8 for amount in amounts], "nothing": [None, None]}
    assert {name: read(path).to_pydict() for name, read in READERS.items()} == dict.fromkeys(READERS, expected)


def test_a_value_that_its_type_cannot_hold_leaves_no_file(tmp_path):
    records = b"20240229235959123456789" * 3000 + b"30000101000000000000001"
    options = {**text_file(tmp_path, ["05 A PIC X(23)."], records), "xfd": "A: DATE=YYYYMMDDHHNNSSTTTTTTTTT"}
    done = run(*command(options, tmp_path / "out.parquet"))
    assert done.returncode != 0 and "row 3001, column a" in done.stderr and "CAST" in done.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["sample.cpy", "sample.dat"]


@pytest.mark.parametrize("units, digits", [(-9999, 4), (-10000, 18)])
def test_a_loaded_decimal_keeps_its_digits_unless_a_value_passes_them(tmp_path, units, digits):
    (tmp_path / "t.cpy").write_text("       01 R. 05 A PIC S99V99 COMP.\n")
    (tmp_path / "t.dat").write_bytes(struct.pack(">2h", 150, units))
    run(PROGRAM, "load", "--layout=t.cpy", "--data=t.dat", "--dialect=ibm", "--encoding=cp037", "--into=t.db",
        cwd=tmp_path)
    done = run(PROGRAM, "export", "--database=t.db", "--to=t.parquet", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    values = pa.array([Decimal("1.50"), Decimal(units) / 100], pa.decimal128(digits, 2))
    assert pq.read_table(tmp_path / "t.parquet").equals(pa.table({"a": values}))
