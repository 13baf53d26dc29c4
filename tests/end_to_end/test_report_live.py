"""`report --watch`, seen in a browser that is left open on the page."""

import json
import os
import re
import signal
import subprocess
import time
from contextlib import contextmanager

import pytest

from drawn import Page, chromium, simulate
from harness import STUDIES, columns, command, keys, table, torsamp

STUDY = ["run", STUDIES / "ideal-2d.ini", *keys(sampling__bins=20, sampling__equilibration=10)]


@contextmanager
def started(words, **options):
    process = subprocess.Popen(words, stdin=subprocess.DEVNULL, start_new_session=True, **options)
    try:
        yield process
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@contextmanager
def browser(address, folder):
    """Gives a function that evaluates JavaScript in the page. It speaks the DevTools protocol."""
    (their_input, to_browser), (from_browser, their_output) = os.pipe(), os.pipe()
    with started(["bash", "-c", f'exec "$@" 3<&{their_input} 4>&{their_output}', "bash",
                  *chromium(folder), "--remote-debugging-pipe", "about:blank"],
                 pass_fds=(their_input, their_output), stderr=subprocess.DEVNULL), \
            open(to_browser, "wb", 0) as requests, open(from_browser, "rb") as replies:
        os.close(their_input)
        os.close(their_output)

        def call(method, session=None, **params):
            requests.write(json.dumps({"id": 1, "method": method, "params": params,
                                       **({"sessionId": session} if session else {})}).encode()
                           + b"\0")
            while True:
                reply = json.loads(b"".join(iter(lambda: replies.read(1) or b"\0", b"\0")))
                if "id" in reply:
                    return reply.get("result", {})

        target = call("Target.createTarget", url=address)["targetId"]
        session = call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        yield lambda code: call("Runtime.evaluate", session, expression=code,
                                returnByValue=True).get("result", {}).get("value")


def shown(evaluate, pattern):
    """Waits until the page's text matches."""
    for _ in range(1200):
        if found := re.search(pattern, evaluate("document.body.innerText") or "", re.S):
            return found
        time.sleep(0.25)
    pytest.fail(f"the page never showed {pattern}: {evaluate('document.body.innerText')}")


def unstarted(run):
    torsamp(*STUDY, "-o", run, *keys(sampling__time=200, ensemble__replicas=24),
            "--max-wall-time", 1e-9, status=75)
    return run


def test_the_page_follows_a_study_from_its_start_to_its_end(tmp_path):
    run, output = unstarted(tmp_path / "run"), tmp_path / "report"
    with started(command("report", run, "-o", output, "--watch"), stdout=subprocess.PIPE) as watch:
        assert watch.stdout.readline() == os.fsencode(output / "index.html") + b"\n"
        with browser((output / "index.html").as_uri(), tmp_path) as evaluate:
            shown(evaluate, "Waiting for samples.*0 of 24 replicas done. Nothing is running")

            torsamp(*STUDY, "-o", run, *keys(sampling__time=200, ensemble__replicas=4))
            shown(evaluate, "4 of 24 replicas done.*Δ = .*4 replicas sampled 800 τ.*not complete")
            assert evaluate("document.querySelector('progress').value") == 0.1667

            torsamp(*STUDY, "-o", run, *keys(sampling__time=200, ensemble__replicas=24))
            shown(evaluate, "The study is over.*it was .* at the first look.*24 replicas sampled")
            assert evaluate("document.querySelector('meta[http-equiv]') === null")
            assert evaluate("document.images[0].alt") == "Error so far"
        assert watch.wait(60) == 0

    errors = columns((output / "progress.csv").read_text())
    # A look may also have fallen within either run.
    after_four = errors["delta"][errors["time"] == 800]
    assert errors["time"][-1] == 4800 and errors["delta"][-1] < after_four[0]
    assert f"Δ = {errors['delta'][-1]:.2e}" in torsamp("status", run).stderr
    drawn = columns((output / "profiles.csv").read_text())
    assert drawn["torque"][-20:].tolist() == table("profile", run)["torque"].tolist()


def test_a_watch_waits_for_the_points_of_a_sweep_that_have_not_begun(tmp_path):
    sweep, page = tmp_path / "sweep", tmp_path / "report" / "index.html"
    points = {value: sweep / f"system.temperature={value}" for value in (1, 2)}
    for point in points.values():
        point.mkdir(parents=True)
    with started(command("report", sweep, "-o", page.parent, "--watch"),
                 stdout=subprocess.PIPE) as watch:
        watch.stdout.readline()
        assert "2 points of the sweep yet to begin" in Page(page.read_text()).text["live"]
        simulate("ideal-2d", points[1], system__temperature=1)
        shown(lambda _: page.read_text(),
              "4 of 4 replicas done.*1 point of the sweep yet.*=2 is left out, since it has not")
        simulate("ideal-2d", points[2], system__temperature=2)
        assert watch.wait(120) == 0
    text = Page(page.read_text()).text
    assert "The study is over" in text["live"] and "The 2 points differ" in text["verdict"]
    assert "has not begun" not in text["verdict"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_watch_that_is_ended_leaves_a_page_that_says_so(tmp_path, number):
    output = tmp_path / "report"
    with started(command("report", unstarted(tmp_path / "run"), "-o", output, "--watch"),
                 stdout=subprocess.PIPE, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
                 ) as watch:
        watch.stdout.readline()
        assert 'http-equiv="refresh"' in (output / "index.html").read_text()
        watch.send_signal(number)
        assert watch.wait(60) == 128 + number
    html = (output / "index.html").read_text()
    assert "no longer kept current" in Page(html).text["live"] and "http-equiv" not in html
    assert os.listdir(output) == ["index.html"]


def test_bad_input_ends_a_watch_at_once(tmp_path):
    run = simulate("ideal-2d", tmp_path / "run")
    for words, cause in (([tmp_path / "absent"], "no such file"), ([run, "--bins=7"], "7")):
        assert cause in torsamp("report", *words, "-o", tmp_path / "report", "--watch",
                                status=2).stderr
    assert not (tmp_path / "report").exists()
