"""`pip install` into a new virtual environment. It goes on with the tests' own build."""

import os
import sys

from harness import BUILD, ROOT, run

SCRIPT = """
import sys, numpy, torsamp
sampler = torsamp.Sampler(1)
sampler.add_frame(numpy.eye(3))
assert sampler.result().time == 1 and torsamp.load("run").replicas == 2
library, = {line.split()[-1] for line in open("/proc/self/maps") if "libtorsamp" in line}
assert library.startswith(sys.prefix) and torsamp.__file__.startswith(sys.prefix), library
"""


def test_pip_gives_the_package_the_library_and_the_program(tmp_path):
    clean = {name: value for name, value in os.environ.items()
             if not name.startswith(("TORSAMP", "PYTHON"))}
    here = dict(cwd=tmp_path, env={**clean, "PYTHONDONTWRITEBYTECODE": "1"})
    venv = tmp_path / "venv"
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", venv)
    pip = [venv / "bin" / "python", "-m", "pip", "--disable-pip-version-check", "--no-cache-dir"]
    run(*pip, "install", "--no-index", "--no-compile", f"--config-settings=build-dir={BUILD}", ROOT,
        **here)

    program = venv / "bin" / "torsamp"
    run(program, "run", venv / "share" / "torsamp" / "studies" / "ideal-2d.ini", "-o", "run",
        "--sampling.time=2", "--sampling.bins=10", "--ensemble.replicas=2", **here)
    run(venv / "bin" / "python", "-c", SCRIPT, **here)
    style, = venv.glob("lib/*/site-packages/torsamp/report/page.css")
    style.write_text("/* the installed package */")
    run(program, "report", "run", "-o", "report", **here)
    assert style.read_text() in (tmp_path / "report" / "index.html").read_text()

    run(*pip, "uninstall", "--yes", "torsamp", **here)
    assert not [path for path in venv.rglob("*torsamp*") if path.is_file()]
