include(${CMAKE_CURRENT_LIST_DIR}/torsamp-targets.cmake)
