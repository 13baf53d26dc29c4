"""f about the director, where the torque balance must hold as exactly as in the laboratory."""

import sys

import numpy as np
import pytest

from directors import about_director, rotors_in_field
from harness import ROOT, STUDIES, keys, summary, table, torsamp

sys.path.insert(0, str(ROOT / "analysis"))

from torsamp import Sampler  # noqa: E402


def rotors(folder, dimensions, **changes):
    values = dict(system__particles=32, dynamics__method="monte-carlo", sampling__interval=2,
                  sampling__equilibration=200, sampling__shortest=200, sampling__time=2e4,
                  sampling__bins=100, sampling__frame="director", sampling__symmetry="head-tail",
                  ensemble__replicas=8)
    torsamp("run", STUDIES / f"ideal-{dimensions}d.ini", "-o", folder,
            *keys(**{**values, **changes}))
    return folder


@pytest.mark.parametrize("dimensions, field, changes", [
    (2, "-cos(2*phi)", {}),
    (2, "-cos(4*phi)", {"sampling__director_fold": 4}),
    (2, "-cos(6*phi)", {"sampling__director_fold": 6}),
    (2, "-2*cos(phi)", {"sampling__symmetry": "polar"}),
    (3, "-3*ux^2-uy^2", {"sampling__degree": 4}),
    (3, "-3*uy", {"sampling__symmetry": "polar"})])
def test_32_particles_imply_their_temperature(tmp_path, dimensions, field, changes):
    run = rotors(tmp_path / "run", dimensions, system__field=field, system__temperature=1,
                 **changes)
    value, se = summary(run)["implied_temperature"]
    assert se < 0.003 and abs(value - 1) < 4 * se
    profile = table("profile", run, "--bins=10")
    noise = np.hypot(profile["counting_se"], profile["torque_se"])
    assert (abs(profile["counting"] - profile["torque"]) < 4.5 * noise).all()
    assert np.argmax(profile["torque"]) in (0, 9) or "sampling__director_fold" in changes
    assert "torque_internal" not in profile


@pytest.mark.parametrize("dimensions, order", [(2, "cos2"), (3, "p2")])
def test_free_rotors_have_no_order_about_their_director(tmp_path, dimensions, order):
    found = summary(rotors(tmp_path / "run", dimensions, system__field=0))
    value, se = found[order]
    assert se < 0.002 and abs(value) < 4 * se
    assert found["instant_order"][0] > 0.1


def test_the_particle_must_be_left_out_of_its_director(tmp_path):
    axes, torques = rotors_in_field(np.random.default_rng(1), 4000, 32, 3)

    def sampled(name, arrays, frame):
        sampler = Sampler(temperature=1, frame=frame, bins=100)
        for arguments in zip(*arrays):
            sampler.add_frame(*arguments)
        sampler.save(tmp_path / name)
        return summary(tmp_path / name)

    ours = sampled("ours.h5", (axes, torques), "director")
    left_out = sampled("out.h5", about_director(axes, torques, leave_out=True), "lab")
    left_in = sampled("in.h5", about_director(axes, torques, leave_out=False), "lab")
    for name in "p2", "p4", "p2_torque", "p4_torque":
        assert ours[name] == pytest.approx(left_out[name], rel=1e-8)
    value, se = ours["implied_temperature"]
    assert abs(value - 1) < 4 * se < 1 - left_in["implied_temperature"][0]
