find_package(Boost 1.71 REQUIRED COMPONENTS mpi serialization program_options)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(ZLIB REQUIRED)

# These two ship no CMake package on Debian 12.
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
add_library(Random123 INTERFACE IMPORTED)
target_include_directories(Random123 INTERFACE ${RANDOM123_INCLUDE_DIR})

find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
add_library(muParser INTERFACE IMPORTED)
target_include_directories(muParser INTERFACE ${MUPARSER_INCLUDE_DIR})
target_link_libraries(muParser INTERFACE ${MUPARSER_LIBRARY})
