# The Debian package. `./run package` configures with the prefix /usr and runs cpack.
set(driver ${CMAKE_INSTALL_FULL_LIBDIR}/libcobolsql-odbc.so)
foreach(script postinst prerm)
  configure_file(${script}.in ${script} @ONLY)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_BINARY_DIR}/${script})
endforeach()
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/triggers "activate-noawait ldconfig\n")
list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_BINARY_DIR}/triggers)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGING_INSTALL_PREFIX ${CMAKE_INSTALL_PREFIX})
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cobolsql contributors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "SQL over COBOL data files, read through their copybooks")
set(CPACK_PACKAGE_DESCRIPTION [[
EBCDIC text, packed numbers and legacy dates come out as text, numbers and
real dates. The package holds a command-line program, a SQLite extension,
an ODBC driver registered as CobolSQL, a C library and a Python package.]])

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
# This adds the libraries that are linked, such as libedit2, with the versions that they need.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# `cobolsql dsn` opens the driver manager at run time, which dpkg-shlibdeps cannot see.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libodbc2 | libodbc1, odbcinst, sqlite3")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "bash-completion, unixodbc")
# Recommending Dask and pandas would bring some 1.8 GB of packages to a bare system.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-dask, python3-distributed, python3-pandas, python3-pyodbc")

include(CPack)
