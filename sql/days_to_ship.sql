-- Days from a YYMMDD field to a day-of-year field. A date of zeros is NULL: not shipped yet.
-- From the project's root: sqlite3 < sql/days_to_ship.sql
.read sql/open_orders.sql

SELECT order_no, CAST(julianday(shipped_on) - julianday(ordered_on) AS INTEGER) AS days
FROM orders
WHERE shipped_on IS NOT NULL
ORDER BY order_no;
-- 101|3
-- 102|3
-- 103|4
-- 104|4
-- 105|0
-- 106|11
-- 107|15
-- 108|6
