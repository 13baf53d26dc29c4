"""Forces and equilibrium averages, from the command line, against tests/reference."""

import os

import h5py
import numpy as np
import pytest

from campaign import contents
from harness import STUDIES, columns, keys, summary, table, torsamp
from peer import run_lammps
from systems import DILUTE, GAY_BERNE, REFERENCE, TETRATIC

RECTANGLES = STUDIES / "dilute-rectangles.ini", REFERENCE / "rectangles-configuration.csv"
ELLIPSOIDS = STUDIES / "gay-berne.ini", REFERENCE / "gay-berne-configuration.csv"


@pytest.mark.parametrize("precision, tolerance", [("double", 1e-9), ("mixed", 3e-4)])
@pytest.mark.parametrize("arguments, reference", [
    (RECTANGLES, "rectangles-forces.csv"),
    (ELLIPSOIDS, "gay-berne-forces-shifted.csv"),
    ((*ELLIPSOIDS, "--gay-berne.shift=false"), "gay-berne-forces-truncated.csv")])
def test_forces_match_the_reference(arguments, reference, precision, tolerance):
    found = table("forces", *arguments, *keys(system__field=0, dynamics__precision=precision))
    expected = columns((REFERENCE / reference).read_text())
    assert list(found) == list(expected)
    for name, values in expected.items():
        assert np.abs(found[name] - values).max() < tolerance * np.abs(values).max()


def test_forces_are_those_of_the_model_whatever_the_soft_core(tmp_path):
    (tmp_path / "pair.csv").write_text("x,y,phi\n5,5,0\n9.5,5,0\n")
    found = table("forces", STUDIES / "tetratic-rectangles-fast.ini", tmp_path / "pair.csv",
                  "--system.field=0")
    assert found["energy"] == pytest.approx(2 ** 12 / 2, rel=1e-4)


def test_forces_include_the_field():
    found = table("forces", *RECTANGLES, "--dynamics.precision=double")
    pairs = columns((REFERENCE / "rectangles-forces.csv").read_text())
    phi = columns(RECTANGLES[1].read_text())["phi"]
    assert found["energy"] - pairs["energy"] == pytest.approx(-0.5 * np.cos(phi) ** 2, abs=1e-9)
    assert found["tz"] - pairs["tz"] == pytest.approx(-0.5 * np.sin(2 * phi), abs=1e-9)


@pytest.mark.parametrize("name", ["nematic", "discotic", "gay-berne-slit"])
def test_forces_energy_and_pressure_are_those_of_lammps(tmp_path, name):
    """The study runs for a moment, and its only sample is its last configuration."""
    torsamp("run", STUDIES / f"{name}.ini", "-o", tmp_path,
            *keys(system__start="aligned", gay_berne__shift="false", dynamics__precision="double",
                  dynamics__time_step=1e-3, sampling__equilibration=0, sampling__interval=0.5,
                  sampling__time=0.5, sampling__shortest=0.5, ensemble__replicas=1))
    run_lammps(tmp_path, """
        dump all all custom 1 peer.dump fx fy fz tqx tqy tqz
        dump_modify all sort id format float %.15g
        run 0
        print "${energy} ${pressure}" file peer.out""")
    torsamp("snapshot", tmp_path, "-o", tmp_path / "last.csv")
    ours = table("forces", tmp_path / "resolved.ini", tmp_path / "last.csv")
    theirs = np.loadtxt(tmp_path / "peer.dump", skiprows=9)
    for column, values in zip(["fx", "fy", "fz", "tx", "ty", "tz"], theirs.T):
        assert np.abs(ours[column] - values).max() < 1e-8 * np.abs(values).max()
    if name != "gay-berne-slit":
        found = summary(tmp_path)
        assert [found["energy"][0], found["pressure"][0]] == pytest.approx(
            np.loadtxt(tmp_path / "peer.out"), rel=1e-9)


def layer_counts(run):
    total = 0
    for path in (run / "replicas").glob("*.h5"):
        with h5py.File(path) as file:
            total += sum(part["layer_count"][:].sum(axis=(0, 2))
                         for part in file["replicas"].values())
    return total


def test_the_slit_has_the_layers_that_lammps_gives(tmp_path):
    torsamp("run", STUDIES / "gay-berne-slit.ini", "-o", tmp_path,
            *keys(sampling__equilibration=20, sampling__time=30, ensemble__replicas=4))
    density = layer_counts(tmp_path).reshape(18, -1).sum(axis=1) / (4 * 300 * 9.9 * 8.8)
    expected = [0.485, 0.213, 0.184, 0.297, 0.250, 0.267, 0.261, 0.262, 0.262]  # each ± 0.005
    assert (density + density[::-1])[:9] / 2 == pytest.approx(expected, abs=4.5 * 0.006)


def test_settling_rectangles_weigh_on_the_floor(tmp_path):
    """The pressure at a height is the weight above it, so its mean follows from the heights."""
    torsamp("run", STUDIES / "settling-rectangles.ini", "-o", tmp_path,
            *keys(dynamics__method="monte-carlo", sampling__interval=2, sampling__time=4e4,
                  sampling__equilibration=2e4, sampling__shortest=4e4, ensemble__replicas=4))
    height = np.average((np.arange(240) + 0.5) / 2, weights=layer_counts(tmp_path))
    pressure = summary(tmp_path)["pressure"][0]
    # The gas that presses on the ceiling adds under 1 %, and one standard error is about 1.2 %.
    assert pressure == pytest.approx(100 * 0.1 * height / (50 * 120), rel=0.06)


@pytest.mark.parametrize("more", [keys(sampling__layers=12), keys(
    sampling__layers=0, system__field=0, system__pressure=0.05)], ids=["layers", "piston"])
def test_walls_give_the_same_for_any_ranks_and_resumes(tmp_path, more):
    words = ["run", STUDIES / "settling-rectangles.ini", *more,
             *keys(sampling__equilibration=1, sampling__shortest=1, ensemble__replicas=2)]
    torsamp(*words, "-o", tmp_path / "whole", "--sampling.time=3")
    torsamp(*words, "-o", tmp_path / "cut", "--sampling.time=1.3", ranks=2)
    torsamp(*words, "-o", tmp_path / "cut", "--sampling.time=3")
    assert contents(tmp_path / "cut") == contents(tmp_path / "whole")


def test_a_run_from_a_snapshot_has_noise_of_its_own(tmp_path):
    def turned(name, *start):
        """The angles of free rotors after one step, and after two."""
        angles = []
        for time in 1e-2, 2e-2:
            torsamp("run", STUDIES / "ideal-2d.ini", "-o", tmp_path / name, *start,
                    *keys(system__field=0, system__particles=2000, dynamics__method="brownian",
                          dynamics__time_step=1e-2, sampling__interval=1e-2, sampling__time=time,
                          sampling__equilibration=0, ensemble__replicas=1))
            angles.append(table("snapshot", tmp_path / name, "--format", "csv")["phi"])
        return np.sin(angles[1] - angles[0])

    first = turned("first")
    torsamp("snapshot", tmp_path / "first", "-o", tmp_path / "start.csv")
    second = turned("second", f"--system.start={tmp_path / 'start.csv'}")
    assert abs(np.corrcoef(first, second)[0, 1]) < 4.5 / np.sqrt(2000)


def test_the_environment_chooses_the_target():
    done = torsamp("forces", *RECTANGLES, status=2, env={**os.environ, "TORSAMP_SIMD": "mmx"})
    offered = done.stderr.split("can run ")[1].split(", but")[0].split(", ")
    usual = table("forces", *RECTANGLES)["tz"]
    for name in offered:
        done = torsamp("forces", *RECTANGLES, env={**os.environ, "TORSAMP_SIMD": name})
        assert columns(done.stdout)["tz"] == pytest.approx(usual, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("key, reason", [
    ("--system.particles=500", "cannot fit"), ("--system.box=40 400", "over half"),
    ("--system.field=cos(phi", "cannot read"), ("--system.field=abs(sin(phi))", "not smooth"),
    ("--system.field=cos(phi)", "polar")])
def test_impossible_physics_is_refused(tmp_path, key, reason):
    error = torsamp("run", RECTANGLES[0], "-o", tmp_path / "out", key, status=2).stderr
    assert key[2:key.index("=")] in error and reason in error
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("typed, meant", [
    ("gay-berne.kappa", "gay-berne.elongation"), ("gay-berne.kappa_prime", "gay-berne.depth-ratio"),
    ("gayberne.sigma", "gay-berne.sigma"), ("gay-berne.simga", "gay-berne.sigma"),
    ("dynamics.dt", "dynamics.time-step"), ("dynamics.temp", "system.temperature"),
    ("sytem.model", "system.model"), ("gay-berne.chi", None), ("gay-berne.length", None),
    ("rectangles.cutoff", None), ("system.mass", None), ("sampling.output", None)])
def test_only_a_plausible_key_is_suggested(typed, meant):
    error = torsamp("forces", *ELLIPSOIDS, f"--{typed}=3", status=2).stderr
    assert f"did you mean '{meant}'?" in error if meant else "lists them all" in error


def test_a_start_with_crossed_rectangles_is_refused(tmp_path):
    start = tmp_path / "start.csv"
    start.write_text("x,y,phi\n5,5,0\n105,5,1.5\n")
    error = torsamp("run", RECTANGLES[0], "-o", tmp_path / "out",
                    *keys(system__start=start, system__particles=2), status=2).stderr
    assert "system.start" in error and "overlaps" in error


@pytest.mark.parametrize("system, time, resolution", [
    (DILUTE, 3e4, 0.001), (TETRATIC, 200, 0.015), (GAY_BERNE, 240, 0.025)])
def test_fast_studies_agree_with_the_reference(tmp_path, system, time, resolution):
    settling = {DILUTE.name: 1000, TETRATIC.name: 400, GAY_BERNE.name: 70}[system.name]
    torsamp("run", STUDIES / f"{system.name}-fast.ini", "-o", tmp_path,
            *keys(sampling__equilibration=settling, sampling__time=time, ensemble__replicas=6))
    found = summary(tmp_path)
    # The tetratic director takes too long to find the field; tests/validation waits for it.
    for name in ["energy"] if system is TETRATIC else system.values:
        # Six replicas can agree by chance, so a fifth of the resolution is always allowed for.
        error = np.hypot(max(found[name][1], resolution / 5), system.values[name][1])
        assert abs(found[name][0] - system.values[name][0]) < 4.5 * error
        assert found[name][1] < resolution

    if system.has_profile:
        expected = system.reference_profile()
        profile = table("profile", tmp_path, "--bins", len(expected))
        for name in "counting", "torque":
            noise = np.mean(profile[f"{name}_se"] ** 2 + expected["f_se"] ** 2)
            assert np.mean((profile[name] - expected["f"]) ** 2) < 4.5 ** 2 * noise

    # So few bodies point at the pole that the noise of its bin equals the external torque.
    rows = slice(1 if system is GAY_BERNE else 0, None)
    balance = table("balance", tmp_path, "--bins", 10)
    power = {name: np.mean(values[rows] ** 2) for name, values in balance.items()}
    assert power["total"] < 3 ** 2 * power["total_se"]
    assert power["total"] < 0.3 ** 2 * power["external"]


def test_under_monte_carlo_spectral_has_a_quarter_of_the_error_of_torque(tmp_path):
    torsamp("run", STUDIES / "dilute-rectangles-fast.ini", "-o", tmp_path,
            *keys(sampling__time=1e4, ensemble__replicas=8))
    found = table("error", tmp_path, "--time", 1000)
    delta = dict(zip(found["estimator"], found["delta"]))
    assert delta["spectral"] < delta["torque"] / 4


def test_a_soft_core_that_changes_the_model_is_warned_of(tmp_path):
    def run(name, **changes):
        torsamp("run", STUDIES / "tetratic-rectangles-fast.ini", "-o", tmp_path / name,
                *keys(sampling__equilibration=20, sampling__time=100, ensemble__replicas=2,
                      **changes))
        return summary(tmp_path / name), torsamp("profile", tmp_path / name).stderr

    found, said = run("low", dynamics__soft_core=5, dynamics__time_step=0.01)
    assert found["softened_pairs"][0] > 5e-4 and "above dynamics.soft-core" in said
    found, said = run("usual")
    assert found["softened_pairs"][0] < 4e-4 and "soft-core" not in said
    found, said = run("none", dynamics__soft_core="none", dynamics__time_step=0.005)
    assert "softened_pairs" not in found and "soft-core" not in said


@pytest.mark.parametrize("start", ["random", "aligned"])
def test_a_blow_up_at_once_names_a_random_start_too(tmp_path, start):
    said = torsamp("run", STUDIES / "tetratic-rectangles.ini", "-o", tmp_path,
                   *keys(system__start=start, dynamics__time_step=0.5, sampling__interval=1,
                         ensemble__replicas=1), status=1).stderr
    assert ("the random start has jammed" in said) == (start == "random")
