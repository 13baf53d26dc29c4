torsamp_layer(ensemble PUBLIC torsamp_support PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX)
