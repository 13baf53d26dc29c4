add_executable(bench_steps EXCLUDE_FROM_ALL steps.cpp)
target_link_libraries(bench_steps PRIVATE torsamp_physics)

add_executable(bench_cages EXCLUDE_FROM_ALL cages.cpp)
target_link_libraries(bench_cages PRIVATE torsamp_physics)

# A yardstick gets every help that the compiler can give.
add_executable(plain_hard_rectangles EXCLUDE_FROM_ALL plain_hard_rectangles.cpp)
target_compile_options(plain_hard_rectangles PRIVATE -march=native -ffast-math)
