torsamp_layer(analysis PUBLIC torsamp_statistics torsamp_store PRIVATE torsamp_campaign)
target_compile_options(torsamp_analysis PRIVATE -O1) # the work is done in statistics
