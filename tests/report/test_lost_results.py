"""Nothing that the user made or gave is lost, and a fault of the machine gets one message.

Every process that is signalled here was started by the test itself.
"""

import errno
import gc
import io
import os
import stat
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from filelock import FileLock

import seal_des
from seal_des.blocks import work_through
from seal_des.cli.shared import Request
from seal_des.inputs.cells.text import read_bytes
from seal_des.report.content import Report
from seal_des.report.folder import MANIFEST, check_folder, write_folder

QUICK = ("--engine", "matrix", "--deterministic")
OLD, NEW = {"a.csv": b"1", "b.csv": b"1"}, {"a.csv": b"2", "c.csv": b"2"}
posix = pytest.mark.skipif(os.name != "posix", reason="It needs POSIX processes and permissions.")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != MANIFEST}


def deliver(folder, work=lambda: None):
    def outcome(_):
        work()
        return Report(title="A run", scenario=None, findings=["Found."])

    Request("run", "", {}, folder, 1).deliver(outcome)


def test_a_file_that_was_read_is_neither_removed_nor_replaced(tmp_path):
    write_folder(tmp_path, OLD)
    read_bytes(tmp_path / "b.csv")
    with pytest.raises(seal_des.InputError, match=r"b\.csv: this file was read as an input"):
        write_folder(tmp_path, {"b.csv": b"2"})
    write_folder(tmp_path, NEW)
    assert contents(tmp_path) == NEW | {"b.csv": b"1"}


def test_scenarios_with_a_point_in_their_names_get_their_own_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ice.high").mkdir()
    sources = ("ice-0.7", "ice-0.9/scenario.toml", "ice-0.8.toml", "ice.high", "nwa-2005")
    names = [Request("run", source, {}, None, 1).folder.name for source in sources]
    assert names == ["ice-0.7-run", "ice-0.9-run", "ice-0.8-run", "ice.high-run", "nwa-2005-run"]


@pytest.mark.parametrize("name", ["herds.csv", "ledger.csv"])
def test_a_file_in_the_way_is_found_before_the_work(tmp_path, name):
    main = ("trajectory.csv", "parameters.csv", "numbers_at_age.csv", "ledger.csv")
    if name == "herds.csv":
        write_folder(tmp_path, dict.fromkeys([*main, name, "report.html", "scenario.toml"], b"1"))
    (tmp_path / name).write_text("mine")
    with pytest.raises(seal_des.InputError, match=name):
        deliver(tmp_path, lambda: pytest.fail("The work was begun."))


def test_results_go_beside_a_folder_that_is_taken_during_the_work(tmp_path):
    (out := tmp_path / "out").mkdir()
    with pytest.raises(seal_des.InputError, match=r"results are in .*out-2"):
        deliver(out, lambda: (out / "report.html").write_text("mine"))
    assert contents(out) == {"report.html": b"mine"}
    assert "Found." in (tmp_path / "out-2/report.html").read_text()


@posix
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("step", range(10))
def test_after_a_death_at_any_step_the_next_run_finds_whole_results(tmp_path, step):
    """Four files are written aside, and then there are six renames."""
    write_folder(tmp_path, OLD)
    (tmp_path / "notes.txt").write_text("mine")
    if not (child := os.fork()):
        steps = iter(range(99))

        def dying(act):
            return lambda *given: os._exit(9) if next(steps) == step else act(*given)

        try:
            Path.replace, os.fsync = dying(Path.replace), dying(os.fsync)
            write_folder(tmp_path, NEW)
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    check_folder(tmp_path, ["a.csv"])
    assert contents(tmp_path) == (OLD if step < 3 else NEW) | {"notes.txt": b"mine"}
    write_folder(tmp_path, {"d.csv": b"3"})
    assert contents(tmp_path) == {"d.csv": b"3", "notes.txt": b"mine"}


def test_a_full_disk_leaves_the_earlier_results(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_folder(tmp_path, OLD)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(seal_des.InputError, match="No space left"):
        write_folder(tmp_path, NEW)
    assert contents(tmp_path) == OLD


@posix
def test_results_are_staged_with_ordinary_permissions(tmp_path, monkeypatch):
    """On Windows, a file keeps the permissions of the folder in which it was made."""
    (ordinary := tmp_path / "ordinary").mkdir()
    modes, replace = set(), Path.replace

    def watched(source, target):
        modes.update(stat.S_IMODE(path.stat().st_mode) for path in source.parents[:2])
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", watched)
    write_folder(tmp_path / "out", NEW)
    assert modes == {stat.S_IMODE(ordinary.stat().st_mode)}


WORKERS = """
import os, time
from seal_des.blocks import work_through
from seal_des.cli.process import orderly

def work(task):
    os.write(1, b"begun\\n")
    time.sleep(60)

with orderly():
    list(work_through(work, range(2), workers=2))
"""


@posix
@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_workers_end_with_their_parent(end):
    with psutil.Popen([sys.executable, "-c", WORKERS], stdout=subprocess.PIPE) as parent:
        assert [parent.stdout.readline() for _ in range(2)] == [b"begun\n"] * 2
        children = parent.children(recursive=True)
        getattr(parent, end)()
        try:
            parent.communicate(timeout=30)  # The pipe closes once no worker holds it.
        except subprocess.TimeoutExpired:
            for child in filter(psutil.Process.is_running, children):
                child.kill()
            raise


def test_a_cache_that_is_damaged_or_full_is_done_without(tmp_path, monkeypatch):
    from seal_des.compiled import kernel

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def twice(number):
        return 2 * number

    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    assert kernel(twice)(2) == 4
    for pattern in ("*.nbi", "*.nbc"):
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(b"")
        assert kernel(twice)(3) == 6 and file.stat().st_size
    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile.save", full)
    assert kernel(twice)(0.5) == 1


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (MemoryError(), "not enough memory"),
        (OSError(errno.ENOSPC, "No space left on device", "cache"), "cache: No space left"),
    ],
)
def test_a_fault_of_the_machine_gets_one_message(cli, monkeypatch, fault, words):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(Request, "load", fail)
    status, _, error = cli("run", *QUICK)
    assert (status, error.count("\n")) == (2, 1) and words in error


def test_a_name_that_the_screen_cannot_show_is_no_crash(cli, monkeypatch):
    screen = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", screen)
        assert cli("check", *QUICK, "--set", "name=ᖃᐃᕈᓕᒃ é")[0] == 0
    assert screen.buffer.getvalue().startswith(b"\\u1583") and b" \xe9:" in screen.buffer.getvalue()


class PlainLock:
    """As filelock 3.20.0 locks: it never asks whether its file has been removed meanwhile."""

    def __init__(self, path):
        self.path = path

    def __enter__(self):
        import fcntl

        self.file = self.path.open("ab")
        fcntl.flock(self.file, fcntl.LOCK_EX)

    def __exit__(self, *_):
        self.file.close()


@posix
@pytest.mark.parametrize("lock", [PlainLock, FileLock])
def test_four_writers_to_one_folder_take_turns(tmp_path, monkeypatch, lock):
    monkeypatch.setattr("seal_des.report.folder.FileLock", lock)

    def write(writer):
        for _ in range(15):
            write_folder(tmp_path, dict.fromkeys(["a.csv", f"{writer}.csv"], writer.encode()))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, "wxyz"))
    last = (tmp_path / "a.csv").read_bytes()
    assert contents(tmp_path) == {"a.csv": last, f"{last.decode()}.csv": last}


def test_tasks_that_an_error_leaves_undone_bring_no_second_message(recwarn):
    with pytest.raises(MemoryError):
        for _ in work_through(time.sleep, [0.01] * 20, workers=2, threads=True):
            raise MemoryError
    gc.collect()
    assert not recwarn.list
