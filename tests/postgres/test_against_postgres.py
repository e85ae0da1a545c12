"""Generated queries over dirty files give PostgreSQL's answers, by every way in.

COBOLSQL_SEED chooses other data and queries, and COBOLSQL_QUERIES how many there are on each topic.
"""
import os
import random
from contextlib import closing
from datetime import date, datetime
from decimal import Decimal

import pyodbc
import pytest
from answers import Refusal, ask_driver, ask_postgres, ask_program, difference
from data import write_tables
from expressions import FUNCTIONS
from generator import Generator
from queries import TOPICS
from server import running_server
from support import DRIVER, PROGRAM, run

SEED = os.environ.get("COBOLSQL_SEED", "1")
QUERIES_PER_TOPIC = int(os.environ.get("COBOLSQL_QUERIES", "400"))
PROGRAM_SAMPLE = 20  # of each topic, since each costs a process
MISMATCHES_SHOWN = 5


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    return tmp_path_factory.mktemp("catalog")


@pytest.fixture(scope="module")
def postgres(catalog):
    with running_server() as connection:
        cursor = connection.cursor()
        cursor.execute(FUNCTIONS)
        write_tables(random.Random(SEED), catalog, cursor)
        yield cursor


@pytest.fixture(scope="module")
def sources(postgres, catalog, tmp_path_factory):
    database = tmp_path_factory.mktemp("loaded") / "loaded.db"
    done = run(PROGRAM, "load", "--catalog", catalog, "--into", database)
    assert database.exists(), done.stderr
    return {"catalog": catalog, "database": database}


@pytest.fixture(scope="module", params=TOPICS)
def cases(request, postgres):
    """Each query of a topic, with PostgreSQL's answer."""
    generator = Generator(f"{SEED} {request.param}")
    queries = {}
    for _ in range(QUERIES_PER_TOPIC * 100):
        query = generator.query(TOPICS[request.param])
        queries[query.ours] = query
        if len(queries) == QUERIES_PER_TOPIC:
            break
    return [(query, ask_postgres(postgres, query.theirs)) for query in queries.values()]


@pytest.fixture(params=["catalog", "database"])
def driver(request, sources):
    with closing(pyodbc.connect(f"Driver={DRIVER};{request.param}={sources[request.param]};sql_mode=standard")) as db:
        yield db


def assert_agreement(cases, ask):
    """Shows the shortest queries that differ, which are the easiest to study."""
    faults = [(query, difference(ask(query, expected), expected, query.is_ordered)) for query, expected in cases]
    faults = sorted(((query, fault) for query, fault in faults if fault), key=lambda pair: len(pair[0].ours))
    if faults:
        shown = [f"ours:   {query.ours}\ntheirs: {query.theirs}\n{fault}" for query, fault in faults[:MISMATCHES_SHOWN]]
        pytest.fail("\n\n".join([f"{len(faults)} of {len(cases)} differ, with seed {SEED}", *shown]), pytrace=False)


def test_most_queries_give_values(cases):
    """Otherwise two systems could agree by failing, or by finding nothing."""
    answers = [rows for _, rows in cases if not isinstance(rows, Refusal)]
    assert sum(any(row[-1] is not None for row in rows) for rows in answers) > len(cases) * 0.4


def test_the_driver(cases, driver):
    assert_agreement(cases, lambda query, _: ask_driver(driver, query.ours))


def test_the_driver_with_parameters_for_literals(cases, driver):
    assert_agreement([case for case in cases if case[0].parameters],
                     lambda query, _: ask_driver(driver, query.with_markers, query.parameters))


@pytest.mark.parametrize("source", ["catalog", "database"])
def test_the_program(cases, sources, source):
    assert_agreement(cases[:PROGRAM_SAMPLE],
                     lambda query, expected: ask_program([f"--{source}", sources[source]], query.ours, expected))


@pytest.mark.parametrize("ours, theirs", [
    ([(Decimal("0.33333333333333333333"),)], [(Decimal("0.33333333333333333334"),)]), ([(0.5,)], [(Decimal("0.5"),)]),
    ([(date(2024, 2, 29),)], [(datetime(2024, 2, 29),)]), ([("a ",)], [("a",)]), ([(None,)], [("",)]),
    ([(1,), (1,), (2,)], [(1,), (2,), (2,)]), ([], Refusal("")), (Refusal(""), []),
    (Refusal("", "42000"), Refusal("", "22012"))])
def test_a_wrong_answer_is_caught(ours, theirs):
    assert difference(ours, theirs, is_ordered=False)
