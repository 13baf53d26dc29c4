"""jobs/reproduce-paper at a tiny fraction, locally and on SLURM."""

import os
import subprocess

import pytest

from harness import ROOT, TORSAMP, columns, summary
from test_slurm import slurm  # noqa: F401

SYSTEMS = ["dilute-rectangles", "tetratic-rectangles", "gay-berne"]
SMALL = ["--replicas", 2, "--sampling.equilibration=0.1", "--sampling.bins=100",
         "--system.particles=40"]
FIGURES = [f"fig{number}.{kind}" for number in range(1, 5) for kind in ("csv", "pdf", "png")]


def reproduce(*arguments, env=os.environ, status=0):
    done = subprocess.run([ROOT / "jobs" / "reproduce-paper", *map(str, arguments)],
                          env={**env, "TORSAMP": TORSAMP}, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, timeout=600)
    assert done.returncode == status, done.stderr
    return done


def test_it_runs_the_fraction_and_says_what_it_ran(tmp_path):
    output = tmp_path / "it's $(here)"
    done = reproduce("--fraction", "4e-5", "-o", output, *SMALL)
    assert [summary(output / name)["sampling_time"][0] for name in SYSTEMS] == [400, 4, 4]
    assert sorted(os.listdir(output / "figures")) == FIGURES
    assert done.stdout == (output / "claims.md").read_text()
    assert "| `dilute-rectangles` | 10⁷ τ | 2 × 200 τ | 4 × 10⁻⁵ | 0.1 τ |" in done.stdout
    assert "f after 4 τ, 40 τ and 400 τ (2 replicas together)" in done.stdout
    assert "cannot tell" in done.stdout and "nan" not in done.stdout
    assert "Warning:" not in done.stderr
    assert set(columns((output / "figures" / "fig1.csv").read_text())["panel"]) == set("abcdef")


def test_on_slurm_a_last_job_draws(slurm, tmp_path):  # noqa: F811
    arguments = "--fraction", "1e-7", "--slurm", "-o", tmp_path / "a 100%j", *SMALL, "--"
    assert "draws the figures" in reproduce(*arguments, "-t", 10, env=slurm.env).stderr
    slurm.drain()
    assert sorted(os.listdir(tmp_path / "a 100%j" / "figures")) == FIGURES
    assert all((tmp_path / "a 100%j" / name / "result.h5").exists() for name in SYSTEMS)


@pytest.mark.parametrize("arguments, cause", [
    ([], "--fraction is required"), (["--fraction=0.0"], "positive"),
    (["--fraction=1;ls"], "positive"), (["--fraction=1", "--replicas=0"], "--replicas"),
    (["--fraction=1", "--", "-t", 5], "--slurm"), (["--fraction=1", "--system.box=50 50"], "box"),
    (["--draw-only"], "dilute-rectangles")])
def test_bad_input_starts_nothing(tmp_path, arguments, cause):
    assert cause in reproduce("-o", tmp_path / "paper", *arguments, status=2).stderr
    assert not (tmp_path / "paper").exists()
