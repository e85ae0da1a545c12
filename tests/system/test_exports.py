"""A library shares its host's name space, so it exports its entry points and nothing else."""
import re

from support import BUILD, DRIVER, EXTENSION, run

ADDED_BY_COVERAGE = re.compile("__gcov_|mangle_path$")


def exports(library):
    listed = run("nm", "--dynamic", "--defined-only", "--format=posix", library, check=True)
    names = {line.split()[0] for line in listed.stdout.splitlines()}
    return {name for name in names if not ADDED_BY_COVERAGE.match(name)}


def test_the_extension_exports_its_initializer_alone():
    assert exports(EXTENSION) == {"sqlite3_cobolsql_init"}


def test_the_driver_exports_only_functions_that_odbc_declares():
    headers = run("cc", "-E", "-", input="#include <sqlext.h>\n#include <odbcinst.h>\n", check=True).stdout
    names = exports(DRIVER)
    assert {"SQLAllocHandle", "SQLDriverConnect", "SQLDriverConnectW", "SQLFetch"} <= names
    assert names - set(re.findall(r"\b(SQL\w+)\s*\(", headers)) == set()


def test_the_library_exports_what_its_header_declares():
    header = run("cc", "-E", BUILD / "include/cobolsql.h", check=True).stdout
    assert exports(BUILD / "libcobolsql.so.0") == set(re.findall(r"\b(cobolsql_\w+)\(", header))
