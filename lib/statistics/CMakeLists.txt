find_package(Threads REQUIRED)
torsamp_layer(statistics PUBLIC torsamp_sampling
                         PRIVATE Eigen3::Eigen Boost::headers Threads::Threads)

# Without fused operations, the vector loops give the same bits on every instruction set.
target_compile_options(torsamp_statistics PRIVATE -ffp-contract=off)
