find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 was not found: the tests are left out")
  return()
endif()

if(Catch2_VERSION VERSION_LESS 3)
  add_library(test_main STATIC catch_main.cpp)
  target_compile_options(test_main PRIVATE -O0)
  target_link_libraries(test_main PUBLIC Catch2::Catch2)
else()
  add_library(test_main INTERFACE)
  target_link_libraries(test_main INTERFACE Catch2::Catch2WithMain)
endif()
target_include_directories(test_main INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_main INTERFACE TORSAMP_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")

# One Catch2 program for each folder that mirrors a layer of lib.
foreach(layer support sampling study physics statistics store analysis trajectory ensemble campaign
              api)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(sources)
    add_executable(test_${layer} ${sources})
    target_compile_options(test_${layer} PRIVATE -O1) # halves the time to compile
    target_link_libraries(test_${layer} PRIVATE torsamp_${layer} test_main)
    add_test(NAME unit.${layer} COMMAND test_${layer})
  endif()
endforeach()

# The python3 that is first on PATH may not be the one that has the system's modules.
function(has_test_modules result candidate)
  execute_process(COMMAND ${candidate} -c "import h5py, matplotlib, numpy, pytest"
                  RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(TORSAMP_TEST_PYTHON python3 PATHS /usr/bin VALIDATOR has_test_modules)

if(TORSAMP_TEST_PYTHON)
  set(environment TORSAMP=$<TARGET_FILE:torsamp> TORSAMP_BUILD=${PROJECT_BINARY_DIR})
  # Python loads the library when it has begun to allocate, which is too late for AddressSanitizer.
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libasan.so
                    OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND environment "LD_PRELOAD=${runtime} libstdc++.so.6")
  endif()
  file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
  foreach(script ${scripts})
    string(REGEX REPLACE ".*/test_(.*)\\.py" "end_to_end.\\1" name ${script})
    add_test(NAME ${name} COMMAND ${TORSAMP_TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider
                                  ${script})
    set_tests_properties(${name} PROPERTIES TIMEOUT 1800 ENVIRONMENT "${environment}")
  endforeach()
else()
  message(STATUS "No python3 with h5py, Matplotlib and pytest: the end-to-end tests are left out")
endif()

foreach(folder benchmarks fuzz)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
