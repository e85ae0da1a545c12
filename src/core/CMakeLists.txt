platform_sources(sources)
list(FILTER sources EXCLUDE REGEX "^field/tabulate/")
add_library(core STATIC ${sources})
target_link_libraries(core PUBLIC ZLIB::ZLIB)

if(WIN32)
  target_link_libraries(core PUBLIC charset_tables)
  # <windows.h> would otherwise take some of our names, such as STATUS_NO_MEMORY.
  target_compile_definitions(core PUBLIC WIN32_LEAN_AND_MEAN WIN32_NO_STATUS NOGDI)
else()
  find_package(Iconv REQUIRED)
  find_package(Threads REQUIRED)
  target_link_libraries(core PUBLIC Iconv::Iconv Threads::Threads ${CMAKE_DL_LIBS} m)

  list(FILTER sources INCLUDE REGEX "^base/posix/")
  set_source_files_properties(${sources} PROPERTIES
    COMPILE_DEFINITIONS "_XOPEN_SOURCE=700;_DEFAULT_SOURCE;_FILE_OFFSET_BITS=64")

  # A step of the Windows build, which runs on the machine that builds.
  add_executable(tabulate_charsets EXCLUDE_FROM_ALL field/tabulate/main.c)
  target_link_libraries(tabulate_charsets PRIVATE core)
endif()
