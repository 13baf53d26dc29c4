cmake_minimum_required(VERSION 3.25)
project(torsamp VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Orientational distribution functions from torque sampling")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-math-errno)

include(GNUInstallDirs)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON) # libraries from modules are found without the modules
set(TORSAMP_PYTHON_DIR lib/python3/dist-packages) # under the prefix; Debian's Python looks there
include(cmake/dependencies.cmake)
include(cmake/layer.cmake)

foreach(layer support sampling study physics statistics store analysis trajectory ensemble campaign
              api)
  if(EXISTS ${PROJECT_SOURCE_DIR}/lib/${layer}/CMakeLists.txt)
    add_subdirectory(lib/${layer})
  endif()
endforeach()
add_subdirectory(apps)

include(cmake/install.cmake OPTIONAL)

option(BUILD_TESTING "Build the tests, if Catch2 is there" ON)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
