"""Dates, times and intervals in standard SQL. Expected values are PostgreSQL 15's, or Python's arithmetic."""
import re
from calendar import monthrange
from datetime import date, datetime, time, timedelta
from decimal import Decimal as D

import pyodbc
import pytest
from support import DRIVER, write_sample

LAYOUT = """\
       01 SALE.
          05 ID    PIC 99.
          05 PAID  PIC 9V99.
      $XFD DATE=YYYYMMDD
          05 SOLD  PIC 9(8).
"""
SALES = [(i, D(i * 37 % 500) / 100, date(2023, 12, 1) + timedelta(i * i * 7 % 131)) for i in range(90)]
RECORDS = "".join(f"{i:02}{paid * 100:03.0f}{sold:%Y%m%d}\n" for i, paid, sold in SALES)


def connect(folder, mode):
    files = write_sample(folder, LAYOUT, RECORDS)
    return pyodbc.connect(f"Driver={DRIVER};Layout={files['layout']};Data={files['data']};{mode}").cursor()


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return connect(tmp_path_factory.mktemp("dates"), "sql_mode=standard")


def value(db, expression, *parameters):
    return db.execute(f"SELECT {expression}", *parameters).fetchval()


def column(db, sql, *parameters):
    return [row[0] for row in db.execute(sql, *parameters)]


def spelt(result):
    return None if result is None else re.sub(r"(\.\d*?)0+$", r"\1", str(result)).removesuffix(".")


@pytest.mark.parametrize("expression, expected", [
    ("INTERVAL '3' DAY", "3 days"),
    ("INTERVAL '1.25' SECOND", "00:00:01.25"),
    ("INTERVAL '-1.25' SECOND", "-00:00:01.25"),
    ("INTERVAL '1-6' YEAR TO MONTH", "1 year 6 mons"),
    ("INTERVAL '-1-6' YEAR TO MONTH", "-1 years -6 mons"),
    ("INTERVAL '2 03:30' DAY TO MINUTE", "2 days 03:30:00"),
    ("INTERVAL '-2 03:30' DAY TO MINUTE", "-2 days +03:30:00"),
    ("INTERVAL '2 3' DAY TO HOUR", "2 days 03:00:00"),
    ("INTERVAL '3:30' MINUTE TO SECOND", "00:03:30"),
    ("INTERVAL '3:30' HOUR TO MINUTE", "03:30:00"),
    ("INTERVAL '2 03:04:05.678' DAY TO SECOND", "2 days 03:04:05.678"),
    ("INTERVAL '1 year 2 days 03:00'", "1 year 2 days 03:00:00"),
    ("INTERVAL '-1 month 2 days -3 hours'", "-1 mons +2 days -03:00:00"),
    ("INTERVAL '1.5 years 1.5 weeks'", "1 year 6 mons 10 days 12:00:00"),
    ("INTERVAL '1.5 months'", "1 mon 15 days"),
    ("INTERVAL '2 days 5 mins ago'", "-2 days -00:05:00"),
    ("INTERVAL 'P1Y2M3DT4H5M6.5S'", "1 year 2 mons 3 days 04:05:06.5"),
    ("INTERVAL '0' DAY", "00:00:00"),
    ("'36 hours'::interval", "36:00:00"),
    ("CAST(INTERVAL '14' MONTH AS VARCHAR)", "1 year 2 mons"),
    ("'in ' || INTERVAL '1' DAY", "in 1 day"),
    ("CAST(INTERVAL '26:30' AS TIME)", "02:30:00"),
    ("CAST(TIME '01:02:03.5' AS INTERVAL)", "01:02:03.5"),
    ("INTERVAL '1 month' / 7", "4 days 06:51:25.6896"),
    ("INTERVAL '1 day' / 7", "03:25:42.857143"),
    ("INTERVAL '1 month 1 day 1 hour' * -2.75", "-2 mons -25 days -08:45:00"),
    ("INTERVAL '3 months' * (1 / 3.0)", "1 mon"),
    ("INTERVAL '0.001 seconds' / 16", "00:00:00.000062"),
    ("-INTERVAL '1 day 00:00:00.5'", "-1 days -00:00:00.5"),
    ("INTERVAL '1 day' - INTERVAL '1 hour' + '5 minutes'", "1 day -00:55:00"),
    ("INTERVAL '1 month' = INTERVAL '30 days'", "1"),
    ("INTERVAL '25 hours' > '1 day'", "1"),
    ("INTERVAL '24 hours' IN (INTERVAL '1 day', NULL)", "1"),
    ("INTERVAL '1 day' IN (SELECT INTERVAL '24 hours')", "1"),
    ("NULLIF(INTERVAL '1 day', INTERVAL '24 hours')", None),
    ("COALESCE(NULL, INTERVAL '1 day', '2 hours')", "1 day"),
    ("CASE WHEN 1 = 0 THEN INTERVAL '1 day' ELSE '2 hours' END", "02:00:00"),
    ("DATE '2024-01-31' + INTERVAL '1 month 1 day 1 hour'", "2024-03-01 01:00:00"),
    ("DATE '2024-01-31' + TIME '10:30:00.5'", "2024-01-31 10:30:00.5"),
    ("TIME '10:30:00' + DATE '2024-01-31'", "2024-01-31 10:30:00"),
    ("DATE '2024-01-31' + 1.5 * INTERVAL '1' DAY", "2024-02-01 12:00:00"),
    ("TIMESTAMP '2024-03-31 00:00:00' - INTERVAL '1 month 0.25 seconds'", "2024-02-28 23:59:59.75"),
    ("TIMESTAMP '2024-03-31 00:00:00' + '90 minutes'", "2024-03-31 01:30:00"),
    ("TIMESTAMP '2024-03-01 01:00:00' - TIMESTAMP '2023-02-28 12:00:00.5'", "366 days 12:59:59.5"),
    ("TIMESTAMP '2023-02-28 12:00:00.5' - DATE '2024-03-01'", "-366 days -11:59:59.5"),
    ("TIME '01:00:00' - TIME '23:30:00.25'", "-22:30:00.25"),
    ("TIME '01:00:00' - '00:30'", "00:30:00"),
    ("TIME '00:10:00' - INTERVAL '1 day 20 minutes'", "23:50:00"),
    ("AGE(DATE '2024-03-01', DATE '2023-01-31')", "1 year 1 mon 1 day"),
    ("AGE(DATE '2023-01-31', TIMESTAMP '2024-03-01 10:00:00')", "-1 years -1 mons -1 days -10:00:00"),
    ("AGE(TIMESTAMP '2024-03-30 01:00:00', TIMESTAMP '2000-02-29 02:00:00.5')", "24 years 1 mon 22:59:59.5"),
    ("(DATE '2024-01-01', DATE '2024-02-01') OVERLAPS (DATE '2024-02-01', DATE '2024-03-01')", "0"),
    ("(DATE '2024-02-02', DATE '2024-01-01') OVERLAPS (DATE '2024-02-01', INTERVAL '1 hour')", "1"),
    ("(DATE '2024-01-01', DATE '2024-01-01') OVERLAPS (DATE '2024-01-01', DATE '2024-03-01')", "1"),
    ("(DATE '2024-01-05', NULL) OVERLAPS (DATE '2024-01-01', DATE '2024-03-01')", "1"),
    ("(NULL, DATE '2024-05-05') OVERLAPS (DATE '2024-01-01', DATE '2024-03-01')", None),
    ("(TIME '10:00:00', INTERVAL '2 hours') OVERLAPS (TIME '11:00:00', TIME '13:00:00')", "1"),
    ("MAKE_DATE(2024, 2, 29)", "2024-02-29"),
    ("MAKE_TIME(8, 15, 23.5)", "08:15:23.5"),
    ("MAKE_TIMESTAMP(2024, 2, 29, 8, 15, 23)", "2024-02-29 08:15:23"),
    ("TO_CHAR(TIMESTAMP '2024-03-02 15:04:05.678', 'Day, DDth Month YYYY HH12:MI:SS.MS am')",
     "Saturday , 02nd March     2024 03:04:05.678 pm"),
    ('TO_CHAR(DATE \'2021-01-03\', \'FMDay FMDD FMmonth YY "week" IW IYYY ID IDDD WW W D DDD Q CC J RM\')',
     "Sunday 3 january 21 week 53 2020 7 371 01 1 1 003 1 21 2459218 I   "),
    ('TO_CHAR(TIMESTAMP \'2024-03-02 00:04:05.678\', \'yyyy-mm-dd"T"hh24:mi DY Mon HH P.M. SSSS US FF2 FMMS\')',
     "2024-03-02T00:04 SAT Mar 12 A.M. 245 678000 67 678"),
    ("TO_CHAR(TIME '13:04:05', 'FMHH12:MI PM')", "1:04 PM"),
    ("TO_CHAR(INTERVAL '1 year 2 days 27:04:05', 'YYYY MM DD HH24:MI:SS')", "0001 00 02 27:04:05"),
    ("TO_CHAR(INTERVAL '-01:30', 'HH24:MI')", "-01:-30"),
    ("TO_DATE('29/02/2024', 'DD/MM/YYYY')", "2024-02-29"),
    ("TO_DATE('20240229', 'YYYYMMDD')", "2024-02-29"),
    ("TO_DATE('5 dec 69', 'DD Mon YY')", "2069-12-05"),
    ("TO_DATE('March 1st, 1999', 'Month DDth, YYYY')", "1999-03-01"),
    ("TO_DATE('2024060', 'YYYYDDD')", "2024-02-29"),
    ("TO_DATE('2020-53-7', 'IYYY-IW-ID')", "2021-01-03"),
    ("TO_DATE('2024-2', 'YYYY-MM')", "2024-02-01"),
    ("TO_TIMESTAMP('2024-02-29 12:30:01.5 AM', 'YYYY-MM-DD HH:MI:SS.MS AM')", "2024-02-29 00:30:01.5"),
    ("TO_TIMESTAMP('2024-02-29', 'YYYY-MM-DD HH24:MI')", "2024-02-29 00:00:00"),
    ("TO_TIMESTAMP(86400.5)", "1970-01-02 00:00:00.5"),
])
def test_answers_are_those_of_postgresql(db, expression, expected):
    assert spelt(value(db, expression)) == expected


@pytest.mark.parametrize("template, expected", [
    ("999", "[  -1][   0][ -12][ ###]"),
    ("9,999.99", "[     -.50][      .00][   -12.35][ 1,234.50]"),
    ("FM9,999.99", "[-.5][0.][-12.35][1,234.5]"),
    ("FM990.00", "[-0.50][0.00][-12.35][###.##]"),
    ("S999.9", "[   -.5][   +.0][ -12.3][+###.#]"),
    ("999.9S", "[   .5-][   .0+][ 12.3-][###.#+]"),
    ("999.9MI", "[   .5-][   .0 ][ 12.3-][###.# ]"),
    ("MI999.9", "[-   .5][    .0][- 12.3][ ###.#]"),
    ("FM999MI", "[1-][0][12-][###]"),
    ("0999", "[-0001][ 0000][-0012][ 1235]"),
    ("9099.90", "[ -000.50][  000.00][ -012.35][ 1234.50]"),
    ("FM9.99", "[-.5][0.][-#.##][#.##]"),
    (".99", "[-.##][ .##][-.##][ .##]"),
    ("$999.99", "[$   -.50][$    .00][$ -12.35][$ ###.##]"),
    ("999.99PR", "[   <.50>][    .00 ][ <12.35>][ ###.## ]"),
    ("FM999.00", "[-.50][.00][-12.35][###.##]"),
    ("FM999,999,990.00", "[-0.50][0.00][-12.35][1,234.50]"),
    ("FM0000", "[-0001][0000][-0012][1235]"),
    ("FMS9G999D90", "[-.50][+.00][-12.35][+1,234.50]"),
    ("FM999.909", "[-.50][.00][-12.345][###.###]"),
    ("990.9%", "[  -0.5%][   0.0%][ -12.3%][ ###.#%]"),
    ("FM999PR", "[<1>][0][<12>][###]"),
    ("0,000.0", "[-0,000.5][ 0,000.0][-0,012.3][ 1,234.5]"),
    ("FM$9,999.00", "[$-.50][$.00][$-12.35][$1,234.50]"),
    ("S0999", "[-0001][+0000][-0012][+1235]"),
])
def test_to_char_of_numbers(db, template, expected):
    numbers = ["-0.5", "0", "-12.345", "1234.5"]
    assert "".join(f"[{value(db, f'TO_CHAR({number}, ?)', template)}]" for number in numbers) == expected


@pytest.mark.parametrize("source, fields, expected", [
    ("TIMESTAMP '2000-12-31 23:58:57.125'", "MICROSECONDS MILLISECONDS SECOND MINUTE HOUR EPOCH",
     [57125000, 57125, D("57.125"), 58, 23, D("978307137.125")]),
    ("DATE '2000-12-31'", "QUARTER DECADE CENTURY MILLENNIUM DOW ISODOW DOY JULIAN DAYOFWEEK",
     [4, 200, 20, 2, 0, 7, 366, 2451910, 1]),
    ("TIME '10:11:12.5'", "EPOCH HOUR", [D("36672.5"), 10]),
    ("INTERVAL '14 months 3 days -27:04:05.25'", "YEAR MONTH DAY HOUR MINUTE SECOND EPOCH",
     [1, 2, 3, -27, -4, D("-5.25"), D("36903354.75")]),
])
def test_extract(db, source, fields, expected):
    assert [value(db, f"EXTRACT({field} FROM {source})") for field in fields.split()] == expected


def test_weeks_around_each_kind_of_new_year(db):
    for day in (date(year, 1, 1) + timedelta(step) for year in range(2000, 2028) for step in range(-4, 5)):
        row = db.execute("SELECT DATE_PART('isoyear', d), DATE_PART('week', d), DATE_PART('isodow', d), "
                         "CAST(DATE_TRUNC('week', d) AS DATE), WEEK(d) <= 53 FROM (SELECT ? AS d) t", day).fetchone()
        assert tuple(row) == (*day.isocalendar(), day - timedelta(day.weekday()), 1)


@pytest.mark.parametrize("unit, expected", [
    ("milliseconds", "2000-08-17 23:58:57.123"), ("minute", "2000-08-17 23:58:00"), ("day", "2000-08-17 00:00:00"),
    ("quarter", "2000-07-01 00:00:00"), ("decade", "2000-01-01 00:00:00"), ("century", "1901-01-01 00:00:00"),
])
def test_date_trunc(db, unit, expected):
    assert spelt(value(db, f"DATE_TRUNC('{unit}', TIMESTAMP '2000-08-17 23:58:57.123456')")) == expected


@pytest.mark.parametrize("interval, parameters, expected", [
    ("INTERVAL 3 DAYS", (), date(2024, 2, 3)), ("INTERVAL -'1' YEAR", (), date(2023, 1, 31)),
    ("INTERVAL ? DAY", (2,), date(2024, 2, 2)), ("INTERVAL ? DAY", ("2",), date(2024, 2, 2)),
    ("INTERVAL (2 - 1) MONTH", (), date(2024, 2, 29)), ("2 * INTERVAL '1 week'", (), date(2024, 2, 14)),
    ("INTERVAL '1' QUARTER", (), date(2024, 4, 30)), ("INTERVAL (NULL) DAY", (), None),
    ("INTERVAL '0' HOUR", (), datetime(2024, 1, 31)), ("INTERVAL ? DAY", (D("0.5"),), datetime(2024, 1, 31, 12)),
    ("CAST(? AS INTERVAL)", ("1 day 0.5 seconds",), datetime(2024, 2, 1, 0, 0, 0, 500000)),
    ("?", (time(1, 2, 3),), datetime(2024, 1, 31, 1, 2, 3)),
])
def test_a_date_stays_one_only_where_no_time_can_be_lost(db, interval, parameters, expected):
    assert value(db, f"DATE '2024-01-31' + {interval}", *parameters) == expected


def test_a_marker_takes_the_type_that_is_bound(db):
    assert value(db, "TIME '10:00:00' + ?", date(2024, 1, 1)) == datetime(2024, 1, 1, 10)
    assert value(db, "TIME '10:00:00' + ?", "90 minutes") == time(11, 30)
    assert value(db, "TIME '10:00:00' - ?", time(8, 30)) == "01:30:00"
    assert value(db, "DATE '2024-01-01' + (TIMESTAMP '2020-01-02 10:00:00' - ?)", datetime(2020, 1, 1)) == (
        datetime(2024, 1, 2, 10))


def test_intervals_sort_and_total(db):
    spans = "(VALUES (INTERVAL '25 hours'), ('-1 month'), ('1 day'), (NULL), ('-00:00:00.5')) t(i)"
    assert column(db, f"SELECT i FROM {spans} ORDER BY i") == [None, "-1 mons", "-00:00:00.5", "1 day", "25:00:00"]
    assert column(db, f"SELECT ABS(i) FROM {spans} WHERE i < ?", "-2 days") == ["1 mon"]
    assert tuple(db.execute(f"SELECT SUM(i), AVG(i), MAX(i) FROM {spans}").fetchone()) == (
        "-1 mons +1 day 24:59:59.5", "-7 days +00:14:59.875", "25:00:00")
    assert column(db, "SELECT SUM(id * INTERVAL '1' HOUR) OVER (ORDER BY id ROWS ? PRECEDING) FROM sample "
                      "WHERE id < 4", 1) == ["00:00:00", "01:00:00", "03:00:00", "05:00:00"]


def months_on(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


@pytest.mark.parametrize("order, frame, key, bounds", [
    ("sold", "INTERVAL '30' DAY PRECEDING AND CURRENT ROW", 2, lambda d: (d - timedelta(30), d)),
    ("sold + TIME '01:00:00.5'", "INTERVAL '47.9 hours' PRECEDING AND INTERVAL '48' HOUR FOLLOWING", 2,
     lambda d: (d - timedelta(1), d + timedelta(2))),
    ("sold", "INTERVAL '1' MONTH PRECEDING AND INTERVAL '2 months 1 day' FOLLOWING", 2,
     lambda d: (months_on(d, -1), months_on(d, 2) + timedelta(1))),
    ("sold DESC", "CURRENT ROW AND INTERVAL '1' MONTH FOLLOWING", 2, lambda d: (months_on(d, -1), d)),
    ("paid", "0.37 PRECEDING AND 0.185 FOLLOWING", 1, lambda n: (n - D("0.37"), n + D("0.185"))),
])
def test_range_frames(db, order, frame, key, bounds):
    frames = [bounds(sale[key]) for sale in SALES]
    assert column(db, f"SELECT SUM(id) OVER w FROM sample WINDOW w AS (ORDER BY {order} RANGE BETWEEN {frame}) "
                      "ORDER BY id") == [sum(s[0] for s in SALES if low <= s[key] <= high) for low, high in frames]


def test_a_constant_sum_is_pushed_to_the_scan(db):
    plans = [column(db, f"EXPLAIN SELECT id FROM sample WHERE sold <= {limit}")[0]
             for limit in ("DATE '2024-03-01' - INTERVAL '75' DAY", "DATE '2023-12-17'")]
    assert "scan" in plans[0].lower() and plans[0] == plans[1]


@pytest.mark.parametrize("expression, state", [
    ("INTERVAL 'soon'", "22007"), ("INTERVAL ''", "22007"), ("INTERVAL '1 day 2 days'", "22007"),
    ("INTERVAL '1:60'", "22007"), ("INTERVAL '99999999999 days'", "22007"), ("INTERVAL '1.5' DAY", "42000"),
    ("INTERVAL '1' MONTH TO DAY", "42000"), ("INTERVAL '1' DAY / 0", "22012"), ("INTERVAL '1' DAY * 1e30", "22015"),
    ("INTERVAL '1' DAY + 1", "22018"), ("INTERVAL '1' DAY - sold", "22018"), ("INTERVAL '1' DAY > 1", "22018"),
    ("ROUND(INTERVAL '1' DAY)", "42000"), ("CAST(INTERVAL '1' DAY AS INTEGER)", "22018"), ("sold + sold", "22018"),
    ("sold + INTERVAL ('1' || '.5') DAY", "22015"), ("sold + INTERVAL '9000' YEAR", "22008"),
    ("EXTRACT(FORTNIGHT FROM sold)", "42000"), ("EXTRACT(YEAR FROM TIME '10:00:00')", "22007"),
    ("DATE_TRUNC('dow', sold)", "42000"), ("MAKE_DATE(2023, 2, 29)", "22008"), ("MAKE_TIME(1, 60, 0)", "22008"),
    ("TO_CHAR(sold, 'YYYY at')", "22007"), ("TO_CHAR(TIME '10:00:00', 'Mon')", "22007"),
    ("TO_CHAR(paid, '9.9EEEE')", "22023"), ("TO_DATE('2023-02-29', 'YYYY-MM-DD')", "22008"),
    ("TO_DATE('2023-02-28x', 'YYYY-MM-DD')", "22007"), ("TO_DATE('02-28', 'MM-DD')", "22007"),
    ("TO_DATE(50101, 'YYMMDD')", "22018"), ("TO_TIMESTAMP('2023 13', 'YYYY HH')", "22008"),
    ("(1, 2) OVERLAPS (3, 4)", "22018"), ("COUNT(*) OVER (ORDER BY sold ROWS INTERVAL '1' DAY PRECEDING)", "42000"),
    ("COUNT(*) OVER (ORDER BY id RANGE INTERVAL '1' DAY PRECEDING)", "42000"),
    ("COUNT(*) OVER (ORDER BY sold RANGE INTERVAL '-1' DAY PRECEDING)", "22013"),
])
def test_refusals(db, expression, state):
    with pytest.raises(pyodbc.Error) as refusal:
        column(db, f"SELECT {expression} FROM sample")
    assert refusal.value.args[0] == state


def test_compatible_sql_still_drops_the_fraction_of_a_unit(tmp_path):
    assert value(connect(tmp_path, ""), "DATE '2024-01-31' + INTERVAL '1.5' DAY") == date(2024, 2, 1)
