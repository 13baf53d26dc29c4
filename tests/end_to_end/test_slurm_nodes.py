"""Tasks on several nodes that are joined by slow links, and nodes that die or stall."""

import pytest

from campaign import contents, ranks_at_work, rectangles, status, wait_for
from harness import torsamp
from local_cluster import MPIRUN, NODES, local_cluster


@pytest.fixture(scope="module")
def slurm():
    with local_cluster() as cluster:
        cluster.env.update(OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,tcp")
        for node in NODES:
            cluster.do("slow", node, "10+5")
        yield cluster


@pytest.mark.parametrize("options", [["--group-size=2"], [MPIRUN]], ids=["srun", "mpirun"])
def test_a_task_that_spans_nodes_equals_a_local_run(slurm, tmp_path, options):
    job, _ = slurm.submit(rectangles(), "-o", tmp_path / "run", "--tasks=1", "--ranks=3", *options,
                          "--", "--nodes=3")
    torsamp(*rectangles(), "-o", tmp_path / "local")
    slurm.drain()
    assert " NodeList=node[1-3]" in slurm.ask("scontrol", "show", "job", job)
    assert "on 3 ranks" in next(tmp_path.glob("run/slurm/*/task-0.log")).read_text()
    assert contents(tmp_path / "run" / "result.h5") == contents(tmp_path / "local")


def test_a_campaign_survives_a_dead_node_and_a_stalled_one(slurm, tmp_path):
    """The study has no end, so that no task can finish before it is hit. It is then cut to size."""
    run = tmp_path / "run"
    slow = dict(ensemble__replicas=2, sampling__equilibration=0, sampling__interval=1,
                dynamics__time_step=1e-4)

    def running_on():
        table = status(run)
        return {task.rpartition(" on ")[2] for task, state, saved in
                zip(table["task"], table["state"], table["sampling_time"])
                if state == "running" and saved > 0}

    job, _ = slurm.submit(rectangles(**slow, sampling__time=1e9), "-o", run, "--tasks=2",
                          "--checkpoint-every=0.2", "--", "--exclusive")
    wait_for(lambda: running_on() == {"node1", "node2"})
    slurm.do("kill", "node1")
    slurm.do("freeze", "node2")
    (stalled,) = ranks_at_work(run)
    slurm.give_up_on("node1", run)
    slurm.give_up_on("node2", run)
    slurm.do("boot", "node1")
    slurm.take_back("node1")

    # SLURM requeues both tasks. The stalled one wakes to find its replica in other hands.
    wait_for(lambda: running_on() == {"node1", "node3"})
    slurm.do("thaw", "node2")
    wait_for(lambda: stalled not in ranks_at_work(run))
    slurm.ask("scancel", job)
    slurm.take_back("node2")
    slurm.drain()

    study = rectangles(**slow, sampling__time=int(status(run)["sampling_time"].max()) + 1)
    slurm.submit(study, "-o", run, "--tasks=1", "--ranks=2", "--", "--nodes=2")
    torsamp(*study, "-o", tmp_path / "unbroken")
    slurm.drain()
    assert contents(run / "result.h5") == contents(tmp_path / "unbroken")
