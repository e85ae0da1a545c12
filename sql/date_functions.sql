-- COBOL's date functions and XFD formats, on plain values.
-- From the project's root: sqlite3 < sql/date_functions.sql
.load build/cobolsql
.headers on

SELECT date_of_integer(integer_of_date(19991231) + 60) AS sixty_days_later,
       day_of_week(integer_of_date(20000229)) AS days_after_sunday,
       xfd_decode(2000060, 'YYYYEEE') AS from_day_of_year,
       xfd_decode(491231, 'YYMMDD', 'year_window=1900') AS from_two_digit_year;
-- 20000229|2|2000-02-29|1949-12-31
