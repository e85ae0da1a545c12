# The tests of a lack of memory link the objects themselves.
platform_sources(sources)
add_library(library OBJECT ${sources})
target_link_libraries(library PUBLIC query)

add_library(libcobolsql SHARED)
target_link_libraries(libcobolsql PRIVATE library)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(libcobolsql PRIVATE LINKER:--version-script=${exports} LINKER:--no-undefined
                    $<$<BOOL:${WIN32}>:LINKER:--export-all-symbols>) # which the map then narrows
# Raise SOVERSION with any change to the header that would break a program built for the old one.
set_target_properties(libcobolsql PROPERTIES OUTPUT_NAME cobolsql SOVERSION 0 LINK_DEPENDS ${exports})

configure_file(cobolsql.h ${PROJECT_BINARY_DIR}/include/cobolsql.h COPYONLY)
set(to_headers include)
configure_file(cobolsql.pc.in ${PROJECT_BINARY_DIR}/pkgconfig/cobolsql.pc @ONLY)
