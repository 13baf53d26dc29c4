torsamp_layer(trajectory PUBLIC torsamp_sampling PRIVATE ZLIB::ZLIB)
