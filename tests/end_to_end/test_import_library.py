"""The docs' example, built against an installed library that has been moved."""

import os
import re

import numpy as np
import pytest
from harness import BUILD, ROOT, columns, run, summary, table, torsamp


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    run("cmake", "--install", BUILD / "lib" / "api", "--prefix", folder / "first")
    (folder / "first").rename(folder / "moved prefix")
    # The same compiler and flags, so that a library built with sanitizers can be linked.
    cache = dict(re.findall(r"(?m)^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text()))
    tools = {"CXX": cache["CMAKE_CXX_COMPILER"], "CXXFLAGS": cache["CMAKE_CXX_FLAGS"]}
    run("cmake", "-S", ROOT / "docs" / "examples" / "rotors", "-B", folder / "build",
        "-G", cache["CMAKE_GENERATOR"], f"-DCMAKE_PREFIX_PATH={folder / 'moved prefix'}",
        "-DCMAKE_CXX_STANDARD=14", env=os.environ | tools)
    run("cmake", "--build", folder / "build")
    return folder


def test_the_example_samples_boltzmann_and_the_commands_open_its_files(folder):
    printed = columns(run(folder / "build" / "rotors", 1, folder / "1.h5"))
    weights = np.exp(np.cos(2 * np.pi * (np.arange(2000) + 0.5) / 2000) / 0.8)
    exact = weights.reshape(20, 100).mean(axis=1) / weights.mean() / np.pi
    assert np.all(np.abs(printed["torque"] - exact) < 4.5 * printed["torque_se"])
    assert printed["torque_se"].max() < 0.003
    opened = table("profile", folder / "1.h5", "--bins=20")
    for name, values in printed.items():
        np.testing.assert_allclose(opened[name], values, rtol=1e-8)

    for seed, name in ((2, "2.h5"), (1, "again.h5")):
        run(folder / "build" / "rotors", seed, folder / name)
    torsamp("merge", "1.h5", "2.h5", "again.h5", "-o", "all.h5", cwd=folder)
    merged = summary(folder / "all.h5")
    assert (merged["replicas"][0], merged["sampling_time"][0]) == (2, 20000)
    assert merged["implied_temperature"][0] == pytest.approx(0.8, abs=0.02)


def test_the_library_needs_and_shows_little(folder):
    library = next((folder / "moved prefix").rglob("libtorsamp.so.1"))
    assert not re.search(r"lib(mpi|boost)", run("ldd", library))
    ours = [line for line in run("nm", "-DC", "--defined-only", library).splitlines()
            if "torsamp" in line]
    assert all(re.search(r" (torsamp::Sampler::[~\w=]+(\[abi:cxx11])?\(|torsamp_\w+$)", line)
               for line in ours), ours
    # Programs that were built against the first release need these.
    released = ["Sampler(torsamp::Sampler::Options const&)", "Sampler(torsamp::Sampler&&)",
                "operator=(torsamp::Sampler&&)", "~Sampler()", "add(double, double)",
                "add(std::array<double, 3ul> const&, std::array<double, 3ul> const&)",
                "end_frame()", "profile(int) const", "save(std::__cxx11::basic_string<char, "
                "std::char_traits<char>, std::allocator<char> > const&, bool) const"]
    assert set(released) <= {line.partition(" torsamp::Sampler::")[2] for line in ours}


def test_the_manuals_c_example_gives_the_commands_table(folder):
    example = re.search(r"```c\n(.*?)```", (ROOT / "docs" / "library.md").read_text(), re.S)
    (folder / "example.c").write_text(example[1])
    library = next((folder / "moved prefix").rglob("libtorsamp.so"))
    flags = re.search(r"(?m)^CMAKE_CXX_FLAGS:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text())
    run("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", *flags[1].split(),
        folder / "example.c", "-I", folder / "moved prefix" / "include", library,
        f"-Wl,-rpath,{library.parent}", "-o", folder / "example")
    printed = run(folder / "example", cwd=folder).split()
    assert list(map(float, printed)) == pytest.approx(
        table("profile", folder / "run.h5", "--bins=10")["counting"], rel=1e-5)
