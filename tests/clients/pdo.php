<?php
// PHP's PDO, which cannot list tables. Usage: DSN SQL [DATE]; see test_clients.py.
$db = new PDO("odbc:$argv[1]", options: [
    PDO::ATTR_ERRMODE => PDO::ERRMODE_EXCEPTION,
    // By default PDO goes through unixODBC's cursor library, which crashes in the fetch after a parameter.
    PDO::ODBC_ATTR_USE_CURSOR_LIBRARY => PDO::ODBC_SQL_USE_DRIVER,
]);
$query = $db->prepare($argv[2]);
$query->execute(array_slice($argv, 3));
foreach ($query->fetchAll(PDO::FETCH_NUM) as $row)
    echo implode('|', $row), "\n";
