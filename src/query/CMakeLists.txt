# Lemon runs on the machine that builds. Its header is included by its path from the root, as ours are.
find_program(LEMON lemon REQUIRED NO_CMAKE_FIND_ROOT_PATH)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/parse)
file(MAKE_DIRECTORY ${generated})
add_custom_command(OUTPUT ${generated}/grammar.c ${generated}/grammar.h
  COMMAND ${LEMON} -c -q -d${generated} ${CMAKE_CURRENT_SOURCE_DIR}/parse/grammar.y
  COMMAND ${CMAKE_COMMAND} -E touch ${generated}/grammar.h
  DEPENDS parse/grammar.y VERBATIM)
set_source_files_properties(${generated}/grammar.c PROPERTIES COMPILE_OPTIONS
  "-Wno-conversion;-Wno-sign-conversion;-Wno-unused-parameter;-Wno-unused-variable;-Wno-type-limits")

platform_sources(sources)
list(FILTER sources EXCLUDE REGEX "^library/")
add_library(query STATIC ${sources} ${generated}/grammar.c)
target_include_directories(query PRIVATE ${PROJECT_BINARY_DIR})
target_link_libraries(query PUBLIC sqlite_ext)

add_subdirectory(library)
