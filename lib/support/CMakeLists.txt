torsamp_layer(support PUBLIC fmt::fmt)
set_source_files_properties(version.cpp PROPERTIES
                            COMPILE_DEFINITIONS TORSAMP_VERSION="${PROJECT_VERSION}")
