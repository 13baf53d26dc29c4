torsamp_layer(ensemble PUBLIC torsamp_physics torsamp_statistics torsamp_store torsamp_study
                       PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX)
