add_subdirectory(dsn)

# The entry points that take or give text are compiled a second time, as their UTF-16 twins.
add_library(odbc_utf16 OBJECT entry/with_text.c)
target_compile_definitions(odbc_utf16 PRIVATE UTF16_ENTRY_POINTS)
target_include_directories(odbc_utf16 SYSTEM PUBLIC ${ODBC_INCLUDE_DIR})
target_link_libraries(odbc_utf16 PUBLIC sqlite_ext)

platform_sources(sources)
list(FILTER sources EXCLUDE REGEX "^dsn/")
add_library(odbc_driver OBJECT ${sources})
target_link_libraries(odbc_driver PUBLIC query dsn)

add_library(cobolsql-odbc MODULE)
target_link_libraries(cobolsql-odbc PRIVATE odbc_driver odbc_utf16)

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
