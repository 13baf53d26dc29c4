"""Kills a rank or the reducer at random, again and again, and compares with an unbroken run.

Usage: kills.py [KILLS]
"""

import random
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from campaign import contents, kill_and_resume, rectangles  # noqa: E402
from harness import torsamp  # noqa: E402


def main(wanted):
    study = rectangles(sampling__equilibration=100, sampling__time=300, sampling__bins=1000)
    seeded = random.Random(1)
    kills = studies = 0
    with tempfile.TemporaryDirectory() as scratch:
        unbroken, run = Path(scratch) / "unbroken", Path(scratch) / "run"
        torsamp(*study, "-o", unbroken)
        while kills < wanted:
            while kills < wanted and kill_and_resume(study, run, seeded, 0.25):
                kills += 1
            torsamp(*study, "-o", run)
            if contents(run) != contents(unbroken):
                sys.exit(f"after {kills} kills a study differs from the unbroken one")
            studies += 1
            shutil.rmtree(run)
    print(f"{kills} kills in {studies} studies: each equals the unbroken run, bit for bit")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
