# What `cmake --install` puts where on Unix, and the Debian package that CPack makes of it.
if(WIN32)
  add_subdirectory(windows)
  return()
elseif(COBOLSQL_FUZZ)
  return()
endif()

set(cli ${PROJECT_SOURCE_DIR}/src/cli)
set(staged ${CMAKE_CURRENT_BINARY_DIR}/staged)
set(python_folder lib/python3/dist-packages)
set(examples_folder ${CMAKE_INSTALL_DOCDIR}/examples)

# install_edited(FILE FOLDER OLD NEW): installs a text file that names a path of the source tree.
function(install_edited source folder old new)
  get_filename_component(name ${source} NAME)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(READ ${source} text)
  string(REGEX REPLACE "${old}" "${new}" text "${text}")
  file(WRITE ${staged}/${name} "${text}")
  install(FILES ${staged}/${name} DESTINATION ${folder})
endfunction()

# `.load cobolsql` hands the bare name to dlopen, so the extension goes straight into the library folder.
install(TARGETS cobolsql_cli extension cobolsql-odbc LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES ${cli}/completion.bash RENAME cobolsql
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# A relative path stays true under the prefix that `cmake --install` is given later.
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_PREFIX}/${python_folder} ${CMAKE_INSTALL_FULL_LIBDIR})
install_edited(${PROJECT_SOURCE_DIR}/src/python/cobolsql_dask.py ${python_folder}
               "\\.\\./\\.\\./build" ${to_libraries})

# The man page is made from the program's help, so the program must be able to run here.
if(NOT CMAKE_CROSSCOMPILING)
  set(man_page ${PROJECT_BINARY_DIR}/cobolsql.1)
  configure_file(${cli}/cobolsql.1.in cobolsql.1.in @ONLY)
  add_custom_command(OUTPUT ${man_page}.gz
    COMMAND ${CMAKE_COMMAND} -E env COBOLSQL=$<TARGET_FILE:cobolsql_cli>
            awk -f ${cli}/man_page.awk cobolsql.1.in > ${man_page}
    COMMAND gzip -9nf ${man_page}
    DEPENDS cobolsql_cli ${cli}/man_page.awk ${CMAKE_CURRENT_BINARY_DIR}/cobolsql.1.in VERBATIM)
  add_custom_target(man_page ALL DEPENDS ${man_page}.gz)
  install(FILES ${man_page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

# The manual keeps its shape, and a link named sql keeps its paths to the examples true.
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE RENAME copyright TYPE DOC)
install_edited(${PROJECT_SOURCE_DIR}/README.md ${CMAKE_INSTALL_DOCDIR} "\\(LICENSE\\)" "(copyright)")
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
file(CREATE_LINK examples ${staged}/sql SYMBOLIC)
install(FILES ${staged}/sql TYPE DOC)

file(GLOB demo_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sql/*.cpy ${PROJECT_SOURCE_DIR}/sql/*.dat)
install(FILES ${demo_files} DESTINATION ${examples_folder})
file(GLOB scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sql/*.sql)
foreach(script ${scripts})
  install_edited(${script} ${examples_folder} "([ '])(From the project's root: |build/|sql/)" "\\1")
endforeach()

add_subdirectory(debian)
