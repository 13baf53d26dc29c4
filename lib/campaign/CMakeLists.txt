torsamp_layer(campaign PUBLIC torsamp_support)
target_compile_options(torsamp_campaign PRIVATE -O1) # it only waits for SLURM
