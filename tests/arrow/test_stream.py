"""pyarrow, DuckDB, Polars and pandas take the Python package's results, and find the values that went in."""
import os
import signal
import subprocess
import sys
from decimal import Decimal
from random import Random

import duckdb
import pandas
import polars
import pyarrow as pa
import pytest
from every_type import write_every_type
from support import BUILD, run, write_sample

sys.path.insert(0, str(BUILD / "python"))
import cobolsql  # noqa: E402

READERS = {
    "pyarrow": pa.table,
    "duckdb": lambda result: duckdb.sql("FROM result").to_arrow_table(),
    "polars": lambda result: polars.DataFrame(result).to_arrow(),
    "pandas": lambda result: pa.Table.from_pandas(result.to_pandas()),
}

pytestmark = pytest.mark.filterwarnings("ignore:.*picture:cobolsql.DataWarning")


@pytest.mark.parametrize("seed, rows, repeats, ending", [
    (1, 0, 1, ""), (2, 1, 1, ""), (3, 203, 100, ""), (4, 203, 20, "ORDER BY -rowid DESC"),
])
def test_every_type(tmp_path, seed, rows, repeats, ending):
    options, expected = write_every_type(tmp_path, Random(seed), rows, repeats)
    result = cobolsql.sql(f"SELECT * FROM sample {ending}", **options)
    assert pa.schema(result) == expected.schema
    pa.table(result).validate(full=True)
    for name, read in READERS.items():
        table = read(result).cast(expected.schema)  # which refuses to lose a digit
        # DuckDB 1.5 cuts a time of day to microseconds.
        columns = [field.name for field in table.schema if (name, field.type) != ("duckdb", pa.time64("ns"))]
        assert [column for column in columns if not table[column].equals(expected[column])] == [], name


def test_our_python_objects_are_pyarrows(tmp_path):
    options, expected = write_every_type(tmp_path, Random(5), 203)
    names = [field.name for field in expected.schema if "[ns]" not in str(field.type)]
    result = cobolsql.sql(f"SELECT {', '.join(names)} FROM sample", **options)
    assert result.fetchall() == list(zip(*expected.select(names).to_pydict().values()))


@pytest.fixture
def sales(tmp_path):
    return write_sample(tmp_path, "       01 R. 05 SHOP PIC X. 05 PRICE PIC 9V99.\n", "A999\n" * 20000 + "B???\n")


@pytest.mark.parametrize("name", READERS)
def test_a_warning_comes_whoever_reads(sales, name):
    with pytest.warns(cobolsql.DataWarning, match="price in record 20001") as given:
        READERS[name](cobolsql.sql("SELECT * FROM sample", **sales))
    assert len(given) == 1


@pytest.mark.parametrize("name", READERS)
def test_a_late_failure_is_not_taken_for_the_end(sales, name):
    result = cobolsql.sql("SELECT * FROM sample", **sales, on_invalid="error")
    with pytest.raises(cobolsql.Error if name == "pandas" else Exception, match="record 20001"):
        READERS[name](result)


@pytest.mark.filterwarnings("ignore:.*unreadable")
def test_a_frame_keeps_arrows_columns_with_room_for_totals(sales):
    frame = cobolsql.read(**sales)
    assert all(isinstance(dtype, pandas.ArrowDtype) for dtype in frame.dtypes)
    assert (frame.price * 2).max() == Decimal("19.98")
    assert frame.groupby("shop").price.sum()["A"] == Decimal("199800.00")


@pytest.mark.parametrize("name", ["pyarrow", "pandas"])
def test_ctrl_c_stops_a_query_that_has_given_rows(sales, name):
    result = cobolsql.sql("WITH RECURSIVE r(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM r) "
                          "SELECT i FROM r WHERE i < 20000", **sales)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    with pytest.raises(KeyboardInterrupt), subprocess.Popen(f"sleep 0.1; kill -INT {os.getpid()}", shell=True):
        READERS[name](result)


def test_python_keeps_its_own_sqlite_and_may_exit_with_a_stream_open(sales):
    version = "import sqlite3; print(sqlite3.sqlite_version)"
    script = f"""
import cobolsql, pyarrow
reader = pyarrow.RecordBatchReader.from_stream(cobolsql.sql("SELECT * FROM sample", catalog="."))
reader.read_next_batch(), reader.read_next_batch()
{version}"""
    done = run(sys.executable, "-Bc", script, cwd=sales["data"].parent,
               env={**os.environ, "PYTHONPATH": str(BUILD / "python")})
    assert (done.returncode, done.stdout) == (0, run(sys.executable, "-c", version).stdout), done.stderr


def test_columns_of_one_name_keep_their_own_types(sales):
    frame = cobolsql.sql("SELECT 7 AS a, 1.25 AS a, '007' AS a", **sales).to_pandas()
    assert list(frame.columns) == ["a"] * 3
    assert [frame.iloc[0, place] for place in range(3)] == [7, Decimal("1.25"), "007"]
