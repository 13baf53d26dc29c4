torsamp_layer(store PUBLIC torsamp_sampling PRIVATE HDF5::HDF5 ZLIB::ZLIB)
