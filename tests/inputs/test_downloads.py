"""Downloads are tried again, and a failure gives its true cause. The server is the test's own."""

import errno
import hashlib
import http.server
import threading
from contextlib import contextmanager

import pooch
import pytest

from seal_des import InputError
from seal_des.inputs import dfo_workbooks

NAME, CONTENT = "hash.xlsx", b"a workbook"


@contextmanager
def serving(handler, names, cache, monkeypatch):
    """Have these files downloaded from a local server, into an empty cache."""
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as local:
        threading.Thread(target=local.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.delenv(dfo_workbooks.FOLDER_VARIABLE, raising=False)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(dfo_workbooks, "HOST", f"http://127.0.0.1:{local.server_port}/")
        monkeypatch.setattr(
            dfo_workbooks, "CHECKSUMS", dict.fromkeys(names, hashlib.sha256(CONTENT).hexdigest())
        )
        monkeypatch.setattr(dfo_workbooks, "_PAUSES", (0, 0))
        monkeypatch.setattr(pooch, "os_cache", lambda _: cache)
        yield
        local.shutdown()


@pytest.fixture
def answers(tmp_path, monkeypatch):
    """What the server is to answer, in turn: a status, some content, or "cut" for half a file."""
    waiting = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            answer = waiting.pop(0)
            self.send_response(answer if isinstance(answer, int) else 200)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            self.wfile.write(answer if isinstance(answer, bytes) else CONTENT[:4])

    with serving(Handler, [NAME], tmp_path, monkeypatch):
        yield waiting


@pytest.mark.parametrize("fault", [503, 429, "cut", CONTENT.upper()])
def test_a_fault_that_passes_is_outlasted(answers, fault):
    answers += [fault, fault, CONTENT]
    assert (dfo_workbooks.folder_with([NAME], None) / NAME).read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([404], "answered 404"),
        ([503] * 3, "answered 503"),
        (["cut"] * 3, "connection broke|wrong checksum"),  # urllib3 1 does not see the cut.
        ([CONTENT.upper()] * 3, "hash.xlsx came with the wrong checksum"),
    ],
)
def test_a_fault_that_lasts_is_named(answers, given, cause):
    answers += [*given, CONTENT]
    with pytest.raises(InputError, match=cause):
        dfo_workbooks.folder_with([NAME], None)
    assert answers == [CONTENT]


def test_a_full_disk_is_not_blamed_on_the_download(answers, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    answers += [CONTENT]
    monkeypatch.setattr("shutil.move", full)
    with pytest.raises(InputError, match=r"cannot take them \(No space left on device\)"):
        dfo_workbooks.folder_with([NAME], None)


def test_each_r_file_is_fetched_from_its_own_repository(tmp_path, monkeypatch):
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(CONTENT)

    names = ["EA.data.rda", "IceAnom_v1.xlsx", "nlci.rda"]
    with serving(Handler, names, tmp_path, monkeypatch):
        folder = dfo_workbooks.folder_with(names, None)
    assert [(folder / name).read_bytes() for name in names] == [CONTENT] * 3
    assert asked == [
        "/duplisea/gslea/57778692fcd76605c758f239ec8870c4715fa962/data/EA.data.rda",
        "/mttinker/Harpseal/1a75855f3514652dc562be046b18b0816b4ea7ea/data/IceAnom_v1.xlsx",
        "/MarEcosystemApproaches/marea/95578b9da93c8dc0575e57c6908936f9b68c401e/data/nlci.rda",
    ]


def test_a_folder_without_the_r_files_is_told_where_each_is(tmp_path):
    with pytest.raises(
        InputError, match=r"nlci\.rda from \S+/marea/.*EA\.data\.rda from \S+/gslea/"
    ):
        dfo_workbooks.folder_with(["EA.data.rda", "nlci.rda"], tmp_path)
