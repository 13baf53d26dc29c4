torsamp_layer(campaign PUBLIC torsamp_support)
