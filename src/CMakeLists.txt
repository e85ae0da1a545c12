find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_library(INIH_LIBRARY inih REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(core STATIC ${sources})
target_link_libraries(core PUBLIC Iconv::Iconv Threads::Threads ZLIB::ZLIB ${INIH_LIBRARY} ${CMAKE_DL_LIBS} m)

set_source_files_properties(base/os_posix.c PROPERTIES
  COMPILE_DEFINITIONS "_XOPEN_SOURCE=700;_FILE_OFFSET_BITS=64")
