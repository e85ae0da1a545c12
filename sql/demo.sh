#!/bin/sh
# The tour of `./run demo`. Run it from the project's root, after a build.
# shellcheck disable=SC2016 # Each command is expanded when it runs, and printed as it is written.
set -eu

# show TITLE COMMAND: prints the very text that it then runs, so that the text can be pasted.
show() {
    printf '\n# %s\n%s\n' "$1" "$2"
    eval "$2"
}

show 'A mainframe file: EBCDIC text, packed dates and money. "09 91 23 1f" is 991231.' \
    'od -An -tx1 -w26 -j52 -N52 sql/orders.dat'

show 'Its copybook, sql/orders.cpy, marks the dates, so SQL sees dates.' "$(
    cat <<'END'
SQL="SELECT * FROM orders WHERE ordered_on BETWEEN '1999-12-31' AND '2000-01-03'"
build/cobolsql sql --layout sql/orders.cpy --data sql/orders.dat "$SQL"
END
)"

show 'Dates subtract, and money is exact. Leave out the SQL to get a prompt.' \
    'build/cobolsql sql --layout sql/orders.cpy --data sql/orders.dat \
    "SELECT MAX(shipped_on - ordered_on) AS longest_wait, SUM(amount) AS total FROM orders"'

show 'Load it into an ordinary SQLite database, which needs nothing of ours.' \
    'build/cobolsql load --layout sql/orders.cpy --data sql/orders.dat --into build/demo.db --replace
sqlite3 build/demo.db "SELECT count(*), min(ordered_on), max(ordered_on) FROM orders"'

show 'The same query over ODBC, straight from the mainframe file.' \
    'ODBC="Driver=$PWD/build/libcobolsql-odbc.so;Layout=sql/orders.cpy;Data=sql/orders.dat"
echo "$SQL" | isql -k "$ODBC" -v -b -c -d,'
