"""Builds torsamp for pip (PEP 517), with CMake and the standard library alone.

The wheel holds what `cmake --install` installs. The package goes where Python looks for it, and the
program, the library and the rest go under the environment's prefix. The setting build-dir names a
build to go on with, in place of a temporary one.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Optional

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = Path("lib/python3/dist-packages")  # under the prefix that CMake installs to
SOURCES = ("CMakeLists.txt", "README.md", "pyproject.toml", "analysis", "apps", "cmake", "docs",
           "jobs", "lib", "tests")

Settings = Optional[dict[str, str]]


def _project(field: str) -> str:
    found = re.search(rf'project\(.*?{field} ("[^"]*"|\S+)',
                      (ROOT / "CMakeLists.txt").read_text("utf-8"), re.DOTALL)
    assert found
    return found[1].strip('"')


NAME = f"torsamp-{_project('VERSION')}"
TAG = "py3-none-" + re.sub("[-.]", "_", sysconfig.get_platform())  # ctypes suits every Python
METADATA = f"""Metadata-Version: 2.1
Name: torsamp
Version: {_project('VERSION')}
Summary: {_project('DESCRIPTION')}
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Requires-Dist: matplotlib>=3.6
Provides-Extra: molecules
Requires-Dist: MDAnalysis>=2.4; extra == "molecules"
Description-Content-Type: text/markdown

{(ROOT / 'README.md').read_text('utf-8')}"""


def _cmake(*words: object) -> None:
    if not shutil.which("cmake"):
        raise SystemExit("torsamp is built with CMake, which was not found; see docs/install.md")
    if subprocess.run(["cmake", *map(str, words)], check=False).returncode != 0:
        raise SystemExit("torsamp could not be built. On Debian, jobs/setup installs what it "
                         "needs; docs/install.md lists that for other systems.")


def _install(build: Path, prefix: Path) -> None:
    if not (build / "CMakeCache.txt").exists():
        _cmake("-S", ROOT, "-B", build, "-DBUILD_TESTING=OFF", "-DCMAKE_INSTALL_LIBDIR=lib")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or len(os.sched_getaffinity(0))
    _cmake("--build", build, "--parallel", jobs, "--target", "torsamp", "torsamp_api")
    _cmake("--install", build, "--strip", "--prefix", prefix)


def _members(prefix: Path) -> Iterator[tuple[str, bytes, int]]:
    """The name in the wheel, the contents and the mode of each file. Links become copies."""
    for path in sorted(filter(Path.is_file, prefix.rglob("*"))):
        name = path.relative_to(prefix)
        if name.is_relative_to(PACKAGES):
            place = str(name.relative_to(PACKAGES))
        elif name.parent == Path("bin"):
            place = f"{NAME}.data/scripts/{name.name}"
        else:
            place = f"{NAME}.data/data/{name}"
        yield place, path.read_bytes(), path.stat().st_mode
    wheel = f"Wheel-Version: 1.0\nGenerator: torsamp\nRoot-Is-Purelib: false\nTag: {TAG}\n"
    yield f"{NAME}.dist-info/METADATA", METADATA.encode(), 0o100644
    yield f"{NAME}.dist-info/WHEEL", wheel.encode(), 0o100644


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: Settings = None) -> str:
    """With this, pip learns of a missing dependency before the long build."""
    folder = Path(metadata_directory, f"{NAME}.dist-info")
    folder.mkdir(exist_ok=True)
    (folder / "METADATA").write_text(METADATA, "utf-8")
    return folder.name


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: str | None = None) -> str:
    path, record = Path(wheel_directory, f"{NAME}-{TAG}.whl"), f"{NAME}.dist-info/RECORD"
    with tempfile.TemporaryDirectory() as scratch:
        prefix = Path(scratch, "prefix")
        _install(Path((config_settings or {}).get("build-dir", f"{scratch}/build")), prefix)
        with zipfile.ZipFile(path, "w") as wheel:
            lines = []
            for name, contents, mode in _members(prefix):
                member = zipfile.ZipInfo(name)
                member.external_attr = mode << 16
                wheel.writestr(member, contents, zipfile.ZIP_DEFLATED, 1)
                digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=")
                lines.append(f"{name},sha256={digest.decode()},{len(contents)}\n")
            wheel.writestr(record, "".join(lines) + f"{record},,\n")
    return path.name


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    path = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(path, "w:gz") as archive, tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "PKG-INFO").write_text(METADATA, "utf-8")
        for source in (Path(scratch, "PKG-INFO"), *(ROOT / name for name in SOURCES)):
            archive.add(source, f"{NAME}/{source.name}",
                        filter=lambda member: None if "__pycache__" in member.name else member)
    return path.name
