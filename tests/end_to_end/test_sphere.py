"""f(theta, phi) from real runs."""

import numpy as np
import pytest
from harness import ROOT, STUDIES, keys, summary, table, torsamp

FIELD = "-1.2*(0.6*ux + 0.8*uz)^2 + 0.7*uy^2 + 0.4*ux*uy"


def directions(theta, phi):
    return np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])


def factor(u):
    return np.exp(1.2 * (0.6 * u[0] + 0.8 * u[2]) ** 2 - 0.7 * u[1] ** 2 - 0.4 * u[0] * u[1])


def quadrature():
    """Directions, and their solid angles times the Boltzmann factor."""
    z, weights = np.polynomial.legendre.leggauss(40)
    u = directions(np.repeat(np.arccos(z), 40), np.tile(np.arange(40) * np.pi / 20, 40))
    return u, np.repeat(weights, 40) * np.pi / 20 * factor(u)


def rotors(folder, degree):
    torsamp("run", STUDIES / "ideal-3d.ini", "-o", folder,
            *keys(system__field=FIELD, sampling__degree=degree, sampling__time=200,
                  sampling__interval=0.5, sampling__bins=100, dynamics__time_step=0.02))
    return folder


def test_free_rotors_in_a_tilted_biaxial_field(tmp_path):
    run = rotors(tmp_path / "run", 10)
    u, mass = quadrature()
    found = table("profile", run, "--sphere", "6,9")
    assert list(found)[:2] == ["theta", "phi"] and len(found["phi"]) == 54
    truth = factor(directions(found["theta"], found["phi"])) / mass.sum()
    for name in ("counting", "torque", "spectral"):
        assert np.all(np.abs(found[name] - truth) < 4.5 * found[name + "_se"])
        assert found[name + "_se"].max() < 0.01

    low, middle, high = np.linalg.eigvalsh(1.5 * (u * mass) @ u.T / mass.sum() - np.eye(3) / 2)
    rows = summary(run)
    for name, expected in (("nematic_order", high), ("biaxiality", middle - low)):
        for value, se in (rows[name], rows[name + "_torque"]):
            assert abs(value - expected) < 4.5 * se < 0.03
    assert "warning" not in torsamp("summary", run).stderr

    exact, own = (table("error", run, "--sphere", "--time", 20, "--reference", reference)
                  for reference in ("exact", "self"))
    assert list(exact["estimator"]) == ["counting", "torque", "spectral"]
    assert own["delta"] == pytest.approx(exact["delta"], rel=0.15)
    assert exact["delta"][2] < 1.1 * exact["delta"][1] < exact["delta"][0]


def test_too_low_a_degree_is_a_warning(tmp_path):
    run = rotors(tmp_path / "run", 2)
    assert "degree 2 is too low" in torsamp("profile", run, "--sphere", "4,4").stderr


def test_gay_berne_on_the_sphere_is_its_profile_in_theta(tmp_path):
    torsamp("run", STUDIES / "gay-berne.ini", "-o", tmp_path / "run",
            *keys(system__start=ROOT / "tests/reference/gay-berne-configuration.csv",
                  sampling__equilibration=0, sampling__time=0.3, sampling__interval=1e-3,
                  sampling__shortest=0.01, sampling__degree=16, sampling__bins=909,
                  ensemble__replicas=2))
    sphere = table("profile", tmp_path / "run", "--sphere", "18,40")
    theta = table("profile", tmp_path / "run")
    # The same samples, so the two differ only by the noise beyond the degree.
    rings = sphere["torque"].reshape(18, 40).mean(axis=1)[:9]
    assert sphere["theta"][:360:40] == pytest.approx(theta["angle"][50::101])
    assert rings == pytest.approx(theta["torque"][50::101], abs=0.01)
