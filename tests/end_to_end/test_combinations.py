"""Any combination of a study's keys either gives sound tables or is refused by name."""

import random
import re
import subprocess

import numpy as np
import pytest

from harness import command, summary, table, torsamp

MODELS = {
    "rectangles": (2, 0.02, {"rectangles.length": 3, "rectangles.width": 1}),
    "gay-berne": (3, 0.08, {"gay-berne.elongation": 2, "gay-berne.cutoff": 3}),
    "ideal-2d": (2, 0.1, {}),
    "ideal-3d": (3, 0.1, {}),
    "hard-rectangles": (2, 0.04, {"hard-rectangles.length": 3, "hard-rectangles.width": 1}),
    "hard-spherocylinders": (3, 0.04, {"hard-spherocylinders.length": 2,
                                       "hard-spherocylinders.diameter": 1})}
METHODS = [
    {"method": "monte-carlo"},
    {"method": "langevin", "time-step": 2e-3},
    {"method": "md", "time-step": 2e-3},
    {"method": "md", "time-step": "auto"},
    {"method": "brownian", "time-step": 5e-5},
    {"method": "brownian", "scheme": "leimkuhler-matthews", "time-step": 5e-5},
    {"method": "brownian", "scheme": "adaptive"}]
PARTICLES, CASES = 48, 126


def drawn(seed):
    """A small study. The model and the method go round in turn, and the other keys are random."""
    draw = random.Random(seed)
    model = list(MODELS)[seed % len(MODELS)]
    dimensions, density, own = MODELS[model]
    method = METHODS[seed % len(METHODS)]
    if model.startswith("hard") and draw.random() < 0.85:
        method = METHODS[0]
    interval = {"monte-carlo": 2, "brownian": 1e-3}.get(method["method"], 0.02)
    edge, height = round((PARTICLES / density) ** (1 / dimensions)), "yz"[dimensions - 2]
    choices = {
        "system.density": [density],
        "system.start": ["aligned"],
        "system.pressure": [density],
        "system.field": ["-ux^2", "0.5*uy", f"0.05*{height}",
                         f"cos(2*pi*{height}/{edge})*u{height}^2"],
        "walls.potential": ["lj93", "contact"],
        "dynamics.precision": ["double"],
        "sampling.layers": [8],
        "sampling.frame": ["director"],
        "sampling.symmetry": ["polar"]}
    study = {key: draw.choice(values) for key, values in choices.items() if draw.random() < 0.4}
    rare = {"sampling.degree": 4, "sampling.director-fold": 4, "gay-berne.shift": "false"}
    study |= {key: value for key, value in rare.items() if draw.random() < 0.15}
    quick = {"dynamics.soft-core": 8, "dynamics.inertia": 2, "dynamics.moves": "reinsertion",
             "dynamics.substeps": 3}
    study |= {key: value for key, value in quick.items() if draw.random() < 0.4}
    return {"system.model": model, "system.particles": PARTICLES, "system.box": edge, **own,
            **{f"dynamics.{key}": value for key, value in method.items()}, **study,
            "sampling.bins": 12, "sampling.interval": interval, "ensemble.replicas": 2,
            "sampling.equilibration": 20 * interval, "sampling.shortest": 2 * interval,
            "sampling.time": 20 * interval}


def reasons_to_refuse(study):
    """The keys that a refusal may blame. A study with none must run."""
    model, field = study["system.model"], study.get("system.field", "")
    walls, hard = study.get("walls.potential"), model.startswith("hard")
    has_height = bool(re.search(r"\b[yz]\b", field))
    periodic = field.startswith("cos") and "system.density" not in study
    planar, pressure = MODELS[model][0] == 2, "system.pressure" in study
    director = "sampling.frame" in study
    reasons = {
        "dynamics.method": hard and study["dynamics.method"] != "monte-carlo",
        "dynamics.moves": (study["dynamics.method"] == "monte-carlo" and "dynamics.moves" in study
                           and (hard or model.startswith("ideal"))),
        "dynamics.substeps": (
            study["dynamics.method"] == "md" and "dynamics.substeps" in study
            and not model.startswith("ideal")
            and (model != "gay-berne" or pressure or study["dynamics.time-step"] == "auto")),
        "system.field": (has_height and not walls and not periodic
                         or field == "0.5*uy" and "sampling.symmetry" not in study),
        "system.pressure": pressure and (has_height or "sampling.layers" in study
                                         or model == "gay-berne" and "gay-berne.shift" in study),
        "walls.potential": hard and walls == "lj93",
        "sampling.degree": planar and "sampling.degree" in study,
        "sampling.director-fold": not planar and director and "sampling.director-fold" in study}
    return [key for key, holds in reasons.items() if holds]


def keys_without_use(study):
    """The keys that a run must say it ignores."""
    model, method = study["system.model"], study["dynamics.method"]
    has_forces = model in ("rectangles", "gay-berne")
    has_place = {"walls.potential", "sampling.layers", "system.density", "system.pressure"}
    uses = {
        "system.box": (not model.startswith("ideal") or has_place & study.keys()
                       or re.search(r"\b[yz]\b", study.get("system.field", ""))),
        "gay-berne.shift": model == "gay-berne",
        "dynamics.inertia": method in ("md", "langevin"),
        "dynamics.moves": method == "monte-carlo",
        "dynamics.soft-core": has_forces and method != "monte-carlo",
        "dynamics.substeps": has_forces and method == "md",
        "sampling.director-fold": "sampling.frame" in study}
    return {key for key, is_used in uses.items() if key in study and not is_used}


@pytest.mark.parametrize("seed", range(CASES))
def test_a_combination_works_or_is_refused_by_name(tmp_path, seed):
    study, run = drawn(seed), tmp_path / "run"
    (tmp_path / "empty.ini").write_text("# Every key is on the command line.\n")
    words = ["run", tmp_path / "empty.ini", "-o", run,
             *(f"--{key}={value}" for key, value in study.items())]
    done = subprocess.run(command(*words), capture_output=True, text=True, timeout=600)
    if reasons := reasons_to_refuse(study):
        assert done.returncode == 2 and not run.exists(), study
        assert any(key in done.stderr for key in reasons), done.stderr
        return
    assert done.returncode == 0, (study, done.stderr)
    warnings = re.findall(r"warning: (.*)", done.stderr)
    assert len(warnings) == bool(keys_without_use(study)), (study, done.stderr)
    assert set(re.findall(r"[\w-]+\.[\w-]+", "".join(warnings))) == keys_without_use(study)

    found = summary(run)
    assert found["replicas"][0] == 2 and 0 < found["instant_order"][0] <= 1
    if "system.density" in study and "system.pressure" not in study:
        assert found["density"][0] == pytest.approx(study["system.density"])
    profile = table("profile", run)
    assert all(np.isfinite(values).all() for values in profile.values())
    if "sampling.layers" in study:
        layers = table("layers", run)
        assert np.mean(layers["density_counting"]) == pytest.approx(found["density"][0])
    torsamp("run", run / "resolved.ini", "-o", run, f"--sampling.time={2 * study['sampling.time']}")
