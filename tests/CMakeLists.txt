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
target_link_libraries(test_sql_parse PRIVATE sql_parser)

add_subdirectory(odbc)

# The system's Python, since the distribution's pytest and pyodbc are installed for that one.
find_program(TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

# Each system/test_NAME.py drives the built files through the real shell, program or driver manager.
file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
foreach(source ${system_tests})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME system.${name} COMMAND ${TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${source})
  set_tests_properties(system.${name} PROPERTIES ENVIRONMENT COBOLSQL_BUILD=${PROJECT_BINARY_DIR})
endforeach()
