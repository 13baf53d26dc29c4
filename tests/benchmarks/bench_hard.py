"""Hard bodies on one core: a sweep beside plain Metropolis, a sample's cost, and larger systems."""

import subprocess
import sys
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import BUILD, STUDIES  # noqa: E402

ROUNDS = 5  # contenders take turns, so that a busy spell hits them all


def numbers(program, *words):
    done = subprocess.run([BUILD / "bin" / program, *map(str, words)], capture_output=True,
                          text=True, check=True)
    return [float(word) for word in done.stdout.split()]


def rectangles(scale, settling):
    """Half of the area is covered."""
    return numbers("bench_cages", STUDIES / "hard-dilute-rectangles.ini", settling, 0.4,
                   "hard-rectangles.length=4", f"system.particles={100 * scale**2}",
                   f"system.box={40 * scale}")


def spherocylinders(particles, settling):
    return numbers("bench_cages", STUDIES / "hard-spherocylinders.ini", settling, 0.4,
                   "system.pressure=", f"system.particles={particles}")


def main():
    contenders = {
        "plain Metropolis, 100": lambda: numbers("plain_hard_rectangles", 100, 4, 2, 40, 8000)[:1],
        "rectangles, 100": lambda: rectangles(1, 1000),
        "rectangles, 10,000": lambda: rectangles(10, 50),
        "spherocylinders, 256": lambda: spherocylinders(256, 1000),
        "spherocylinders, 25,600": lambda: spherocylinders(25_600, 20)}
    rounds = [{name: run() for name, run in contenders.items()} for _ in range(ROUNDS)]
    times = {name: [median(values) for values in zip(*(found[name] for found in rounds))]
             for name in contenders}
    print(f"{'nanoseconds per body':<25}{'sweep':>8}{'sample':>8}{'ratio':>7}")
    for name, (sweep, *sample) in times.items():
        print(f"{name:<25}{sweep:8.1f}" + "".join(f"{t:8.1f}{t / sweep:7.1f}" for t in sample))
    plain, few, many, rods, many_rods = (found[0] for found in times.values())
    print(f"A sweep of 100 rectangles is {plain / few:.1f} times as fast as plain Metropolis.")
    print(f"At 100 times the bodies, each costs {many / few:.2f} times as much for rectangles, "
          f"and {many_rods / rods:.2f} times for spherocylinders.")


if __name__ == "__main__":
    main()
