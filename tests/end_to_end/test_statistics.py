"""The table commands, on real runs of free rotors and of the paper's first system."""

import json
import os

import numpy as np
import pytest
from harness import ROOT, STUDIES, columns, keys, summary, table, torsamp
from systems import GAS_BETWEEN_WALLS, exact_gas_between_walls

ESTIMATORS = ["counting", "torque", "torque_internal", "spectral"]


def simulate(folder, study, **values):
    torsamp("run", STUDIES / f"{study}.ini", "-o", folder / "run", *keys(**values))
    return folder / "run"


def deltas(*arguments):
    """The error table's columns by estimator."""
    found = table("error", *arguments)
    return {name: {key: column[found["estimator"] == name] for key, column in found.items()}
            for name in found["estimator"]}


def boltzmann(angle):
    """Of the free rotors' field in two dimensions."""
    return np.exp(0.25 * np.cos(2 * angle)) / (np.pi * np.i0(0.25))


@pytest.fixture(scope="module")
def rotors(tmp_path_factory):
    """Four replicas, sampled so seldom that the samples are independent."""
    return simulate(tmp_path_factory.mktemp("rotors"), "ideal-2d", dynamics__time_step=0.1,
                    sampling__interval=5, sampling__shortest=50, sampling__time=5000,
                    sampling__bins=1000, ensemble__replicas=4)


@pytest.fixture(scope="module")
def rectangles(tmp_path_factory):
    """So many replicas that no bin's standard error is much too small by chance."""
    return simulate(tmp_path_factory.mktemp("rectangles"), "dilute-rectangles",
                    dynamics__time_step=5e-3, sampling__equilibration=50, sampling__time=1000,
                    ensemble__replicas=32)


def test_profile_follows_the_field(rotors):
    found = table("profile", rotors, "--bin-size", "2e-2pi")
    assert list(found) == ["angle"] + [name + se for name in ESTIMATORS for se in ("", "_se")]
    assert found["angle"] == pytest.approx((np.arange(50) + 0.5) * np.pi / 50)
    truth = boltzmann((np.arange(50000) + 0.5) * np.pi / 50000).reshape(50, -1).mean(axis=1)
    assert found["torque_internal"] == pytest.approx(truth, rel=1e-7)
    for name in ("counting", "torque", "spectral"):
        error = np.sqrt(np.mean((found[name] - truth) ** 2))
        assert error < 4.5 * np.sqrt(np.mean(found[name + "_se"] ** 2)) < 0.05
    slope = table("profile", rotors, "--derivative")
    expected = -0.5 * np.sin(2 * slope["angle"]) * boltzmann(slope["angle"])
    assert slope["spectral"] == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("reference", ["exact", "self", "csv"])
def test_counting_has_its_closed_form(rotors, tmp_path, reference):
    if reference == "csv":
        reference = tmp_path / "theory.csv"
        reference.write_text("Phi;theory\r\n" + "".join(
            f"{angle};{boltzmann(angle)}\r\n" for angle in np.linspace(-np.pi / 2, np.pi / 2, 73)))
    found = deltas(rotors, "--reference", reference)
    counting = found["counting"]
    assert list(counting["time"]) == [50, 100, 250, 500, 1000, 2500, 5000]
    assert list(counting["windows"]) == [40, 20, 8, 40, 20, 8, 4]
    orientations = 64 * counting["time"] / 5
    expected = (1000 - np.i0(0.5) / np.i0(0.25) ** 2) / np.pi / orientations
    assert np.all(np.abs(counting["delta"] / expected - 1)
                  < 4.5 * np.sqrt(2 / 750 / counting["windows"]))
    assert np.all(found["torque"]["delta"][:4] < 1e-3 * expected[:4])


def test_options_choose_the_samples(rotors):
    def counts(*options):
        return table("profile", rotors, "--bins", 20, *options)["counting"]

    assert counts() == pytest.approx(np.mean([counts("--replica", k) for k in range(4)], axis=0))
    assert counts() == pytest.approx(0.2 * counts("--time", 1000) + 0.8 * counts("--discard", 1000))
    assert summary(rotors, "--discard", 500)["sampling_time"][0] == 18000


def test_one_block_says_what_is_missing(rotors):
    done = torsamp("profile", rotors, "--replica", 2, "--time", 50, "--format", "json")
    assert json.loads(done.stdout)[0]["torque_se"] is None
    for reason in ("no error bars", "spectral is left out", "bins are empty"):
        assert reason in done.stderr


@pytest.mark.parametrize("words, message", [
    ("profile --bins 30", "try 20, 25, 40, 50"),
    ("profile --bins 10,20", "one bin size"),
    ("profile --bins 10 --bin-size pi/10", "not both"),
    ("profile --bin-size 0.1", "try 0.04pi (25 bins)"),
    ("profile --bin-size 0", "positive"),
    ("profile --time 75", "try 50, 100, 150"),
    ("profile --replica 4", "these have: 0-3"),
    ("profile --sphere 4,4", "plane"),
    ("error --time 6000", "try 2500, 5000"),
    ("error --time -1", "no replica has a window"),
    ("error --reference exactly", "neither self, exact nor a file"),
    ("summary --discard 5000", "too long"),
    ("plan --target-error 0", "positive"),
])
def test_bad_requests_are_refused(rotors, words, message):
    done = torsamp(*words.split(), rotors, status=2)
    assert message in done.stderr and done.stdout == ""
    assert "not both" in message or f"error: {words.split()[1]}: " in done.stderr


@pytest.mark.parametrize("words", [
    "profile --joint 1,7", "profile --joint 7,1", "layers --layers 7", "error --reference exact",
    "profile --discard 2 --time 1", "error --reference format-1/result.h5"])
def test_a_refusal_names_its_option_as_it_was_typed(words):
    done = torsamp(*words.split(), "format-2/result.h5", status=2, cwd=ROOT / "tests" / "fixtures")
    assert done.stderr.startswith(f"torsamp: error: {words.split()[1]}: ")


@pytest.mark.parametrize("step, trips", [(0.25, True), (0.002, False)])
def test_a_long_time_step_trips_the_torque_balance(tmp_path, step, trips):
    run = simulate(tmp_path, "ideal-2d", dynamics__method="brownian", dynamics__time_step=step,
                   system__field="-1.5*cos(phi)^2", sampling__interval=0.5, sampling__time=500,
                   ensemble__replicas=4)
    warnings = torsamp("summary", run).stderr
    assert ("time step" in warnings) if trips else ("warning" not in warnings)


def test_no_equilibration_shows_as_drift(tmp_path):
    run = simulate(tmp_path, "ideal-3d", system__field="-4*cos(theta)^2", system__particles=500,
                   sampling__equilibration=0, sampling__time=50, ensemble__replicas=4)
    advice = torsamp("summary", run).stderr.split("try --discard ")[1].split()[0]
    assert "drift" not in torsamp("summary", run, "--discard", advice).stderr


def test_an_impossible_order_names_the_time_step(tmp_path):
    run = simulate(tmp_path, "ideal-2d", system__field="-1e6*cos(phi)^2", sampling__time=20,
                   ensemble__replicas=4)
    for command in ("summary", "profile", "error", "balance", "plan"):
        said = torsamp(command, run).stderr
        assert "warning: cos2_torque is" in said and "cannot be true" in said
        assert "time step" in said and "sample for longer" not in said


def test_a_study_whose_replicas_all_blew_up_says_so(tmp_path, rotors):
    torsamp("run", STUDIES / "dilute-rectangles.ini", "-o", tmp_path / "run", status=1,
            *keys(dynamics__time_step=0.5, sampling__interval=0.5, ensemble__replicas=2))
    assert "every replica has blown up" in torsamp("summary", tmp_path / "run", status=1).stderr
    done = torsamp("error", rotors, "--reference", tmp_path / "run", status=2)
    assert "every replica has blown up" in done.stderr


def test_the_start_of_a_sound_run_draws_no_warning(rectangles):
    assert "disagree" not in torsamp("profile", rectangles, "--bins", 100, "--time", 10).stderr


@pytest.mark.parametrize("command", ["profile", "error", "plan"])
def test_tables_have_the_same_bits_on_one_core(rectangles, command):
    alone = torsamp(command, rectangles, env={**os.environ, "SLURM_CPUS_PER_TASK": "1"})
    assert alone.stdout == torsamp(command, rectangles).stdout != ""


def test_a_sweep_gives_one_table(tmp_path):
    sweep = tmp_path / "sweep"
    for temperature, time in (2, 50), (0.5, 50), (10, 1):
        torsamp("run", STUDIES / "ideal-2d.ini", "-o", sweep / f"system.temperature={temperature}",
                *keys(system__temperature=temperature, sampling__time=time, sampling__bins=10,
                      ensemble__replicas=2))
    (sweep / "system.temperature=3").mkdir()
    done = torsamp("profile", sweep)
    found = columns(done.stdout)
    assert list(found)[:2] == ["system.temperature", "angle"]
    assert list(found["system.temperature"]) == [0.5] * 10 + [2] * 10 + [10] * 10
    for name, values in table("profile", sweep / "system.temperature=2").items():
        assert list(found[name][10:20]) == list(values)
    assert np.all(np.isnan(found["spectral"][20:]))
    assert "system.temperature=10: spectral is left out" in done.stderr
    assert "warning: system.temperature=3: this point is left out" in done.stderr
    for command in "summary", "error", "balance", "plan":
        assert set(table(command, sweep)["system.temperature"]) == {0.5, 2, 10}
    assert "temperature=10: --time:" in torsamp("error", sweep, "--time", 5, status=2).stderr
    assert "is a sweep" in torsamp("error", sweep, sweep, status=2).stderr


def test_the_papers_first_figure(rectangles):
    found = deltas(rectangles)
    times = found["torque"]["time"]
    at_100 = {name: rows["delta"][times == 100][0] for name, rows in found.items()}
    assert at_100["counting"] == pytest.approx(7.4e-3, rel=0.1)
    assert 9 < at_100["counting"] / at_100["torque"] < 22
    fitted = (times >= 20) & (times <= 500)
    for name in ("counting", "torque"):
        slope = np.polyfit(np.log(times[fitted]), np.log(found[name]["delta"][fitted]), 1)[0]
        assert slope == pytest.approx(-1, abs=0.4)
    best = np.min([found[name]["delta"] for name in ESTIMATORS[:3]], axis=0)
    assert np.count_nonzero(times <= 200) == 8
    assert np.all((found["spectral"]["delta"] < 1.1 * best)[times <= 200])

    sweep = deltas(rectangles, "--time", 100, "--bins", "all")
    fine = sweep["torque"]["bins"] >= 50
    assert sweep["torque"]["delta"][fine] == pytest.approx(at_100["torque"], rel=0.03)
    assert 10 <= sweep["counting"]["bins"][np.argmin(sweep["counting"]["delta_resolved"])] <= 500


def test_profiles_torques_and_plan_of_the_rectangles(rectangles):
    reference = columns((ROOT / "tests/reference/dilute-rectangles-profile.csv").read_text())
    found = table("profile", rectangles, "--bins", 50)
    for name in ESTIMATORS:
        error = np.hypot(found[name + "_se"], reference["f_se"])
        assert np.all(np.abs(found[name] - reference["f"]) < 4.5 * error)
    terms = table("balance", rectangles, "--bins", 10)
    assert terms["total"] == pytest.approx(
        terms["diffusive"] + terms["internal"] + terms["external"])
    assert np.all(np.abs(terms["total"]) < 4.5 * terms["total_se"])
    assert terms["external"][2] < -0.1 and terms["total_se"].max() < 0.02

    short = ["profile", rectangles, "--replica", 0, "--time", 1]
    fixed = table(*short, "--non-negative")
    assert fixed["torque"].min() >= 0 and fixed["torque"].mean() == pytest.approx(1 / np.pi)

    plan = table("plan", rectangles, "--target-error", 1e-6)
    assert list(plan["estimator"]) == ESTIMATORS
    assert plan["time"] == pytest.approx(plan["a"] / 1e-6)
    assert plan["a"][0] == pytest.approx(0.74, rel=0.1) and np.all(plan["core_hours"] > 0)
    assert "free rotors" in torsamp("error", rectangles, "--reference", "exact", status=2).stderr


def test_a_trace_shows_the_transient_that_discard_auto_removes(tmp_path):
    run = simulate(tmp_path, "ideal-3d", system__field="-4*cos(theta)^2", system__particles=500,
                   sampling__equilibration=0.5, sampling__time=50, ensemble__replicas=4)
    trace = table("trace", run)
    assert list(trace) == ["replica", "time", "energy", "instant_order"]
    assert set(trace["replica"]) == {0, 1, 2, 3}
    assert (trace["time"].min(), trace["time"].max()) == pytest.approx((-0.5, 50), abs=0.4)
    assert trace["instant_order"][trace["time"] < -0.3].max() < 0.2
    done = torsamp("summary", run, "--discard", "auto")
    assert "--discard auto leaves out the first" in done.stderr and "warning" not in done.stderr
    rows = summary(run, "--discard", "auto")
    assert 100 <= rows["sampling_time"][0] < 200
    late = trace["instant_order"][trace["time"] > 25].mean()
    assert rows["instant_order"][0] == pytest.approx(late, abs=0.015)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_an_ideal_gas_between_walls_follows_its_field(tmp_path, dimensions):
    run = simulate(tmp_path, f"ideal-{dimensions}d", **GAS_BETWEEN_WALLS[dimensions])
    done = torsamp("profile", run, "--joint", "80,10")
    assert "warning" not in done.stderr
    found = columns(done.stdout)
    truth = exact_gas_between_walls(dimensions)
    inside = truth > 0.01 * truth.mean()
    for name in "counting", "force_torque", "spectral":
        covered = np.abs(found[name] - truth) < 2 * found[name + "_se"]
        assert covered[inside].mean() > 0.8, name
        assert np.mean((found[name] - truth) ** 2) < 2e-3 * np.mean(truth ** 2)
    assert found["spectral"].min() == 0 == found["spectral"][truth < 1e-30].max()
    for options in ("--joint", "160,40"), ():
        exact, own = (table("error", run, "--time", 500, "--reference", reference, *options)
                      for reference in ("exact", "self"))
        assert len(exact["delta"]) == 3
        assert exact["delta"] == pytest.approx(own["delta"], rel=0.25)
    value, se = summary(run)["implied_temperature_force"]
    assert abs(value - 1) < 4.5 * se < 0.2


def test_a_nematic_that_orders_late_is_not_cured_by_a_short_discard(tmp_path):
    """The replicas begin isotropic, and each orders in its own time."""
    (tmp_path / "study.ini").write_text(
        "[system]\nmodel = gay-berne\nparticles = 216\nbox = 8.55 8.55 8.55\ntemperature = 1\n"
        "field = -0.3*uz^2\n[dynamics]\nmethod = md\ntime-step = 4e-3\nthermostat-time = 0.1\n"
        "[sampling]\nequilibration = 0\ntime = 200\ninterval = 0.02\nshortest = 0.1\n"
        "[ensemble]\nreplicas = 4\n")
    torsamp("run", tmp_path / "study.ini", "-o", tmp_path / "run")
    trace = table("trace", tmp_path / "run")
    start = trace["instant_order"][(trace["time"] > 2) & (trace["time"] < 5)]
    assert start.min() < 0.4 < np.median(trace["instant_order"][trace["time"] > 150])
    assert "drifts" in torsamp("summary", tmp_path / "run", "--discard", 2).stderr
    assert summary(tmp_path / "run", "--discard", "auto")["sampling_time"][0] <= 4 * 190
