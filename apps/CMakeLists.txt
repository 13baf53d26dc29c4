file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(torsamp ${sources})
target_include_directories(torsamp PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(torsamp PRIVATE -O1) # the work is done in lib
target_link_libraries(torsamp PRIVATE Boost::program_options)
foreach(layer study physics statistics store analysis trajectory ensemble campaign)
  if(TARGET torsamp_${layer})
    target_link_libraries(torsamp PRIVATE torsamp_${layer})
  endif()
endforeach()

# `report` looks for the Python package relative to the installed program, then in the sources.
file(RELATIVE_PATH python_from_bin ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_PREFIX}/${TORSAMP_PYTHON_DIR})
set_property(SOURCE report/python.cpp PROPERTY COMPILE_DEFINITIONS
             TORSAMP_PYTHON_FROM_BIN="${python_from_bin}"
             TORSAMP_PYTHON_SOURCE="${PROJECT_SOURCE_DIR}/analysis")
