# torsamp_layer(NAME [PUBLIC libs...] [PRIVATE libs...]) builds every source under the current
# folder as the static library torsamp_NAME. Headers are included as "NAME/file.hpp".
function(torsamp_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(torsamp_${name} STATIC ${sources})
  target_include_directories(torsamp_${name} PUBLIC ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(torsamp_${name} ${ARGN})
endfunction()
