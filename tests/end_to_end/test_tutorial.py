"""The tutorial's commands, as they stand on its page, with a smaller and shorter study."""

import os
import re
import sys
from pathlib import Path

import pytest

from harness import ROOT, TORSAMP, columns, run, summary

SHORTER = {"particles = 500": "particles = 256", "equilibration = 100": "equilibration = 30",
           "time = 200": "time = 20\nshortest = 1", "replicas = 8": "replicas = 4"}


def test_the_tutorial(tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text()
    env = {**os.environ, "MPLBACKEND": "Agg",
           "PATH": f"{Path(TORSAMP).parent}{os.pathsep}{os.environ['PATH']}"}
    for language, text in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "ini":
            for long, short in SHORTER.items():
                assert long in text
                text = text.replace(long, short)
            (tmp_path / "nematic.ini").write_text(text)
        else:
            program = {"sh": ["bash", "-ec"], "python": [sys.executable, "-c"]}[language]
            run(*program, text.replace("0.28,0.30,0.32,", "0.26,"), cwd=tmp_path, env=env)

    found = summary(tmp_path / "nematic")
    assert found["p2"][0] == pytest.approx(0.78, abs=0.06)
    assert found["implied_temperature"][0] == pytest.approx(1.25, rel=0.03)
    assert found["density"] == (pytest.approx(0.35), 0)
    sweep = columns((tmp_path / "sweep.csv").read_text())
    isotropic, nematic = sweep["value"][sweep["name"] == "p2"]
    assert isotropic < 0.25 and nematic > 0.7
    for name in "f.csv", "trace.csv", "nematic/report/index.html", "transition.png":
        assert (tmp_path / name).stat().st_size > 1000
