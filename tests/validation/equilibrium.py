"""Holds every method against tests/reference for the paper's systems. Takes about 10 minutes.

    python3 tests/validation/equilibrium.py [FOLDER]

The runs stay in FOLDER, if given. Exits with 1 if a figure is out of bounds.
"""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

import numpy as np  # noqa: E402

from systems import (EVERY_METHOD, Protocol, all_below, averages, imbalance,  # noqa: E402
                     profile_misfit)


def agrees(protocol: Protocol, folder: Path) -> bool:
    runs = protocol.runs(folder)
    found = averages(runs)
    cells, distances = [], []
    for name, (expected, expected_error) in protocol.system.values.items():
        mean, error = found[name]
        cells.append(f"{name} {mean:.4f} ± {error:.4f}")
        distances.append(abs(mean - expected) / np.hypot(error, expected_error))
    misfits = {"balance": imbalance(runs)}
    if protocol.system.has_profile:
        misfits |= {name: profile_misfit(protocol.system, runs, name)
                    for name in ("counting", "torque")}
    good = all_below(distances, 4.5) and all_below(misfits.values(), 3)
    print(f"{protocol.system.name}, {protocol.dynamics}: {'agrees' if good else 'DISAGREES'}\n"
          f"    {', '.join(cells)}; at most {np.max(distances):.1f} standard errors off\n"
          "    root mean square over bins, in standard errors: "
          + ", ".join(f"{name} {value:.1f}" for name, value in misfits.items()), flush=True)
    return good


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        kept = Path(sys.argv[1] if len(sys.argv) > 1 else scratch).resolve()
        sys.exit(0 if all([agrees(protocol, kept) for protocol in EVERY_METHOD]) else 1)
