# The public library. It is shared and holds the layers it needs, so that its users need nothing else.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(torsamp_api SHARED ${sources})
target_include_directories(torsamp_api PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(torsamp_api INTERFACE cxx_std_14)
target_link_libraries(torsamp_api PRIVATE torsamp_analysis torsamp_trajectory)
target_link_options(torsamp_api PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
# The link path finds HDF5 again where it came from a module.
set_target_properties(torsamp_api PROPERTIES OUTPUT_NAME torsamp EXPORT_NAME torsamp
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      INSTALL_RPATH_USE_LINK_PATH ON)

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/torsamp)
write_basic_package_version_file(torsamp-config-version.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS torsamp_api EXPORT torsamp)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT torsamp NAMESPACE torsamp:: FILE torsamp-targets.cmake DESTINATION ${package_folder})
install(FILES torsamp-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/torsamp-config-version.cmake
        DESTINATION ${package_folder})

# The docs' example is a project of its own. This target lets the linter compile it.
add_executable(example_rotors EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/docs/examples/rotors/rotors.cpp)
target_link_libraries(example_rotors PRIVATE torsamp_api)
