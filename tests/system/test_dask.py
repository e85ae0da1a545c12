"""The Dask module, in one process and on a cluster that loses a worker."""
import os
import signal
import sqlite3
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest
from support import BUILD, EXTENSION, WHY_NO_DASK, write_sample

sys.path.insert(0, str(BUILD / "python"))

if WHY_NO_DASK:
    pytestmark = pytest.mark.skip(reason=WHY_NO_DASK)
else:
    from cobolsql_dask import read_cobol
    from distributed import Client, Nanny, Scheduler, SpecCluster

LAYOUT = """\
       01  SALE.
           05  NUM      PIC 9(18).
           05  SHOP     PIC XX.
           05  PRICE    PIC 9(5)V99.
           05  WIDE     PIC 9(28)V99.
      $XFD DATE=YYYYMMDD
           05  SOLD     PIC 9(8).
      $XFD DATE=HHNNSSTTTTTTT
           05  CLOCK    PIC 9(13).
      $XFD DATE=YYYYMMDDHHNNSSTT
           05  STAMP    PIC 9(16).
"""
FULL = "9" * 18 + "N1" + "0001990" + "9" * 30 + "99991231" + "2359591234560" + "1601010112300050\n"
FIRST_DAY = date(2024, 1, 1)
SECONDS = 90


@pytest.fixture(autouse=True)
def time_limit():
    previous = signal.signal(signal.SIGALRM, lambda *_: pytest.fail(f"no answer in {SECONDS} seconds"))
    signal.alarm(SECONDS)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, previous)


def frame_of(folder, data, **keywords):
    return read_cobol(**write_sample(folder, LAYOUT, data), format="line", **{"extension": EXTENSION, **keywords})


def sales(count):
    return "".join(f"{number:018}N{number % 3}{number:07}{10**22 + number:030}"
                   f"{FIRST_DAY + timedelta(number % 100):%Y%m%d}\n" for number in range(count))


@pytest.mark.filterwarnings("ignore:.*unreadable")
@pytest.mark.parametrize("decimals", ["number", "text"])
def test_values_are_exact_and_typed(tmp_path, decimals):
    frame = frame_of(tmp_path, FULL + "?" * 18 + "\n", decimals=decimals).compute(scheduler="sync")
    expected = [10**18 - 1, "N1", Decimal("19.90"), Decimal("9" * 28 + ".99"), date(9999, 12, 31),
                time(23, 59, 59, 123456), datetime(1601, 1, 1, 12, 30, 0, 500000)]
    assert [frame.at[1, name] for name in frame] == expected
    assert str(frame.at[1, "price"]) == "19.90"
    assert frame.drop(columns="shop").loc[2].isna().all()


def test_a_time_that_python_cannot_hold_is_refused(tmp_path):
    with pytest.raises(ValueError, match="23:59:59.1234567 is finer"):
        frame_of(tmp_path, FULL.replace("1234560", "1234567")).compute(scheduler="sync")


def test_a_condition_and_columns_reach_every_part(tmp_path):
    frame = frame_of(tmp_path, sales(300), parts=4, columns=["num"], where="sold = ?", parameters=["2024-01-03"])
    assert frame.npartitions == 4
    assert frame.compute(scheduler="sync").to_dict() == {"num": {3: 2, 103: 102, 203: 202}}


def test_the_condition_is_sqlites_and_the_rows_that_fail_it_are_not_decoded(tmp_path):
    data = sales(2) + "?" * 18 + "N0\n" + sales(1)
    frame = frame_of(tmp_path, data, parts=3, on_invalid="error", where="shop LIKE 'n0' AND sold LIKE '2024-01%'")
    assert frame.compute(scheduler="sync").num.to_dict() == {1: 0, 4: 0}


@pytest.mark.parametrize("keywords, message", [
    ({"where": "prize > 1"}, "prize"), ({"columns": ["prize"]}, "prize"), ({"parts": 0}, "parts"),
    ({"part": "1/2"}, "parts"), ({"encodng": "cp037"}, "encoding"),
])
def test_a_mistake_is_raised_before_any_work(tmp_path, keywords, message):
    with pytest.raises((ValueError, sqlite3.Error), match=message):
        frame_of(tmp_path, FULL, **keywords)


def test_the_environment_names_the_extension(tmp_path, monkeypatch):
    monkeypatch.setenv("COBOLSQL_EXTENSION", str(tmp_path / "cobolsql.so"))
    with pytest.raises(sqlite3.Error, match=tmp_path.name):
        frame_of(tmp_path, FULL, extension=None)
    (tmp_path / "cobolsql.so").symlink_to(EXTENSION)
    assert len(frame_of(tmp_path, FULL, extension=None).compute(scheduler="sync")) == 1


def cluster_of_two(folder):
    """Even without a dashboard each process serves HTTP, and on every interface unless it is given an address."""
    local = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": {**local, "nthreads": 1, "local_directory": str(folder)}}
    return SpecCluster(scheduler={"cls": Scheduler, "options": local}, workers={"a": worker, "b": worker})


def totals(frame):
    return len(frame), frame.num.sum(), frame.price.sum(), frame.wide.sum(), frame.sold.max()


def test_a_cluster_that_loses_a_worker_gives_the_totals_of_one_process(tmp_path):
    def die_once_midway(partition):
        """The first worker to reach its third partition is killed, and the two that it holds are lost."""
        with open(tmp_path / f"worker-{os.getpid()}", "a") as seen:
            seen.write("x")
            if seen.tell() < 3:
                return partition
        try:
            (tmp_path / "killed").mkdir()
        except FileExistsError:
            return partition
        os.kill(os.getpid(), signal.SIGKILL)

    frame = frame_of(tmp_path, sales(6000), parts=12, where="sold >= '2024-02-01'")
    with cluster_of_two(tmp_path) as cluster, Client(cluster) as client:
        gathered = client.compute(frame.map_partitions(die_once_midway, meta=frame)).result()
    assert (tmp_path / "killed").exists() and len(list(tmp_path.glob("worker-[0-9]*"))) >= 2
    kept = [number for number in range(6000) if number % 100 >= 31]
    expected = (len(kept), sum(kept), Decimal(sum(kept)) / 100, Decimal(sum(kept) + len(kept) * 10**22) / 100,
                FIRST_DAY + timedelta(99))
    assert totals(gathered) == totals(frame.compute(scheduler="sync")) == expected
