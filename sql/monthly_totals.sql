-- Orders by month. Stored as YYMMDD, 2000 would sort before 1999.
-- From the project's root: sqlite3 < sql/monthly_totals.sql
.read sql/open_orders.sql

SELECT strftime('%Y-%m', ordered_on) AS month, count(*) AS orders, printf('%.2f', sum(amount)) AS total
FROM orders
GROUP BY month
ORDER BY month;
-- 1999-11|1|1250.00
-- 1999-12|2|20490.45
-- 2000-01|3|451.84
-- 2000-02|2|105599.99
-- 2000-03|2|433.85
