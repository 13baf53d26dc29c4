torsamp_layer(physics PUBLIC torsamp_sampling torsamp_study
                      PRIVATE Boost::headers hwy::hwy muParser Random123)

# Kernels are written with plain operators and leave it to the compiler to fuse them, and to lift
# their constants out of loops.
target_compile_options(torsamp_physics PRIVATE -ffp-contract=fast -fno-trapping-math)

# A source with vector kernels includes itself once for each instruction set.
get_target_property(sources torsamp_physics SOURCES)
foreach(source ${sources})
  file(STRINGS ${source} includes_itself REGEX "^#define HWY_TARGET_INCLUDE")
  if(includes_itself)
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endforeach()
