// mpirun and srun tell a process its rank through the environment. Everything that such a process
// starts inherits those variables, but a rank can join MPI only once, and only if all others do.
#pragma once

namespace torsamp::ensemble {

/// Whether this process may be one of several ranks. It is not if the launcher started a single
/// one, or if it only inherited the variables, from an interactive shell or a batch job.
bool is_launched();

/// The rank that the launcher gave this process, without starting MPI; 0 if it is not launched.
int launcher_rank();

}  // namespace torsamp::ensemble
