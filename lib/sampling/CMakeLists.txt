torsamp_layer(sampling PUBLIC torsamp_support)

# The loops of director/ can then be vectorised, and give the same bits on every instruction set.
target_compile_options(torsamp_sampling PRIVATE -ffp-contract=off -fno-trapping-math)
