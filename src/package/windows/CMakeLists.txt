# What a Windows build installs. installer.nsi makes one installer of the 64-bit and 32-bit ones.
function(add_version target file_type description)
  configure_file(version.rc.in ${target}.rc @ONLY)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${target}.rc)
endfunction()

add_version(cobolsql_cli VFT_APP "cobolsql")
add_version(extension VFT_DLL "cobolsql extension for SQLite")
add_version(cobolsql-odbc VFT_DLL "CobolSQL ODBC driver")
add_version(libcobolsql VFT_DLL "cobolsql C library")
install(TARGETS cobolsql_cli extension cobolsql-odbc libcobolsql
        RUNTIME DESTINATION . LIBRARY DESTINATION . ARCHIVE DESTINATION .)
install(FILES ${PROJECT_BINARY_DIR}/include/cobolsql.h DESTINATION .)

set(patterns README.md LICENSE docs/* sql/*.cpy sql/*.dat sql/billing/*)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB manual RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${patterns})
foreach(file ${manual})
  string(REPLACE / \\ installed ${file})
  string(APPEND add_manual "    File /oname=${installed} \"\${ROOT}/${file}\"\n")
  string(APPEND delete_manual "    Delete \"$INSTDIR\\${installed}\"\n")
endforeach()
configure_file(installer.nsi.in ${PROJECT_BINARY_DIR}/installer.nsi @ONLY)
