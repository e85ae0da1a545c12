-- Orders by month. Stored as YYMMDD, 2000 would sort before 1999.
-- From the project's root: sqlite3 < sql/monthly_totals.sql
.read sql/open_orders.sql

SELECT strftime('%Y-%m', ordered_on) AS month, count(*) AS orders, printf('%.2f', sum(amount)) AS total
FROM orders
GROUP BY month
ORDER BY month;
