"""Times the table commands on many replicas, against another build and on one core.

Usage: bench_analysis.py [--against OTHER_TORSAMP] [--replicas N] [--run DIRECTORY]

The other build, such as the last release, makes the data, so that both can read them. A thousand
replicas take 4.4 GB. With --run they are kept there, and used again.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import STUDIES, TORSAMP, keys  # noqa: E402

REPEATS = 2


def timed(program, command, run, cores):
    """Seconds on the clock and of the processor, the peak memory in MB, and the table."""
    start = time.perf_counter()
    child = subprocess.Popen([program, command, run], stdout=subprocess.PIPE,
                             stderr=subprocess.DEVNULL,
                             env={**os.environ, "SLURM_CPUS_PER_TASK": str(cores)})
    output = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{program} {command} failed")
    return (time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024,
            output)


def main(options, run):
    if not run.exists():
        subprocess.run([options.against or TORSAMP, "run", STUDIES / "dilute-rectangles.ini",
                        "-o", run, *keys(dynamics__time_step=1e-2, sampling__equilibration=20,
                                         sampling__time=100, ensemble__replicas=options.replicas)],
                       check=True)
    ways = {"2 cores": (TORSAMP, 2), "1 core": (TORSAMP, 1)}
    if options.against:
        ways["other build"] = options.against, 2
    print(f"{'':20} {'clock':>8} {'CPU':>8} {'MB':>6}  times that of 2 cores: clock, CPU")
    for command in "error", "profile", "plan":
        tries = [[timed(program, command, run, cores) for program, cores in ways.values()]
                 for _ in range(REPEATS)]
        best = [min(found) for found in zip(*tries)]
        if best[0][3] != best[1][3]:
            sys.exit(f"{command} differs between one core and two")
        for way, (clock, cpu, memory, _) in zip(ways, best):
            print(f"{command:8}{way:12} {clock:7.2f}s {cpu:7.2f}s {memory:6.0f}  "
                  f"{clock / best[0][0]:5.1f} {cpu / best[0][1]:5.1f}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--against")
    parser.add_argument("--replicas", type=int, default=1000)
    parser.add_argument("--run", type=Path)
    chosen = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(chosen, chosen.run or Path(scratch) / "run")
