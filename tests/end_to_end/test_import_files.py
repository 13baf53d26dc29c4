"""Several files: which belong together, which are copies, and how ranks share them."""

import gzip
import signal
import subprocess
import time

import h5py
import numpy as np
from harness import command, summary, torsamp
from trajectories import Imported, dump_frame, random_bodies, refusal, turned

Q, T = random_bodies(4, 12, 20)
U = turned(Q, [0, 0, 1])
IDS = np.arange(1, 21)


def write(folder, name, frames, atoms=slice(None), steps=None, ids=True):
    steps = [50 * k for k in frames] if steps is None else steps
    text = "".join(dump_frame(step, f"{'id' if ids else 'mol'} mux muy muz tqx tqy tqz",
                              IDS[atoms], U[k, atoms], T[k, atoms])
                   for k, step in zip(frames, steps))
    (folder / name).write_bytes(gzip.compress(text.encode()) if ".gz" in name else text.encode())
    return name


def one_run(folder, names, *options):
    found = Imported(folder, *sorted(names), *options).holds(U, T, polar=True)
    assert (found.samples, found.attributes["interval"]) == ([12], 50)
    return found.said


PIECES = [slice(0, 3), slice(3, 3), slice(3, 20)]


def test_a_file_for_each_step(tmp_path):
    names = [write(tmp_path, f"run7.{50 * k}.dump" + ".gz" * (k % 2), [k]) for k in range(12)]
    (tmp_path / "run7.600.dump").write_text("ITEM: TIMES")
    assert "cut short" in one_run(tmp_path, [*names, "run7.600.dump"])
    other = [write(tmp_path, f"run8.{50 * k}.dump", [5 - k], steps=[50 * k]) for k in range(3)]
    assert Imported(tmp_path, *names, *other).samples == [3, 12]


def test_a_file_for_each_processor(tmp_path):
    names = [write(tmp_path, f"a.{p}", range(12), PIECES[p]) for p in range(3)]
    assert "spread over 3 files" in one_run(tmp_path, names)
    for form in ("b.{0}.{1}", "c.{1:08}.{0}"):
        one_run(tmp_path, [write(tmp_path, form.format(p, 50 * k), [k], PIECES[p])
                           for p in range(3) for k in range(12)])
    write(tmp_path, "a.2", range(11), PIECES[2])
    assert "a.2 ends before" in Imported(tmp_path, "a.0", "a.2").said
    write(tmp_path, "a.2", [0, 2], PIECES[2])
    assert "a.2 is at step 100" in refusal(tmp_path, "a.0", "a.2")


def test_processors_without_ids_need_a_word(tmp_path):
    names = [write(tmp_path, f"a.{p}", range(12), PIECES[2 * p], ids=False) for p in range(2)]
    assert "--join processors" in refusal(tmp_path, *names)
    one_run(tmp_path, names, "--join=processors")
    assert Imported(tmp_path, *names, "--join=none").samples == [12, 12]


def test_restarts_need_a_word(tmp_path):
    parts = {"part9": range(5), "part10": range(4, 9), "part11": range(7, 12)}
    names = [write(tmp_path, name, frames) for name, frames in parts.items()]
    assert "--join time" in refusal(tmp_path, *names)
    assert "3 repeated frames" in one_run(tmp_path, names, "--join=time")
    assert Imported(tmp_path, *names, "--join=none").samples == [5, 5, 5]
    assert "--join time" in Imported(tmp_path, "part9", write(tmp_path, "later", [7, 8])).said
    assert "same step" in refusal(tmp_path, *names, "later", "--join=time")
    one_run(tmp_path, [write(tmp_path, f"{name}.{p}", frames, PIECES[p])
                       for name, frames in parts.items() for p in range(3)], "--join=time")


def test_copies_count_once_and_runs_from_one_start_twice(tmp_path):
    write(tmp_path, "short", range(4))
    write(tmp_path, "long.gz", range(8))
    write(tmp_path, "branch", [0, 9, 10], steps=[0, 50, 100])
    found = Imported(tmp_path, "short", "long.gz", "branch", "./branch")
    assert found.samples == [3, 8] and "short begins with the same frames as long.gz" in found.said
    results = [Imported(tmp_path, name, name=name + ".h5").path
               for name in ("short", "long.gz", "branch")]
    torsamp("merge", *results, found.path, "-o", tmp_path / "all.h5")
    merged = summary(tmp_path / "all.h5")
    assert (merged["replicas"][0], merged["sampling_time"][0]) == (2, 11 * 50)

    tilted = Imported(tmp_path, "branch", "--axis=1,0,0").path
    assert "axis" in torsamp("merge", results[0], tilted, "-o", tmp_path / "no.h5", status=2).stderr


def test_unlike_trajectories(tmp_path):
    names = [write(tmp_path, "a", range(3)), write(tmp_path, "b", [5, 6], steps=[0, 7])]
    found = Imported(tmp_path, *names)
    assert found.attributes["interval"] == 1 and "spacings differ" in found.said
    (tmp_path / "c").write_text(dump_frame(0, "mux muy muz", U[0]))
    assert "torques (total against none)" in refusal(tmp_path, "a", "c")
    assert Imported(tmp_path, "a", "c", "--torque=none").samples == [1, 3]


def stored(path):
    found = {}

    def keep(name, node):
        found[name] = dict(node.attrs), hasattr(node, "shape") and repr(np.array(node[()]).tolist())

    with h5py.File(path) as file:
        file.visititems(keep)
    return found


def test_ranks_change_nothing(tmp_path):
    names = [write(tmp_path, f'run "{k}"', range(k, 12), steps=range(12)) for k in range(4)]
    alone = Imported(tmp_path, *names, "--degree=3")
    expected = stored(alone.path)
    for ranks in (2, 5):
        shared = Imported(tmp_path, *names, "--degree=3", ranks=ranks)
        assert stored(shared.path) == expected and alone.said in shared.said
    with open(tmp_path / names[2], "a") as file:
        file.write("ITEM: BONDS\n")
    assert 'run "2":291' in refusal(tmp_path, *names, ranks=3)


def test_an_interruption_leaves_nothing(tmp_path):
    frame = dump_frame(0, "mux muy muz", np.tile(U[0], (500, 1)), digits=3).split("\n", 2)[2]
    body = gzip.compress(frame.encode())
    (tmp_path / "long.gz").write_bytes(b"".join(
        gzip.compress(f"ITEM: TIMESTEP\n{step}\n".encode()) + body for step in range(5000)))
    with subprocess.Popen(command("import", "long.gz", "-o", "x.h5", "--temperature=1"),
                          cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while len(list(tmp_path.iterdir())) == 1 and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(signal.SIGINT)
        assert "interrupted" in process.stderr.read() and process.wait() == 1
    assert [path.name for path in tmp_path.iterdir()] == ["long.gz"]
