"""The cost of a step on one core, beside its peer, and at 10 and 100 times the particles."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import BUILD, ROOT, STUDIES, keys, torsamp  # noqa: E402
from peer import run_lammps  # noqa: E402

ROUNDS = 7
SYSTEMS = {"dilute-rectangles": (64, [100, 100], 3000),  # particles, box, steps to settle
           "tetratic-rectangles": (290, [75, 75], 1000),
           "gay-berne": (500, [10, 10, 25], 100)}


def fastest(contenders):
    """The least time of each. They take turns, so that all get their share of quiet spells."""
    rounds = [{name: run() for name, run in contenders.items()} for _ in range(ROUNDS)]
    return {name: min(found[name] for found in rounds) for name in contenders if rounds[0][name]}


def step(system, *changes, target="", seconds=0.4):
    """Nanoseconds per particle-step and bytes per particle; None if the processor lacks target."""
    settling = SYSTEMS[system][2] if system in SYSTEMS else 1000
    done = subprocess.run([BUILD / "bin" / "bench_steps", STUDIES / f"{system}.ini",
                           str(settling), str(seconds), *changes], capture_output=True,
                          text=True, env={**os.environ, "TORSAMP_SIMD": target})
    if "TORSAMP_SIMD" in done.stderr:
        return None
    assert done.returncode == 0, done.stderr
    return tuple(map(float, done.stdout.split()[1:]))


def loop_time(log):
    """The CPU time of a run of LAMMPS, in nanoseconds per particle-step."""
    wall, steps, atoms = map(float, re.findall(
        r"Loop time of (\S+) on 1 procs for (\d+) steps with (\d+) atoms", log)[-1])
    share = float(re.findall(r"(\S+)% CPU use", log)[-1]) / 100
    return (1e9 * wall * share / (atoms * steps),)


def show(system, contenders):
    times = {name: found[0] for name, found in fastest(contenders).items()}
    peer = max(times, key=times.get)
    for name, time in times.items():
        print(f"{system:<21}{name:<18}{time:9.1f} ns{times[peer] / time:7.1f} times {peer}",
              flush=True)


def against_peers(system):
    contenders = {target: lambda target=target: step(system, target=target)
                  for target in ("avx512", "avx2", "sse4", "neon", "scalar")}
    contenders["double precision"] = lambda: step(system, "dynamics.precision=double")
    if system == "gay-berne" and shutil.which("lmp"):
        words = ["lmp", "-in", "in.gay-berne", "-var", "steps", "100", "-log", "none"]
        contenders["LAMMPS"] = lambda: loop_time(subprocess.check_output(
            words, cwd=ROOT / "tests" / "lammps", text=True))
    show(system, contenders)


def against_lammps(system, folder):
    """Both start from one equilibrium state, with a step of 4e-3 and a thermostat."""
    run, start = folder / system, folder / f"{system}.csv"
    torsamp("run", STUDIES / f"{system}.ini", "-o", run,
            *keys(dynamics__time_step=4e-3, sampling__time=10, ensemble__replicas=1))
    torsamp("snapshot", run, "-o", start)
    contenders = {target: lambda target=target: step(
        system, "dynamics.time-step=4e-3", f"system.start={start}", target=target)
        for target in ("avx512", "avx2", "neon")}
    contenders["LAMMPS"] = lambda: loop_time(run_lammps(run, """
        fix move all nve/asphere
        fix bath all langevin ${kt} ${kt} 0.1 7
        velocity all create $(5*v_kt/3) 1
        timestep 4e-3
        run 100"""))
    show(system, contenders)


def against_size(system):
    particles, box, _ = SYSTEMS[system]
    contenders = {1: lambda: step(system, seconds=1)}
    for factor in 10, 100:
        edges = " ".join(str(edge * factor ** (1 / len(box))) for edge in box)
        larger = f"system.particles={factor * particles}", f"system.box={edges}"
        contenders[factor] = lambda larger=larger: step(system, *larger, seconds=1)
    found = fastest(contenders)
    for factor, (time, memory) in found.items():
        print(f"{system:<21}{f'N = {factor * particles}':<18}{time:9.1f} ns"
              f"{time / found[1][0]:7.2f} times N = {particles}; {memory:.0f} bytes each",
              flush=True)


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
    with tempfile.TemporaryDirectory() as scratch:
        for name in ("nematic", "gay-berne-slit") if shutil.which("lmp") else ():
            against_lammps(name, Path(scratch))
    features()
