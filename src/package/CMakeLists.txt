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
install(TARGETS cobolsql_cli extension cobolsql-odbc libcobolsql LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES ${cli}/completion.bash RENAME cobolsql
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# Relative paths stay true under the prefix that `cmake --install` is given later.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_PREFIX}/${python_folder}/cobolsql ${CMAKE_INSTALL_FULL_LIBDIR})

configure_file(${PROJECT_SOURCE_DIR}/src/query/library/cobolsql.pc.in ${staged}/cobolsql.pc @ONLY)
install(FILES ${staged}/cobolsql.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${PROJECT_BINARY_DIR}/include/cobolsql.h TYPE INCLUDE)

# install_python(FOLDER [OPTION...])
function(install_python folder)
  set(from ${PROJECT_SOURCE_DIR}/src/python)
  install(TARGETS python_native LIBRARY DESTINATION ${folder}/cobolsql ${ARGN})
  install(DIRECTORY ${from}/cobolsql DESTINATION ${folder} ${ARGN} PATTERN __pycache__ EXCLUDE)
  install(FILES ${from}/cobolsql_dask.py DESTINATION ${folder} ${ARGN})
endfunction()

# Where the library lies in the wheel, in the build, and under a prefix.
set_target_properties(python_native PROPERTIES BUILD_WITH_INSTALL_RPATH ON
                      INSTALL_RPATH "$ORIGIN;$ORIGIN/../..;$ORIGIN/${to_libraries}")
install_python(${python_folder})

# The wheel carries the library and the extension inside the package.
set(wheel_only COMPONENT wheel EXCLUDE_FROM_ALL)
install_python(. ${wheel_only})
install(TARGETS libcobolsql extension LIBRARY DESTINATION cobolsql ${wheel_only} NAMELINK_SKIP)
add_custom_target(wheel
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${staged}/wheel
  COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --component wheel --strip --prefix ${staged}/wheel
  COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/make_wheel.py ${staged}/wheel ${PROJECT_VERSION} ${PROJECT_BINARY_DIR}
  DEPENDS python_native VERBATIM)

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
install(DIRECTORY ${PROJECT_SOURCE_DIR}/sql/billing DESTINATION ${examples_folder})
file(GLOB scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sql/*.sql)
foreach(script ${scripts})
  install_edited(${script} ${examples_folder} "([ '])(From the project's root: |build/|sql/)" "\\1")
endforeach()

add_subdirectory(debian)
