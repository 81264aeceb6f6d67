"""``seal-des app`` before it serves anything."""

import importlib.util
import socket

import pytest
import uvicorn


@pytest.fixture
def listened_on(monkeypatch):
    """The addresses that the server was handed, in place of serving."""
    addresses = []
    monkeypatch.setattr(
        uvicorn.Server, "run", lambda _, sockets: addresses.extend(s.getsockname() for s in sockets)
    )
    return addresses


@pytest.mark.parametrize(
    "scenario", ["nwa-2024", "nwa-2022", "nwa-2010", "leaper-2006", "lett-1978"]
)
def test_it_listens_on_this_computer_alone_and_says_where(cli, listened_on, scenario):
    status, output, _ = cli("app", scenario, "--port", 0)
    ((host, port),) = listened_on
    assert (status, host) == (0, "127.0.0.1")
    assert f"http://127.0.0.1:{port} " in output


def test_a_port_that_is_taken_gets_one_message(cli):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        status, output, error = cli("app", "--port", port)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert f"--port {port}: that port is already in use" in error


def test_a_missing_extra_gets_one_message(cli, monkeypatch):
    find = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name, *more: None if name == "shiny" else find(name)
    )
    status, _, error = cli("app", "--port", 0)
    assert (status, error.count("\n")) == (2, 1)
    assert "seal-des[app]" in error


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--port", 70000], "--port 70000"),
        (["--port", 0, "--host", ""], "--host"),
        (["--port", 0, "--language", "de"], "--language de: write en or fr"),
        (["nwa-2050", "--port", 0], "nwa-2050"),
    ],
)
def test_bad_options_are_refused_before_serving(cli, listened_on, arguments, named):
    status, _, error = cli("app", *arguments)
    assert (status, listened_on) == (2, [])
    assert named in error
