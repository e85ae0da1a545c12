"""LIKE, statistics, ordered aggregates and PostgreSQL's scalar functions. Answers are PostgreSQL's, or arithmetic."""
import random
import re
import statistics
from datetime import date
from decimal import Decimal as D
from decimal import localcontext
from fractions import Fraction
from itertools import product

import pyodbc
import pytest
from support import DRIVER, write_sample

LAYOUT = """\
       01 SALE.
          05 ID    PIC 9.
          05 SHOP  PIC X.
          05 WHO   PIC X(3).
          05 KIND  PIC 99.
          05 PAID  PIC 9V99.
      $XFD DATE=YYYYMMDD
          05 SOLD  PIC 9(8).
"""
RECORDS = "1AAnn1001020240131\n2Abob0202020240229\n3AAnn0215020240229\n4BCy 1030020231231\n5BDi   30020240301\n"


def connect(folder, mode):
    files = write_sample(folder, LAYOUT, RECORDS)
    return pyodbc.connect(f"Driver={DRIVER};Layout={files['layout']};Data={files['data']};{mode}").cursor()


@pytest.fixture(scope="module")
def standard(tmp_path_factory):
    return connect(tmp_path_factory.mktemp("standard"), "sql_mode=standard")


@pytest.fixture(scope="module")
def compatible(tmp_path_factory):
    return connect(tmp_path_factory.mktemp("compatible"), "")


def rows(cursor, sql, *parameters):
    return [tuple(row) if len(row) > 1 else row[0] for row in cursor.execute(sql, *parameters)]


def table(values):
    return "(VALUES " + ", ".join(f"({i}, {value})" for i, value in enumerate(values)) + ") AS t(i, x)"


@pytest.mark.parametrize("test, in_standard, in_compatible", [
    ("'Acme' LIKE 'ac%'", 0, 1),
    ("'Acme' NOT LIKE 'ac%'", 1, 0),
    ("'Émile' LIKE 'é%'", 0, 0),
    ("'Émile' ILIKE 'éM_LE'", 1, 1),
    ("'é' LIKE '_'", 1, 1),
    ("'a\\b' LIKE 'a\\b'", 1, 1),
    ("'5%' LIKE '_!%' ESCAPE '!'", 1, 1),
    ("'55' LIKE '_!%' ESCAPE '!'", 0, 0),
    ("'5%' LIKE '5%%' ESCAPE '%'", 1, 1),
    ("'a!' LIKE 'a!' ESCAPE ''", 1, 1),
    ("'a' LIKE NULL", None, None),
    ("'a' GLOB '[a-c]'", 1, 1),
    ("REPEAT('a', 40000) LIKE REPEAT('%a', 30000) || 'b'", 0, 0),
])
def test_like(standard, compatible, test, in_standard, in_compatible):
    assert rows(standard, f"SELECT {test}") + rows(compatible, f"SELECT {test}") == [in_standard, in_compatible]


def test_like_agrees_with_regular_expressions(standard):
    texts = ["".join(letters) for size in range(5) for letters in product("aé", repeat=size)]
    patterns = ["".join(letters) for size in range(5) for letters in product("aé%_", repeat=size)]
    found = rows(standard, f"SELECT a.x, b.x FROM (SELECT x FROM {table(map(repr, texts))}) a, "
                           f"(SELECT x FROM {table(map(repr, patterns))}) b WHERE a.x LIKE b.x")
    assert set(found) == {(text, pattern) for text, pattern in product(texts, patterns)
                          if re.fullmatch(pattern.replace("%", ".*").replace("_", "."), text)}


@pytest.mark.parametrize("expression, expected", [
    ("GREATEST(1, NULL, 2.5)", D("2.5")),
    ("LEAST(NULL, NULL)", None),
    ("LEAST(-99999999999999999.98, -99999999999999999.99, 0)", D("-99999999999999999.99")),
    ("GREATEST(DATE '2024-02-29', '2024-03-01', NULL)", date(2024, 3, 1)),
    ("LEAST('b', 'ab', 'c')", "ab"),
    ("GREATEST(1, 2e0)", 2.0),
    ("LPAD('é', 4, 'xy')", "xyxé"),
    ("LPAD(42, 5, '0')", "00042"),
    ("RPAD('hello', 2)", "he"),
    ("RPAD('a', 3) || '|'", "a  |"),
    ("LPAD('a', 3, '')", "a"),
    ("LPAD('a', -1)", ""),
    ("INITCAP('o''NEIL élan-3rd a_b')", "O'Neil Élan-3rd A_B"),
    ("SPLIT_PART('a::b::', '::', 2)", "b"),
    ("SPLIT_PART('a,b,c', ',', -3)", "a"),
    ("SPLIT_PART('a,b', ',', 3)", ""),
    ("SPLIT_PART('a,b', '', 1)", "a,b"),
    ("STRPOS('héllo', 'l')", 3),
    ("STRPOS('a', '')", 1),
    ("BTRIM('xyaxy', 'yx')", "a"),
    ("TRANSLATE('é12-3', 'é1-', 'eü')", "eü23"),
    ("REVERSE('añb')", "bña"),
    ("REVERSE('')", ""),
    ("CHR(233)", "é"),
    ("CONCAT_WS('-', NULL, 'a', '', 1.50, NULL)", "a--1.50"),
    ("CONCAT_WS(NULL, 'a')", None),
    ("STARTS_WITH('abc', 'ab')", 1),
    ("LEFT('abcde', -2) || RIGHT('abcde', -2) || LEFT('a', -5) || RIGHT('é', -2)", "abccde"),
    ("SUBSTRING('abcde' FROM -1 FOR 4)", "ab"),
    ("DIV(-7, 2)", -3),
    ("DIV(-9.9, 0.5)", D(-19)),
    ("MOD(-7.5, 2)", D("-1.5")),
    ("WIDTH_BUCKET(0.3, 0, 1, 10)", 4),
    ("WIDTH_BUCKET(-1, 0, 1, 10)", 0),
    ("WIDTH_BUCKET(1, 0, 1, 10)", 11),
    ("WIDTH_BUCKET(10, 10, 0, 5)", 1),
    ("WIDTH_BUCKET(3, 10, 0, 5)", 4),
    ("POWER(1.05, 10)", D("1.62889462677744140625")),
    ("POWER(-0.5, -3)", D(-8)),
    ("POWER(0.0, 0)", D(1)),
    ("ROUND(100000 * POWER(1.004, 360), 2)", D("420858.99")),
    ("POWER(2, 10)", 1024.0),
    ("POWER(6.25, 0.5)", 2.5),
    ("LOG(2, 8) + LOG(10, 1000) + CBRT(8)", 8.0),
])
def test_scalars(standard, expression, expected):
    [value] = rows(standard, f"SELECT {expression}")
    assert (value, type(value)) == (expected, type(expected))


@pytest.mark.parametrize("expression, expected", [
    ("STRING_AGG(who, ',' ORDER BY paid DESC, id DESC)", "Di,Cy,Ann,bob,Ann"),
    ("STRING_AGG(id, '' ORDER BY kind, sold DESC, id)", "52314"),
    ("STRING_AGG(id, '' ORDER BY kind NULLS LAST, id)", "23145"),
    ("STRING_AGG(id, '' ORDER BY kind DESC NULLS FIRST, id)", "51423"),
    ("STRING_AGG(id, NULL ORDER BY 1.0 / id)", "54321"),
    ("STRING_AGG(DISTINCT who, '; ')", "Ann; Cy; Di; bob"),
    ("STRING_AGG(DISTINCT who, '' ORDER BY who COLLATE NOCASE DESC)", "DiCybobAnn"),
    ("STRING_AGG(who, ',' ORDER BY id) FILTER (WHERE id > 9)", None),
    ("LISTAGG(DISTINCT kind, ',') WITHIN GROUP (ORDER BY kind)", "2,10"),
    ("LISTAGG(id) WITHIN GROUP (ORDER BY id DESC)", "54321"),
    ("GROUP_CONCAT(id ORDER BY id DESC)", "5,4,3,2,1"),
    ("SUM(paid ORDER BY id)", D("7.80")),
    ("PERCENTILE_CONT(0.3) WITHIN GROUP (ORDER BY paid)", D("0.46")),
    ("PERCENTILE_CONT(0.3) WITHIN GROUP (ORDER BY paid DESC)", D("2.7")),
    ("PERCENTILE_CONT(0.125) WITHIN GROUP (ORDER BY id * 1e0)", 1.5),
    ("PERCENTILE_CONT(NULL) WITHIN GROUP (ORDER BY id)", None),
    ("MEDIAN(kind)", 6),
    ("MEDIAN(id + 99999999999999999999.01) FILTER (WHERE id < 5)", D("100000000000000000001.51")),
    ("PERCENTILE_DISC(0.4) WITHIN GROUP (ORDER BY sold)", date(2024, 1, 31)),
    ("PERCENTILE_DISC(0.41) WITHIN GROUP (ORDER BY sold)", date(2024, 2, 29)),
    ("PERCENTILE_DISC(0) WITHIN GROUP (ORDER BY who DESC)", "bob"),
    ("PERCENTILE_DISC(1) WITHIN GROUP (ORDER BY paid)", D("3.00")),
    ("MODE() WITHIN GROUP (ORDER BY kind)", 2),
    ("MODE() WITHIN GROUP (ORDER BY kind DESC)", 10),
    ("VARIANCE(id)", D("2.5")),
    ("STDDEV_POP(DISTINCT kind)", 4),
    ("STDDEV(id) FILTER (WHERE id = 1)", None),
    ("VAR_POP(id) FILTER (WHERE id = 1)", 0),
    ("VAR_POP(id * 1e0)", 2.0),
    ("BOOL_AND(kind > 1)", 1),
    ("EVERY(id > 1)", 0),
    ("BOOL_OR(id > 4)", 1),
    ("BOOL_OR(kind > 1) FILTER (WHERE id = 5)", None),
    ("CORR(3 - 2 * id, id)", -1.0),
    ("COVAR_POP(3 - 2 * id, id)", -4.0),
    ("COVAR_SAMP(3 - 2 * id, id)", -5.0),
    ("REGR_SLOPE(3 - 2 * id, id)", -2.0),
    ("REGR_INTERCEPT(3 - 2 * id, id)", 3.0),
    ("REGR_SLOPE(id, 1)", None),
])
def test_aggregates(standard, expression, expected):
    assert rows(standard, f"SELECT {expression} FROM sample") == [expected]


def test_sorting_aggregates_serve_grouping_sets_and_partitions(standard):
    assert rows(standard, "SELECT shop, STRING_AGG(id, '' ORDER BY id DESC), MEDIAN(id) FROM sample "
                          "GROUP BY ROLLUP (shop) ORDER BY shop NULLS LAST") == [
        ("A", "321", 2), ("B", "54", D("4.5")), (None, "54321", 3)]
    assert rows(standard, "SELECT MEDIAN(id) OVER (PARTITION BY shop) FROM sample ORDER BY id") == [
        2, 2, 2, D("4.5"), D("4.5")]


@pytest.mark.parametrize("centre, spread, scale", [(0, 10**4, 2), (10**37, 100, 2), (0, 10**37, 0), (0, 50, 36)])
def test_moving_deviations_keep_sixteen_digits(standard, centre, spread, scale):
    chance = random.Random(scale)
    with localcontext() as context:
        context.prec = 100
        values = [D(centre + chance.randint(-spread, spread)).scaleb(-scale) for _ in range(30)]
    found = rows(standard, "SELECT CAST(STDDEV_POP(x) OVER (ORDER BY i ROWS 3 PRECEDING) AS VARCHAR(99)) "
                           f"FROM {table(f'{value:f}' for value in values)} ORDER BY i")
    for i, deviation in enumerate(found):
        variance = statistics.pvariance(map(Fraction, values[max(i - 3, 0):i + 1]))
        assert abs(Fraction(deviation) ** 2 - variance) <= variance / 10**17


def test_made_text_is_described_as_long_enough(standard):
    standard.execute("SELECT REPEAT('ab', 4500), SPACE(9000), LPAD('a', 9000), STRING_AGG(SPACE(1800), '') FROM sample")
    assert all(column[3] >= 9000 for column in standard.description)


def test_a_filter_holds_in_a_moving_frame(standard):
    frame = "FILTER (WHERE id <> 2) OVER (ORDER BY id ROWS 1 PRECEDING)"
    assert rows(standard, f"SELECT MAX(id) {frame}, BOOL_OR(id = 2) {frame} FROM sample ORDER BY id") == [
        (1, 0), (1, 0), (3, 0), (4, 0), (5, 0)]


@pytest.mark.parametrize("function, expected", [("VAR_POP", [1, 4]), ("SUM", [4, 10]), ("AVG", [2, 5])])
def test_a_large_double_leaves_no_trace_in_a_window(standard, function, expected):
    assert rows(standard, f"SELECT {function}(x) OVER (ORDER BY i ROWS 1 PRECEDING) "
                          f"FROM {table(['1e30', '1e0', '3e0', '7e0'])} ORDER BY i")[2:] == expected


def test_a_moving_list_keeps_empty_text(standard):
    values = table(["''", "''", "'a'", "''", "NULL", "NULL", "'b'"])
    assert rows(standard, f"SELECT STRING_AGG(x, ',') OVER (ORDER BY i ROWS 1 PRECEDING) FROM {values} ORDER BY i") == [
        "", ",", ",a", "a,", "", None, "b"]


@pytest.mark.parametrize("sql, state", [
    ("SELECT 'a' LIKE 'a!' ESCAPE '!'", "22025"),
    ("SELECT 'a' LIKE 'a' ESCAPE '!!'", "22019"),
    ("SELECT GREATEST(sold, 5) FROM sample", "22018"),
    ("SELECT LPAD('a', 2000000000)", "22001"),
    ("SELECT SPLIT_PART('a', ',', 0)", "22023"),
    ("SELECT DIV(1.0, 0)", "22012"),
    ("SELECT WIDTH_BUCKET(1, 2, 2, 3)", "2201G"),
    ("SELECT POWER(10.0, 38)", "22003"),
    ("SELECT COSH(1000)", "22003"),
    ("SELECT ABS(CAST(-9223372036854775808 AS BIGINT))", "22003"),
    ("SELECT SUM(1e308 + id) FROM sample", "22003"),
    ("SELECT AVG(1e308 + id) OVER () FROM sample", "22003"),
    ("SELECT VARIANCE(1e300 * id) FROM sample", "22003"),
    ("SELECT VARIANCE(id * 100000000000000000000) FROM sample", "22003"),
    ("SELECT PERCENTILE_CONT(50) WITHIN GROUP (ORDER BY id) FROM sample", "22003"),
    ("SELECT PERCENTILE_CONT(id * 0.1) WITHIN GROUP (ORDER BY id) FROM sample", "42000"),
    ("SELECT PERCENTILE_CONT(0.5) WITHIN GROUP (ORDER BY sold) FROM sample", "22018"),
    ("SELECT PERCENTILE_DISC(0.5) FROM sample", "42000"),
    ("SELECT MEDIAN(id) OVER (ORDER BY id) FROM sample", "42000"),
    ("SELECT SUM(id) WITHIN GROUP (ORDER BY id) FROM sample", "42000"),
    ("SELECT ABS(id ORDER BY id) FROM sample", "42000"),
    ("SELECT id, MEDIAN(paid) FROM sample", "42000"),
    ("SELECT SUM(id ORDER BY nothing_here) FROM sample", "42S22"),
])
def test_refusals(standard, sql, state):
    with pytest.raises(pyodbc.Error) as refusal:
        rows(standard, sql)
    assert refusal.value.args[0] == state


def test_a_sum_of_integers_in_a_window_passes_64_bits(standard):
    assert rows(standard, f"SELECT SUM(x) OVER (ORDER BY i ROWS 1 PRECEDING) FROM {table([2**63 - 1] * 2 + [1])} "
                          "ORDER BY i") == [2**63 - 1, 2**64 - 2, 2**63]
