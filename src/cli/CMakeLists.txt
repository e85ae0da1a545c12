platform_sources(sources)
add_executable(cobolsql_cli ${sources})
target_link_libraries(cobolsql_cli PRIVATE dsn query zstd)
set_target_properties(cobolsql_cli PROPERTIES
  OUTPUT_NAME cobolsql
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(WIN32)
  # As much stack as Linux gives, and in 32 bits all 4 GB of addresses.
  target_link_options(cobolsql_cli PRIVATE LINKER:--stack,8388608
                      $<$<EQUAL:${CMAKE_SIZEOF_VOID_P},4>:LINKER:--large-address-aware>)
else()
  find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
  find_library(ZSTD_LIBRARY zstd REQUIRED)
  add_library(zstd UNKNOWN IMPORTED)
  set_target_properties(zstd PROPERTIES IMPORTED_LOCATION ${ZSTD_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${ZSTD_INCLUDE_DIR})

  find_path(EDIT_INCLUDE_DIR histedit.h REQUIRED)
  find_library(EDIT_LIBRARY edit REQUIRED)
  target_include_directories(cobolsql_cli SYSTEM PRIVATE ${EDIT_INCLUDE_DIR})
  target_link_libraries(cobolsql_cli PRIVATE ${EDIT_LIBRARY})

  list(FILTER sources INCLUDE REGEX "/posix/")
  set_source_files_properties(${sources} PROPERTIES COMPILE_DEFINITIONS _XOPEN_SOURCE=700)
endif()
