# What bench.py needs in C. No test runs these, as none is timed.
add_library(hardwired MODULE hardwired.c)
target_include_directories(hardwired PRIVATE ${SQLite3_INCLUDE_DIRS})
set_target_properties(hardwired PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_executable(odbc_fetch odbc_fetch.c)
target_link_libraries(odbc_fetch PRIVATE odbc)
