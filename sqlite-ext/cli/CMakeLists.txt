file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(cobolsql_cli ${sources})
target_link_libraries(cobolsql_cli PRIVATE sqlite_ext)
set_target_properties(cobolsql_cli PROPERTIES
  OUTPUT_NAME cobolsql
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# `dsn` needs the driver manager's headers alone, and must know where the driver is installed.
include(GNUInstallDirs)
find_path(ODBC_INCLUDE_DIR sqlext.h REQUIRED)
target_include_directories(cobolsql_cli SYSTEM PRIVATE ${ODBC_INCLUDE_DIR})
set(driver_file ${CMAKE_SHARED_MODULE_PREFIX}cobolsql-odbc${CMAKE_SHARED_MODULE_SUFFIX})
set_source_files_properties(dsn.c PROPERTIES COMPILE_DEFINITIONS
  "DRIVER_FILE=\"${driver_file}\";DRIVER_FOLDER=\"${CMAKE_INSTALL_LIBDIR}\"")
