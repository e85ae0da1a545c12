"""pyodbc and pandas. Usage: DSN [SQL [DATE]]; see test_clients.py. Values are printed by repr, to show their types."""
import sys
from datetime import date

import pandas
import pyodbc


def main(dsn, sql=None, *dates):
    db = pyodbc.connect(f"DSN={dsn}")
    if sql:
        frame = pandas.read_sql(sql, db, params=[date.fromisoformat(text) for text in dates], coerce_float=False)
        for row in frame.itertuples(index=False):
            print(*map(repr, row), sep="|")
    else:
        for table in db.cursor().tables():
            print(table.table_name)


if __name__ == "__main__":
    main(*sys.argv[1:])
