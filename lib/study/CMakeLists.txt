torsamp_layer(study PUBLIC torsamp_support PRIVATE ZLIB::ZLIB)
