"""Checkpoints and Dask. Each gives the results of the serial run exactly."""

import os
import signal
import socket
from functools import partial

import pandas as pd
import pytest

import seal_des
from seal_des import cluster


@pytest.fixture(scope="module")
def scenario():
    choices = {"mse.use_cases": ["D", "G"], "mse.use_rules": ["pbr"], "mse.block_size": 2}
    return seal_des.load("leaper-2006", choices, replicates=9)


@pytest.fixture(scope="module")
def serial(scenario):
    return seal_des.mse(scenario, workers=1)


def assert_same(one, other):
    for name in ("depletion", "performance", "nmax", "trajectory", "catch", "risk", "levels"):
        pd.testing.assert_frame_equal(getattr(one, name), getattr(other, name), check_exact=True)


def stop_after_four(done, total):
    if done == 4:
        raise KeyboardInterrupt


def local_cluster(**options):
    distributed = pytest.importorskip("distributed")
    return distributed.LocalCluster(
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        threads_per_worker=1,
        **options,
    )


def test_an_interrupted_run_resumes_and_redoes_a_damaged_block(scenario, serial, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        seal_des.mse(scenario, workers=1, checkpoint=tmp_path, progress=stop_after_four)
    damaged = min(tmp_path.iterdir())
    damaged.write_bytes(damaged.read_bytes()[:500])
    (tmp_path / "notes.txt").write_text("mine")
    resumed = seal_des.mse(scenario, workers=1, checkpoint=tmp_path)
    assert resumed.resumed == 3
    assert_same(resumed, serial)
    resumed.checkpoint.clear()
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


def test_blocks_of_other_settings_or_another_rule_are_not_resumed(scenario, tmp_path):
    def resumed(quota, **changes):
        small = scenario.set({"mse.use_cases": ["D"], "mse.use_rules": []}, replicates=2, **changes)
        own = {"mine": lambda estimate: quota}
        return seal_des.mse(small, own_rules=own, checkpoint=tmp_path).resumed

    assert [resumed(1e5), resumed(1e5, seed=2), resumed(2e5), resumed(1e5)] == [0, 0, 0, 1]


@pytest.mark.slow
def test_a_cluster_gives_the_same_results_though_a_worker_is_killed(scenario, serial):
    with local_cluster(n_workers=2) as workers:
        victim, killed = workers.workers[0].pid, []

        def kill_midway(done, total):
            if done == 2:
                os.kill(victim, signal.SIGKILL)
                killed.append(victim)

        evaluation = seal_des.mse(
            scenario, scheduler=workers.scheduler_address, progress=kill_midway
        )
    assert killed
    assert_same(evaluation, serial)


def test_a_cluster_without_workers_is_an_error(scenario, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_FOR_A_WORKER", 0.2)
    with local_cluster(n_workers=0) as empty, pytest.raises(seal_des.InputError, match="no work"):
        seal_des.mse(scenario, scheduler=empty.scheduler_address)


@pytest.mark.parametrize("listening", [False, True])
def test_an_unreachable_scheduler_gets_one_message(cli, monkeypatch, listening):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        if listening:
            held.listen()
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        status, _, errors = cli("mse", "--case", "A", "--scheduler", address)
    assert status == 2
    assert errors.startswith(f"Error: --scheduler {address}: no Dask scheduler answers")


@pytest.mark.slow
def test_an_integrated_truth_gives_the_same_results_on_a_cluster():
    choices = {"mse.use_cases": ["earlier_ice"], "mse.use_rules": ["tiers_k", "trend"]}
    scenario = seal_des.load("nwa-strategy", choices, replicates=3).set(
        {"mse.years": 7, "mse.block_size": 2}
    )
    with local_cluster(n_workers=1) as workers:
        evaluation = seal_des.mse(scenario, scheduler=workers.scheduler_address)
    assert_same(evaluation, seal_des.mse(scenario, workers=1))


@pytest.mark.slow
def test_every_kind_of_work_gives_the_same_results_on_a_cluster():
    history = seal_des.load(calendar="annual", replicates=4)
    lett = seal_des.load("lett-1978", {"yields.points": 5}, engine="matrix", replicates=3)
    calls = {
        "trajectory": partial(seal_des.run, history),
        "ledger": partial(seal_des.project, history, {"ice.survival": 0.5}, to=2010),
        "reference_points": partial(seal_des.advise, history.set(engine="matrix"), plans={"a": 0}),
        "curves": partial(seal_des.yield_curves, lett, feedbacks=["set-1"]),
        "table": partial(seal_des.sweep, history, {"ice.survival": [0.5, 0.7]}, plan=0),
    }
    with local_cluster(n_workers=1) as workers:
        for table, call in calls.items():
            before = workers.scheduler.n_tasks
            there, here = call(scheduler=workers.scheduler_address), call(workers=1)
            assert workers.scheduler.n_tasks > before, table
            pd.testing.assert_frame_equal(
                getattr(there, table), getattr(here, table), check_exact=True
            )
