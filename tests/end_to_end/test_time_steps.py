"""Steps that the program chooses, as a user meets them."""

import re

import pytest

from harness import keys, summary, torsamp

STUDY = """
[system]
model = rectangles
particles = 30
density = 0.04
field = -cos(phi)^2
[rectangles]
length = 4
width = 2
[sampling]
equilibration = 0.2
shortest = 0.1
time = 0.4
[ensemble]
replicas = 2
"""


@pytest.mark.parametrize("choice", [keys(dynamics__time_step="Auto"),
                                    keys(dynamics__method="brownian", dynamics__scheme="adaptive")])
def test_tasks_resumes_and_seeds_agree_on_the_step(tmp_path, choice):
    (tmp_path / "study.ini").write_text(STUDY)
    run = ["run", tmp_path / "study.ini", *choice]
    torsamp(*run, "-o", tmp_path / "whole")
    for part in (["--replica-range", "1", "--sampling.time=0.2"], ["--replica-range", "0"], []):
        torsamp(*run, "-o", tmp_path / "parts", *part)
    assert torsamp("profile", tmp_path / "parts").stdout == \
        torsamp("profile", tmp_path / "whole").stdout

    decided = re.compile(r"# decided .*step: \S+")
    stored = decided.findall((tmp_path / "whole" / "resolved.ini").read_text())
    assert len(stored) == 1 and decided.findall(torsamp(*run, "--dry-run").stdout) == stored

    torsamp("run", tmp_path / "whole" / "resolved.ini", "-o", tmp_path / "other",
            "--ensemble.seed=2")
    torsamp("merge", tmp_path / "whole", tmp_path / "other", "-o", tmp_path / "both.h5")
    assert summary(tmp_path / "both.h5")["replicas"][0] == 4
