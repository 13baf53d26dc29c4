find_package(Boost 1.71 REQUIRED COMPONENTS mpi serialization program_options)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
if(HDF5_IS_PARALLEL) # its headers include mpi.h
  target_link_libraries(HDF5::HDF5 INTERFACE MPI::MPI_CXX)
endif()
find_package(ZLIB REQUIRED)

# Highway 1.0 asks for AES along with NEON, function by function. GCC leaves that request off the
# constructors that it writes itself, and then refuses to inline Highway's functions there.
find_package(hwy REQUIRED)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64 AND hwy_VERSION VERSION_LESS 1.1)
  target_compile_options(hwy::hwy INTERFACE -march=armv8-a+crypto)
endif()

# Eigen 5 refuses a request for 3.3, and Eigen 3.3 one for a range.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.3)
  message(FATAL_ERROR "Eigen 3.3 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()

# The sources take fmt::format from <fmt/core.h>, which up to fmt 10 saves 0.4 s of compiling in
# each file. Later versions keep it in <fmt/format.h>, and from 12.2 include that only on request.
find_package(fmt REQUIRED)
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  target_compile_definitions(fmt::fmt INTERFACE FMT_DEPRECATED_HEAVY_CORE)
endif()

# These two ship no CMake package on Debian 12.
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
add_library(Random123 INTERFACE IMPORTED)
target_include_directories(Random123 INTERFACE ${RANDOM123_INCLUDE_DIR})

find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
add_library(muParser INTERFACE IMPORTED)
target_include_directories(muParser INTERFACE ${MUPARSER_INCLUDE_DIR})
target_link_libraries(muParser INTERFACE ${MUPARSER_LIBRARY})
