torsamp_layer(sampling PUBLIC torsamp_support)
