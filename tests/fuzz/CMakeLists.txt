# ./run links these with libFuzzer. The target is here so that the linter knows how to compile them.
add_library(fuzz_harnesses OBJECT EXCLUDE_FROM_ALL import.cpp)
target_link_libraries(fuzz_harnesses PRIVATE torsamp_trajectory)
