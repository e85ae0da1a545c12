-- Makes the demo's file a table. The other examples start by reading this one.
-- From the project's root: sqlite3 -init sql/open_orders.sql
.load build/cobolsql
.headers on
CREATE VIRTUAL TABLE temp.orders USING cobol(layout='sql/orders.cpy', data='sql/orders.dat');
