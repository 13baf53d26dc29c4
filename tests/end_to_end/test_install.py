"""An installed tree and the Debian package work away from the sources."""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import BUILD, ROOT, STUDIES, TORSAMP, UNSANITIZED, run


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def commands(prefix):
    return re.findall(r"^  ([a-z]+)  ", run(prefix / "bin" / "torsamp", "--help"), re.MULTILINE)


def test_a_moved_tree_runs_a_study_and_its_report(prefix, tmp_path):
    clean = {name: value for name, value in os.environ.items() if not name.startswith("TORSAMP")}
    here = dict(cwd=tmp_path, env=clean)
    study = prefix / "share" / "torsamp" / "studies" / "ideal-2d.ini"
    run(prefix / "bin" / "torsamp", "run", study, "-o", "run", "--sampling.time=20", **here)
    run(prefix / "bin" / "torsamp", "report", "run", "-o", "report", **here)
    assert list((tmp_path / "report").glob("*.html"))
    script = run(prefix / "bin" / "torsamp-submit", study, "-o", "run", "--tasks=2", "--print",
                 **here)
    assert "/moved here/bin/torsamp' run" in script
    clean["PYTHONPATH"] = str(prefix / "lib" / "python3" / "dist-packages")
    code = "import torsamp; torsamp.load('run'); print(torsamp.__file__)"
    assert "moved here" in run(sys.executable, "-c", code, **here)


def test_only_the_public_headers_are_installed(prefix):
    def headers(folder):
        return {path.relative_to(folder) for path in folder.rglob("*.*")}

    assert Path("torsamp/sampler.hpp") in headers(prefix / "include")
    assert headers(prefix / "include") == headers(ROOT / "lib" / "api" / "include")


def test_every_command_has_an_example_and_a_place_in_the_man_page(prefix):
    page = (prefix / "share" / "man" / "man1" / "torsamp.1").read_text()
    assert {"run", "status", "merge", "profile", "import", "report"} <= set(commands(prefix))
    for name in commands(prefix):
        example = run(prefix / "bin" / "torsamp", name, "--help").partition("Example:")[2]
        assert f"torsamp {name}" in example
        assert f".SS torsamp {name}\n" in page


@pytest.mark.parametrize("typed, offered", [
    ("torsamp pro", "profile"), ("torsamp run --dry", "--dry-run"),
    ("torsamp run --sampling.eq", "--sampling.equilibration"), ("torsamp-submit --va", "--vary"),
    ("torsamp-submit --dynamics.ti", "--dynamics.time-step")])
def test_completion(prefix, typed, offered):
    script = '''PATH=$1/bin:$PATH; . "$1/share/bash-completion/completions/torsamp"
                COMP_WORDS=($2); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                _torsamp "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}"; echo "${COMPREPLY[@]}"'''
    assert run("bash", "-c", script, "bash", prefix, typed).strip() == offered


def test_the_debian_package(tmp_path):
    run(*UNSANITIZED, "cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("torsamp_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    for name in "libhdf5", "libboost-mpi", "libmuparser", "openmpi-bin", "python3-matplotlib":
        assert name in depends
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert run(tmp_path / "root" / "usr" / "bin" / "torsamp", "--version").startswith("torsamp ")
    assert (tmp_path / "root/usr/lib/python3/dist-packages/torsamp/__init__.py").exists()


@pytest.mark.parametrize("status", [0, 1])
def test_quickstart_shows_the_log_only_on_failure(tmp_path, status):
    """Scripts stand in for the set-up, the launcher and the program."""
    chatter = "echo Installing g++; echo Unpacking >&2; echo Building in x; echo '[ 50%] Compiling'"
    for name, body in [("jobs/setup", f"{chatter}; exit {status}"), ("jobs/mpirun", ":"),
                       ("build/bin/torsamp", "echo result")]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    done = subprocess.run([shutil.copy(ROOT / "jobs" / "quickstart", tmp_path / "jobs")], text=True,
                          capture_output=True, env={"PATH": f"{tmp_path}/jobs:{os.defpath}"})
    log = (tmp_path / "build" / "setup.log").read_text()
    assert done.returncode == status and "Unpacking\n" in log and "Compiling\n" in log
    if status:
        assert log in done.stderr and not done.stdout
    else:
        assert done.stderr.count("\n") == 2 and "result" in done.stdout


@pytest.mark.skipif(platform.machine() != "x86_64", reason="elsewhere the baseline has vectors")
def test_the_scalar_kernels_are_there_with_any_version_of_highway():
    assert "on scalar" in run(TORSAMP, "run", STUDIES / "ideal-2d.ini", "--sampling.time=1",
                              "--dry-run", env={**os.environ, "TORSAMP_SIMD": "scalar"})
