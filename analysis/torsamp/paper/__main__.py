"""python -m torsamp.paper DIR: draws into DIR/figures, and prints the claims as Markdown."""

from __future__ import annotations

import sys
import warnings
from pathlib import Path

from ..program import TorsampError, TorsampWarning
from ..report.command import guarded
from ..sources import load
from . import claims, figures
from .systems import SYSTEMS, Runs


def _draw(folder: Path) -> None:
    warnings.simplefilter("ignore", TorsampWarning)  # they are listed below the claims
    runs = Runs(*(load(folder / name) for name in SYSTEMS))
    output = folder / "figures"
    output.mkdir(exist_ok=True)
    plots = [figures.dilute(runs.dilute), figures.tetratic(runs.tetratic),
             figures.tetratic_balance(runs.tetratic), figures.gay_berne(runs.gay_berne)]
    for number, plot in enumerate(plots, 1):
        plot.save(output / f"fig{number}")
    text = claims.markdown(runs) + "".join(
        f"\n![Fig. {number}](figures/fig{number}.png)\n\n**Fig. {number}.** {plot.caption}\n"
        for number, plot in enumerate(plots, 1))
    (folder / "claims.md").write_text(text, "utf-8")
    sys.stdout.buffer.write(text.encode())


def _main() -> None:
    if len(sys.argv) != 2:
        raise TorsampError("give the directory that holds the three runs")
    _draw(Path(sys.argv[1]))


if __name__ == "__main__":
    sys.exit(guarded(_main))
