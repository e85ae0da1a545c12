find_path(ODBC_INCLUDE_DIR sqlext.h REQUIRED)
find_library(ODBCINST_LIBRARY odbcinst REQUIRED)

# The entry points that take or give text are compiled a second time, as their wide twins.
add_library(odbc_wide OBJECT entry/with_text.c)
target_compile_definitions(odbc_wide PRIVATE WIDE_ENTRY_POINTS)
target_include_directories(odbc_wide SYSTEM PUBLIC ${ODBC_INCLUDE_DIR})
target_link_libraries(odbc_wide PUBLIC sqlite_ext)

# Lemon runs on the machine that builds. Its header is included by its path from the root, as ours are.
find_program(LEMON lemon REQUIRED NO_CMAKE_FIND_ROOT_PATH)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/sql/parse)
file(MAKE_DIRECTORY ${generated})
add_custom_command(OUTPUT ${generated}/grammar.c ${generated}/grammar.h
  COMMAND ${LEMON} -c -q -d${generated} ${CMAKE_CURRENT_SOURCE_DIR}/sql/parse/grammar.y
  COMMAND ${CMAKE_COMMAND} -E touch ${generated}/grammar.h
  DEPENDS sql/parse/grammar.y VERBATIM)
set_source_files_properties(${generated}/grammar.c PROPERTIES COMPILE_OPTIONS
  "-Wno-conversion;-Wno-sign-conversion;-Wno-unused-parameter;-Wno-unused-variable;-Wno-type-limits")

file(GLOB parser_sources CONFIGURE_DEPENDS sql/parse/*.c)
add_library(sql_parser STATIC ${parser_sources} ${generated}/grammar.c diagnostics.c)
target_include_directories(sql_parser SYSTEM PUBLIC ${ODBC_INCLUDE_DIR} PRIVATE ${PROJECT_BINARY_DIR})
target_link_libraries(sql_parser PUBLIC core)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${parser_sources} ${CMAKE_CURRENT_SOURCE_DIR}/diagnostics.c)
add_library(cobolsql-odbc MODULE ${sources})
target_link_libraries(cobolsql-odbc PRIVATE odbc_wide sql_parser ${ODBCINST_LIBRARY})

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(cobolsql-odbc PRIVATE LINKER:--version-script=${exports} LINKER:--no-undefined)
set_target_properties(cobolsql-odbc PROPERTIES LINK_DEPENDS ${exports})

set_source_files_properties(info.c PROPERTIES COMPILE_DEFINITIONS
  "VERSION_MAJOR=${PROJECT_VERSION_MAJOR};VERSION_MINOR=${PROJECT_VERSION_MINOR};VERSION_PATCH=${PROJECT_VERSION_PATCH}")
