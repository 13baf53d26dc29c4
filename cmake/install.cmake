# Everything finds the rest relative to itself, so an installed tree may be moved.
# The public library has its own rules in lib/api.
install(TARGETS torsamp)
install(PROGRAMS jobs/submit TYPE BIN RENAME torsamp-submit)
install(DIRECTORY jobs/studies DESTINATION ${CMAKE_INSTALL_DATADIR}/torsamp)
install(DIRECTORY analysis/torsamp DESTINATION ${TORSAMP_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
foreach(program torsamp torsamp-submit)
  install(FILES apps/completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()

install(CODE "set(TORSAMP \"$<TARGET_FILE:torsamp>\")
              set(MAN_PAGE \"${PROJECT_BINARY_DIR}/torsamp.1\")")
install(SCRIPT cmake/man_page.cmake)
install(FILES ${PROJECT_BINARY_DIR}/torsamp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/torsamp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
        RENAME torsamp-submit.1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The torsamp developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "openmpi-bin, python3, python3-matplotlib, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "slurm-client, python3-mdanalysis")
include(CPack)
