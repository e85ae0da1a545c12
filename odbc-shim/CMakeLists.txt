add_subdirectory(dsn)

# The entry points that take or give text are compiled a second time, as their wide twins.
add_library(odbc_wide OBJECT entry/with_text.c)
target_compile_definitions(odbc_wide PRIVATE WIDE_ENTRY_POINTS)
target_include_directories(odbc_wide SYSTEM PUBLIC ${ODBC_INCLUDE_DIR})
target_link_libraries(odbc_wide PUBLIC sqlite_ext)

platform_sources(sources)
list(FILTER sources EXCLUDE REGEX "^dsn/|^api/diagnostics\\.c$")
add_library(cobolsql-odbc MODULE ${sources})
target_link_libraries(cobolsql-odbc PRIVATE odbc_wide query dsn)

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/entry/exports.map)
target_link_options(cobolsql-odbc PRIVATE LINKER:--version-script=${exports} LINKER:--no-undefined)
set_target_properties(cobolsql-odbc PROPERTIES LINK_DEPENDS ${exports})

if(WIN32)
  target_sources(cobolsql-odbc PRIVATE setup/windows/dialog.rc)
  target_link_options(cobolsql-odbc PRIVATE LINKER:--export-all-symbols) # which the map then narrows
  set_target_properties(cobolsql-odbc PROPERTIES PREFIX "")
endif()

set_source_files_properties(handles/info.c PROPERTIES COMPILE_DEFINITIONS
  "DRIVER_FILE=\"$<TARGET_FILE_NAME:cobolsql-odbc>\";VERSION_MAJOR=${PROJECT_VERSION_MAJOR};VERSION_MINOR=${PROJECT_VERSION_MINOR};VERSION_PATCH=${PROJECT_VERSION_PATCH}")
