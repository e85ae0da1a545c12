find_path(ODBC_INCLUDE_DIR sqlext.h REQUIRED)
find_library(ODBCINST_LIBRARY odbcinst REQUIRED)

# The entry points that take or give text are compiled a second time, as their wide twins.
add_library(odbc_wide OBJECT entry/with_text.c)
target_compile_definitions(odbc_wide PRIVATE WIDE_ENTRY_POINTS)
target_include_directories(odbc_wide SYSTEM PUBLIC ${ODBC_INCLUDE_DIR})
target_link_libraries(odbc_wide PUBLIC sqlite_ext)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(cobolsql-odbc MODULE ${sources})
target_link_libraries(cobolsql-odbc PRIVATE odbc_wide ${ODBCINST_LIBRARY})

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(cobolsql-odbc PRIVATE LINKER:--version-script=${exports} LINKER:--no-undefined)
set_target_properties(cobolsql-odbc PROPERTIES LINK_DEPENDS ${exports})

set_source_files_properties(info.c PROPERTIES COMPILE_DEFINITIONS
  "VERSION_MAJOR=${PROJECT_VERSION_MAJOR};VERSION_MINOR=${PROJECT_VERSION_MINOR};VERSION_PATCH=${PROJECT_VERSION_PATCH}")
