"""The cost of a step on one core, beside its peer, and at 10 and 100 times the particles."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import BUILD, ROOT, STUDIES  # noqa: E402

ROUNDS = 5  # contenders take turns, so that a busy spell hits them all
SYSTEMS = {"dilute-rectangles": (64, [100, 100], 3000),  # particles, box, steps to settle
           "tetratic-rectangles": (290, [75, 75], 1000),
           "gay-berne": (500, [10, 10, 25], 100)}


def step(system, *keys, target="", seconds=0.4):
    """Nanoseconds per particle-step and bytes per particle; None if the processor lacks target."""
    settling = SYSTEMS[system][2] if system in SYSTEMS else 1000
    done = subprocess.run([BUILD / "bin" / "bench_steps", STUDIES / f"{system}.ini",
                           str(settling), str(seconds), *keys], capture_output=True,
                          text=True, env={**os.environ, "TORSAMP_SIMD": target})
    if "TORSAMP_SIMD" in done.stderr:
        return None
    assert done.returncode == 0, done.stderr
    return tuple(map(float, done.stdout.split()[1:]))


def lammps(steps=100):
    """The CPU time of its loop, in nanoseconds per particle-step."""
    if not shutil.which("lmp"):
        return None
    words = ["lmp", "-in", "in.gay-berne", "-var", "steps", str(steps), "-log", "none"]
    log = subprocess.run(words, cwd=ROOT / "tests" / "lammps", capture_output=True, text=True,
                         check=True).stdout
    wall = float(re.search(r"Loop time of (\S+)", log)[1])
    share = float(re.search(r"(\S+)% CPU use", log)[1]) / 100
    return (1e9 * wall * share / (500 * steps),)


def against_peers(system):
    contenders = {target: lambda target=target: step(system, target=target)
                  for target in ("avx512", "avx2", "sse4", "neon", "scalar")}
    contenders["double precision"] = lambda: step(system, "dynamics.precision=double")
    if system == "gay-berne":
        contenders["LAMMPS"] = lammps
    rounds = [{name: run() for name, run in contenders.items()} for _ in range(ROUNDS)]
    times = {name: median(found[name][0] for found in rounds)
             for name in contenders if rounds[0][name]}
    peer = max(times, key=times.get)
    for name, time in times.items():
        print(f"{system:<21}{name:<18}{time:9.1f} ns{times[peer] / time:7.1f} times {peer}",
              flush=True)


def against_size(system):
    particles, box, _ = SYSTEMS[system]
    for factor in 10, 100:
        edges = " ".join(str(edge * factor ** (1 / len(box))) for edge in box)
        larger = f"system.particles={factor * particles}", f"system.box={edges}"
        turns = [(*step(system), *step(system, *larger, seconds=1.5)) for _ in range(ROUNDS)]
        usual_time, usual_memory, time, memory = map(median, zip(*turns))
        print(f"{system:<21}{f'N = {factor * particles}':<18}{time:9.1f} ns"
              f"{time / usual_time:7.2f} times N = {particles}; {memory:.0f} bytes each, "
              f"{memory / usual_memory:.2f} times", flush=True)


def features():
    """What a feature adds to a step, when every 25th is sampled."""
    usual = "dynamics.time-step=4e-3", "sampling.interval=0.1"
    for label, system, without, with_it in [
            ("layers", "gay-berne-slit", ["sampling.layers=0"], []),
            ("a field in z", "gay-berne-slit", [], ["system.field=0.01*z+0.1*exp(-z)*uz^2"]),
            ("director's frame", "nematic", ["sampling.frame=lab"], []),
            ("constant pressure", "nematic", [], ["system.pressure=7.1"])]:
        ratios = [step(system, *usual, *with_it)[0] / step(system, *usual, *without)[0]
                  for _ in range(ROUNDS)]
        print(f"{system:<21}{label:<18}{median(ratios):9.2f} times the step without", flush=True)


if __name__ == "__main__":
    print("CPU time per particle-step, with the paper's parameters and sampling")
    for measure in against_peers, against_size:
        for name in SYSTEMS:
            measure(name)
    features()
