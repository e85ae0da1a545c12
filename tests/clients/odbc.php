<?php
// PHP's odbc functions. Usage: DSN [SQL [DATE]]; see test_clients.py.
set_error_handler(fn($level, $message) => throw new ErrorException($message));

$db = odbc_connect($argv[1], '', '');
if ($argc > 2) {
    $result = odbc_prepare($db, $argv[2]);
    odbc_execute($result, array_slice($argv, 3));
    while (odbc_fetch_into($result, $row))
        echo implode('|', $row), "\n";
} else {
    $result = odbc_tables($db);
    while (odbc_fetch_row($result))
        echo odbc_result($result, 3), "\n";
}
odbc_close($db);
