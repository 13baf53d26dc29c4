#pragma once

namespace torsamp::ensemble {

/// From now on SIGUSR1, SIGTERM and SIGINT only ask for a stop. A second one changes nothing, since
/// SLURM sends TERM twice.
void catch_stop_signals();

bool stop_signalled();

}  // namespace torsamp::ensemble
