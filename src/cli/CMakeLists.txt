# installed_library(NAME HEADER): a target for a library that only the program links.
function(installed_library name header)
  string(TOUPPER ${name} prefix)
  find_path(${prefix}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${prefix}_LIBRARY ${name} REQUIRED)
  add_library(${name} UNKNOWN IMPORTED)
  set_target_properties(${name} PROPERTIES IMPORTED_LOCATION ${${prefix}_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${${prefix}_INCLUDE_DIR})
endfunction()

platform_sources(sources)
add_executable(cobolsql_cli ${sources})
target_link_libraries(cobolsql_cli PRIVATE dsn query xlsxwriter zstd)
set_target_properties(cobolsql_cli PROPERTIES
  OUTPUT_NAME cobolsql
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(WIN32)
  # As much stack as Linux gives, and in 32 bits all 4 GB of addresses.
  target_link_options(cobolsql_cli PRIVATE LINKER:--stack,8388608
                      $<$<EQUAL:${CMAKE_SIZEOF_VOID_P},4>:LINKER:--large-address-aware>)
else()
  installed_library(edit histedit.h)
  installed_library(xlsxwriter xlsxwriter.h)
  installed_library(zstd zstd.h)
  target_link_libraries(cobolsql_cli PRIVATE edit)

  list(FILTER sources INCLUDE REGEX "/posix/")
  set_source_files_properties(${sources} PROPERTIES COMPILE_DEFINITIONS _XOPEN_SOURCE=700)
endif()

# For ftello(), since a sheet's rows may pass 2 GB.
set_source_files_properties(export/excel.c PROPERTIES COMPILE_DEFINITIONS "_XOPEN_SOURCE=700;_FILE_OFFSET_BITS=64")
