# What a Unix build finds installed, a Windows build compiles and links in, so that its files need
# no DLL but the system's. `./run package windows` fills the folder of sources.
set(COBOLSQL_WINDOWS_SOURCES "" CACHE PATH "The folder that holds sqlite/, expat/, zlib/ and charset_tables.c")
set(from ${COBOLSQL_WINDOWS_SOURCES})
if(NOT EXISTS ${from}/charset_tables.c)
  message(FATAL_ERROR "Build for Windows with ./run package windows")
endif()

enable_language(RC)
add_link_options(-static LINKER:--no-insert-timestamp)
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
  # The x87 rounds twice, which would change the last digit of some amounts. SSE needs a stack that
  # is better aligned than a 32-bit host's. ODBC looks its functions up without the @ of stdcall.
  add_compile_options("$<$<COMPILE_LANGUAGE:C>:-msse2;-mfpmath=sse;-mstackrealign>")
  add_link_options(LINKER:--kill-at)
endif()

# outside_library(NAME HEADERS SOURCE...): code that is not ours to hold to our warnings.
function(outside_library name headers)
  add_library(${name} STATIC ${ARGN})
  target_include_directories(${name} SYSTEM PUBLIC ${headers})
  target_compile_options(${name} PRIVATE -w -O2)
  set_target_properties(${name} PROPERTIES C_EXTENSIONS ON)
endfunction()

outside_library(charset_tables ${PROJECT_SOURCE_DIR}/src/core/field/windows ${from}/charset_tables.c)

# With these options a query means what it does under Debian's SQLite, whose full-text and R-tree
# modules are left out.
outside_library(sqlite ${from}/sqlite ${from}/sqlite/sqlite3.c)
target_compile_definitions(sqlite PRIVATE SQLITE_ENABLE_COLUMN_METADATA SQLITE_ENABLE_MATH_FUNCTIONS
                           SQLITE_LIKE_DOESNT_MATCH_BLOBS SQLITE_SOUNDEX SQLITE_USE_URI SQLITE_MAX_VARIABLE_NUMBER=250000)
add_library(SQLite::SQLite3 ALIAS sqlite)
set(SQLite3_INCLUDE_DIRS ${from}/sqlite)

set(zlib_sources adler32.c crc32.c deflate.c inffast.c inflate.c inftrees.c trees.c uncompr.c zutil.c)
list(TRANSFORM zlib_sources PREPEND ${from}/zlib/)
outside_library(zlib ${from}/zlib ${zlib_sources})
add_library(ZLIB::ZLIB ALIAS zlib)

file(GLOB zstd_sources ${from}/zstd/lib/common/*.c ${from}/zstd/lib/compress/*.c)
outside_library(zstd ${from}/zstd/lib ${zstd_sources})
# Only the fastest level is used. To optimise the others' searches would only lengthen the build.
set_source_files_properties(${from}/zstd/lib/compress/zstd_lazy.c ${from}/zstd/lib/compress/zstd_opt.c
                            ${from}/zstd/lib/compress/zstd_double_fast.c PROPERTIES COMPILE_OPTIONS "-O0;-DZSTD_NO_INLINE")

# MD5 serves only pictures, and the system's tmpfile() would want to write at the top of the drive.
file(GLOB xlsxwriter_sources ${from}/xlsxwriter/src/*.c)
set(bundled minizip/ioapi.c minizip/iowin32.c minizip/zip.c tmpfileplus/tmpfileplus.c)
list(TRANSFORM bundled PREPEND ${from}/xlsxwriter/third_party/)
outside_library(xlsxwriter ${from}/xlsxwriter/include ${xlsxwriter_sources} ${bundled})
target_compile_definitions(xlsxwriter PRIVATE USE_NO_MD5 NOCRYPT NOUNCRYPT)
target_compile_options(xlsxwriter PRIVATE -Og)
target_link_libraries(xlsxwriter PUBLIC zlib)

# XML_DTD stays undefined, which leaves out the code for entities. No .xfd file has a DOCTYPE.
file(CONFIGURE OUTPUT expat/expat_config.h CONTENT "#define BYTEORDER 1234\n#define XML_CONTEXT_BYTES 1024\n")
outside_library(expat ${from}/expat/lib ${from}/expat/lib/xmlparse.c ${from}/expat/lib/xmlrole.c
                ${from}/expat/lib/xmltok.c)
target_include_directories(expat PRIVATE ${PROJECT_BINARY_DIR}/expat)
target_compile_definitions(expat PUBLIC XML_STATIC)
add_library(EXPAT::EXPAT ALIAS expat)
