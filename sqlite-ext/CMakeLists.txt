file(GLOB sources CONFIGURE_DEPENDS *.c functions/*.c sql/*.c state/*.c table/*.c)
list(FILTER sources EXCLUDE REGEX "/extension\\.c$")

# The loadable extension calls its host's SQLite, and must not bring a second one.
add_library(extension MODULE extension.c ${sources})
target_include_directories(extension SYSTEM PRIVATE ${SQLite3_INCLUDE_DIRS})
target_link_libraries(extension PRIVATE xfd)
set_target_properties(extension PROPERTIES OUTPUT_NAME cobolsql PREFIX "")

# The same code for the program and the driver, which link SQLite themselves.
add_library(sqlite_ext STATIC ${sources})
target_compile_definitions(sqlite_ext PUBLIC SQLITE_CORE)
target_link_libraries(sqlite_ext PUBLIC xfd SQLite::SQLite3)
