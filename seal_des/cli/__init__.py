"""The ``seal-des`` command. Each module in ``commands`` adds its own.

Those modules import the model only when a command runs, so that ``--help`` is quick.
"""

import importlib
import pkgutil
import sys

from seal_des.cli import commands
from seal_des.cli.shared import app
from seal_des.errors import InputError

for _command in pkgutil.iter_modules(commands.__path__):
    importlib.import_module(f"{commands.__name__}.{_command.name}")


def main(arguments: list[str] | None = None) -> None:
    try:
        app(arguments, prog_name="seal-des")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
