# Perl DBI. Usage: DSN [SQL [DATE]]; see test_clients.py.
use strict;
use warnings;
use DBI;

my ($dsn, $sql, @parameters) = @ARGV;
my $db = DBI->connect("dbi:ODBC:DSN=$dsn", '', '', {RaiseError => 1, PrintError => 0});
if (defined $sql) {
    my $rows = $db->selectall_arrayref($sql, undef, @parameters);
    print join('|', map { $_ // '' } @$_), "\n" for @$rows;
} else {
    print "$_->[2]\n" for @{$db->table_info(undef, undef, '%', 'TABLE')->fetchall_arrayref};
}
$db->disconnect;
