file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(cobolsql_cli ${sources})
target_link_libraries(cobolsql_cli PRIVATE sqlite_ext)
set_target_properties(cobolsql_cli PROPERTIES
  OUTPUT_NAME cobolsql
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
