add_subdirectory(odbc)
if(WIN32)
  add_subdirectory(package/windows)
  return()
endif()

find_library(CMOCKA_LIBRARY cmocka REQUIRED)

# Each unit/test_NAME.c is a cmocka program, run in a scratch folder under the build tree.
file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE $<TARGET_NAME_IF_EXISTS:xfd> core ${CMOCKA_LIBRARY})
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/scratch/${name})
  add_test(NAME unit.${name} COMMAND ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/scratch/${name})
endforeach()
target_link_libraries(test_library PRIVATE libcobolsql)
target_link_libraries(test_sql_parse PRIVATE query)
target_link_libraries(test_shortcuts PRIVATE odbc_driver)
target_link_options(test_shortcuts PRIVATE LINKER:--wrap=convert_value)

# This one stands between the product and the C library, and has arenas with a block for each request.
target_sources(test_faults PRIVATE ${PROJECT_SOURCE_DIR}/src/core/base/arena.c)
target_compile_definitions(test_faults PRIVATE ARENA_BLOCK_SIZE=1)
target_link_libraries(test_faults PRIVATE library)
target_link_options(test_faults PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free,--wrap=pread64)

add_subdirectory(bench)

# The system's Python, since the distribution's pytest and pyodbc are installed for that one.
find_program(TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

# Python, sqlite3 and isql are built without AddressSanitizer, whose library must be loaded first.
# They do not free all that they hold, so leaks are left to the C tests.
set(system_environment COBOLSQL_BUILD=${PROJECT_BINARY_DIR})
if(COBOLSQL_SANITIZE MATCHES address)
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
                  OUTPUT_VARIABLE asan_library OUTPUT_STRIP_TRAILING_WHITESPACE)
  # An abort cannot be mistaken for the status 1 that a test of a refusal expects.
  list(APPEND system_environment LD_PRELOAD=${asan_library}
       ASAN_OPTIONS=detect_leaks=0:abort_on_error=1:malloc_context_size=0
       UBSAN_OPTIONS=abort_on_error=1:print_stacktrace=1)
endif()

# Each system/test_NAME.py drives the built files through the real shell, program or driver manager.
file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
if(COBOLSQL_SANITIZE)
  # It would mostly exercise pandas and Dask; test_filters covers the slices that they read.
  list(FILTER system_tests EXCLUDE REGEX "test_dask\\.py$")
endif()
foreach(source ${system_tests})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME system.${name} COMMAND ${TEST_PYTHON} -B -m pytest -q -rs --capture=sys -p no:cacheprovider
                                       ${source})
  # pytest succeeds even if it skips every test of a file, and its last line then counts nothing else.
  set_tests_properties(system.${name} PROPERTIES ENVIRONMENT "${system_environment}"
                       SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in ")
endforeach()
