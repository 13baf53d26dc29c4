torsamp_layer(statistics PUBLIC torsamp_sampling PRIVATE Eigen3::Eigen Boost::headers)
