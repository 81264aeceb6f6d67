"""``app``."""

import contextlib
import errno
import gc
import importlib.util
import socket
from typing import Annotated

import typer

from seal_des.cli.shared import Request, scenario_command
from seal_des.errors import InputError

_ON_OFFER = ("nwa-2024", "nwa-2022", "nwa-2005")


@scenario_command(
    "app",
    default=_ON_OFFER[0],
    without=("out", "language", "engine", "calendar", "deterministic", "workers"),
)
def app(
    request: Request,
    host: Annotated[
        str, typer.Option("--host", metavar="ADDRESS", help="The address to listen on.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option("--port", metavar="N", help="The port. 0 picks a free one.")
    ] = 8000,
    language: Annotated[
        str,
        typer.Option("--language", metavar="en|fr", help="The language in which the app opens."),
    ] = "en",
) -> None:
    """Explore the model in a browser, for a class or a meeting."""
    if importlib.util.find_spec("shiny") is None:
        raise InputError('The app needs Shiny. Install it with: pip install "seal-des[app]"')
    from seal_des.language import LANGUAGES
    from seal_des.scenario.files.loading import load

    if language not in LANGUAGES:
        raise InputError(f"--language {language}: write {' or '.join(LANGUAGES)}.")
    scenarios = [request.load(), *(load(name) for name in _ON_OFFER if name != request.source)]
    with _listening(host, port) as listener, contextlib.suppress(KeyboardInterrupt):
        import uvicorn

        from seal_des.app.serving import app_for

        server = uvicorn.Server(uvicorn.Config(app_for(scenarios, language), log_level="warning"))
        address = f"[{host}]" if ":" in host else host
        typer.echo(f"Open http://{address}:{listener.getsockname()[1]} in a browser. Ctrl-C stops.")
        gc.freeze()  # Or each full collection would search all the libraries, and delay an answer.
        server.run([listener])


def _listening(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port {port}: write a number from 0 to 65535.")
    no_address = f"--host '{host}': this computer has no such address. Write one such as 127.0.0.1."
    if not host.strip():  # A socket would take it for every address.
        raise InputError(no_address)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        reasons = {errno.EADDRINUSE: "is already in use", errno.EACCES: "is not open to you"}
        if error.errno not in reasons:
            raise InputError(no_address) from None
        raise InputError(
            f"--port {port}: that port {reasons[error.errno]}. Choose another, or write --port 0 "
            "for any free one."
        ) from None
