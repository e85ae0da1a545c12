"""`cobolsql query` warns where SQLite's own SQL misleads, and nowhere else."""
import pytest
from support import PROGRAM, run, write_sample

LAYOUT = """\
       01 SALE.
          05 SHOP-NO PIC 9.
          05 PAID    PIC 9(4)V99.
      $XFD DATE=YYYYMMDD
          05 SOLD    PIC 9(8).
"""
RECORDS = "109000020240131\n215000020240229\n215000020240301\n"
VIEWS = "CREATE VIEW takings AS SELECT shop_no, cobol_sum(paid) AS taken, max(sold) AS latest FROM sample GROUP BY 1;\n"
TOTALS = "SELECT shop_no, cobol_sum(paid) AS taken FROM sample GROUP BY shop_no"
DATE, TOTAL, QUOTES = "arithmetic on a date", "cobol_sum gives text", "takes it for a string"


@pytest.fixture(scope="module")
def query(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pitfalls")
    write_sample(folder, LAYOUT, RECORDS)
    (folder / "views.sql").write_text(VIEWS)
    return lambda sql: run(PROGRAM, "query", "--catalog", folder, "--output", "csv", sql, check=True)


@pytest.mark.parametrize("sql, words, kind", [
    ("SELECT sold + 30 FROM sample", "sold + 30", DATE),
    ("SELECT 1 FROM sample a JOIN sample b ON a.sold - b.sold > 1;", "a.sold - b.sold", DATE),
    ("SELECT max(sold) - min(sold) FROM sample", "max(sold) - min(sold)", DATE),
    ("SELECT avg(sold) FROM sample", "avg(sold)", DATE),
    ("SELECT sold AS d FROM sample WHERE d + 1 > 5", "d + 1", DATE),
    ("WITH c(d) AS (SELECT sold FROM sample) SELECT d + 1 FROM (SELECT * FROM c)", "d + 1", DATE),
    ("SELECT latest + 1 FROM takings", "latest + 1", DATE),
    (TOTALS + " HAVING cobol_sum(paid) > 1000", "cobol_sum(paid)", TOTAL),
    (TOTALS + " HAVING taken BETWEEN 1 AND 2", "taken", TOTAL),
    (TOTALS + " ORDER BY taken DESC", "taken", TOTAL),
    (TOTALS + " ORDER BY 2", "2", TOTAL),
    ("SELECT cobol_sum(paid) AS paid FROM sample GROUP BY shop_no ORDER BY paid", "paid", TOTAL),
    (f"SELECT max(taken) FROM ({TOTALS})", "taken", TOTAL),
    ("SELECT rank() OVER (ORDER BY taken) FROM takings", "taken", TOTAL),
    ('SELECT count(*) FROM sample WHERE "SHOP-NO" = 1', "SHOP-NO", QUOTES),
])
def test_a_pitfall_gets_one_warning(query, sql, words, kind):
    [warning] = query(sql).stderr.splitlines()
    assert f"`{words}`" in warning and kind in warning and "`cobolsql sql`" in warning


@pytest.mark.parametrize("sql", [
    "SELECT julianday(sold) - julianday('2024-01-01'), date(sold, '+30 days'), sold || '' FROM sample ORDER BY sold",
    "SELECT sold + 1 FROM (SELECT paid AS sold FROM sample)",
    "SELECT shop_no + 1 AS sold FROM sample ORDER BY sold",
    "WITH sample(sold) AS (SELECT 1) SELECT sold + 1 FROM sample",
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT sum(i) FROM n",
    TOTALS + " HAVING cobol_cmp(taken, 1000) > 0 AND taken IS NOT NULL ORDER BY 1, CAST(taken AS REAL)",
    TOTALS + " HAVING taken > shop_no",
    "SELECT cobol_sum(paid) AS paid FROM sample WHERE paid > 1",
    'SELECT "shop_no" AS "a b", \'"\' FROM "sample" ORDER BY "a b"',
    "SELECT value + 1 FROM json_each('[1]')",
])
def test_sound_sql_gets_none(query, sql):
    assert query(sql).stderr == ""


def test_the_answers_stay_those_of_sqlite(query):
    assert query('SELECT sold + 30 AS a, "x" AS b FROM sample LIMIT 1; SELECT "y" AS c').stdout.split() == [
        "a,b", "2054,x", "c", "y"]
