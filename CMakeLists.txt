cmake_minimum_required(VERSION 3.18)
project(cobolsql VERSION 0.1.0 LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(COBOLSQL_TESTS "Build the tests (needs cmocka)" OFF)
option(COBOLSQL_FUZZ "Build the fuzz targets (needs clang; see ./run fuzz)" OFF)
option(COBOLSQL_WERROR "Treat compiler warnings as errors" OFF)
set(COBOLSQL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(warnings -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes $<$<BOOL:${COBOLSQL_WERROR}>:-Werror>)
add_compile_options("$<$<COMPILE_LANGUAGE:C>:${warnings}>")
add_compile_definitions(COBOLSQL_VERSION="${PROJECT_VERSION}")

if(COBOLSQL_SANITIZE)
  add_compile_options(-fsanitize=${COBOLSQL_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${COBOLSQL_SANITIZE})
endif()

# Every include names its path from the project's root, so the direction of each is plain to see.
include_directories(${PROJECT_SOURCE_DIR})

include(GNUInstallDirs)
if(WIN32)
  set(platform windows)
  set(other_platform posix)
  include(src/package/windows/libraries.cmake)
else()
  set(platform posix)
  set(other_platform windows)
  find_package(EXPAT REQUIRED)
  find_package(SQLite3 3.39 REQUIRED)
  find_package(ZLIB REQUIRED)
  find_path(ODBC_INCLUDE_DIR sqlext.h REQUIRED)
endif()

# platform_sources(RESULT): the C files here and below. A folder named posix or windows is for that system alone.
function(platform_sources result)
  file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.c)
  list(FILTER sources EXCLUDE REGEX "(^|/)${other_platform}/")
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

add_subdirectory(src/core)
add_subdirectory(xfd)
add_subdirectory(sqlite-ext)
add_subdirectory(src/query)
add_subdirectory(odbc-shim)
add_subdirectory(src/cli)
add_subdirectory(src/package)

if(COBOLSQL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if((COBOLSQL_TESTS OR COBOLSQL_FUZZ) AND NOT WIN32)
  add_subdirectory(tests/fuzz)
endif()
