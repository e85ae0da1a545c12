# Each fuzz_NAME.c is a libFuzzer target, with seeds/NAME/ and NAME.dict. Any build of the tests
# compiles them, so that they keep up with the code; only `./run fuzz` links them.
file(GLOB targets CONFIGURE_DEPENDS fuzz_*.c)
add_library(fuzz_support OBJECT fuzz.c known_charsets.c)
target_compile_definitions(fuzz_support PRIVATE _XOPEN_SOURCE=700)

if(NOT COBOLSQL_FUZZ)
  add_library(fuzz_targets OBJECT ${targets})
  target_link_libraries(fuzz_targets PRIVATE query)
  return()
endif()

# The products are left out: clang cannot link the driver with sanitizers and no undefined symbol.
foreach(folder sqlite-ext src/query/library odbc-shim src/cli)
  set_property(DIRECTORY ${PROJECT_SOURCE_DIR}/${folder} PROPERTY EXCLUDE_FROM_ALL ON)
endforeach()

# Detection words a refusal for nearly every candidate, and fills a table for each code page. To trace
# those loops would take most of the time and guide nothing. The sanitizers still watch them.
set(core ${PROJECT_SOURCE_DIR}/src/core)
set_source_files_properties(${core}/base/error.c ${core}/field/code_page.c TARGET_DIRECTORY core
                            PROPERTIES COMPILE_OPTIONS -fno-sanitize=fuzzer-no-link)
target_compile_options(fuzz_support PRIVATE -fno-sanitize=fuzzer-no-link)

# These loop over every byte of a text. Their edges guide the search, but to trace each comparison
# would take half of the time.
set(text ${PROJECT_SOURCE_DIR}/xfd/text)
set_source_files_properties(${core}/base/arena.c ${core}/base/ascii.c ${core}/base/buffer.c
                            ${core}/base/text_file.c ${core}/base/utf8.c TARGET_DIRECTORY core
                            PROPERTIES COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
set_source_files_properties(${text}/encoding.c ${text}/library.c ${text}/margins.c ${text}/mistaken.c
                            ${text}/saved.c ${text}/span.c TARGET_DIRECTORY xfd
                            PROPERTIES COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)

# Detection runs these for every value in each of its trials. They compare counts, offsets and single
# bytes, which tracing does not help to guess. The containers' readers, with their signatures, are traced.
file(GLOB judging ${core}/detect/*.c ${core}/evidence/*.c ${core}/field/*.c ${core}/scan/*.c ${core}/table/*.c)
set_property(SOURCE ${judging} ${core}/file/containers.c ${core}/file/stream.c TARGET_DIRECTORY core
             APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)

foreach(source ${targets})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzz_support xfd)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer LINKER:--wrap=os_kind
                      LINKER:--wrap=charset_characters LINKER:--wrap=charset_pairs)
endforeach()

target_link_libraries(fuzz_sql PRIVATE query)
target_sources(fuzz_options PRIVATE ${PROJECT_SOURCE_DIR}/src/cli/write/csv.c ${PROJECT_SOURCE_DIR}/src/cli/write/notation.c)
