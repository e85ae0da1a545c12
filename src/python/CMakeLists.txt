# The Python package, in build/python. src/package installs it, and makes the wheel.
# Only the stable ABI is used, so the headers of any Python from 3.9 on will do.
foreach(minor RANGE 9 30)
  list(APPEND versions python3.${minor})
endforeach()
find_path(PYTHON_INCLUDE_DIR Python.h PATH_SUFFIXES ${versions} REQUIRED)

add_library(python_native MODULE native.c)
target_include_directories(python_native SYSTEM PRIVATE ${PYTHON_INCLUDE_DIR})
target_link_libraries(python_native PRIVATE libcobolsql ${CMAKE_DL_LIBS})
set_target_properties(python_native PROPERTIES PREFIX "" OUTPUT_NAME _native SUFFIX .abi3.so
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/cobolsql)
add_dependencies(python_native extension)

file(GLOB sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.py cobolsql/*.py cobolsql/*.pyi cobolsql/py.typed)
foreach(source ${sources})
  configure_file(${source} ${PROJECT_BINARY_DIR}/python/${source} COPYONLY)
endforeach()
