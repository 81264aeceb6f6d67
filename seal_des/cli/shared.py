"""The options that commands share, and the course that they all follow."""

import inspect
import os
import re
import tomllib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import attrs
import typer

from seal_des.errors import InputError

if TYPE_CHECKING:
    from seal_des.blocks import Progress
    from seal_des.report.content import Report
    from seal_des.scenario.model import Scenario

app = typer.Typer(
    help="Simulate Northwest Atlantic harp seals, event by event. Start with: seal-des run",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Outcome = TypeVar("Outcome")

_COMPILING = "Compiling the model for this computer. That takes some seconds, and is done once."
_MANY_REPLICATES = 10_000

TABLES = ("surveys", "removals", "pregnancy", "ice", "ages")
SETTINGS = ("engine", "calendar", "replicates", "deterministic", "seed")
_MAIN_TABLES = {
    "run": "trajectory parameters numbers_at_age ledger",
    "project": "trajectory ledger",
    "compare": "comparison",
    "timing": "timing",
    "sweep": "sweep",
    "advise": "advice reference_points",
    "yield": "yield",
    "mse": "depletion performance",
    "tags": "estimates",
    "reproduce": "reproduction",
}
"""What each command is sure to write, so that a file in the way is found before the work."""


def _option(kind: Any, flag: str, metavar: str | None, text: str) -> Any:
    return Annotated[kind, typer.Option(flag, metavar=metavar, help=text, show_default=False)]


Language = Annotated[
    str | None,
    typer.Option(metavar="en|fr", help="The language of the report. CSV files do not change."),
]

Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Work on this Dask scheduler's cluster.")
]

SHARED_OPTIONS = {
    "out": _option(Path | None, "--out", "DIR", "Where to write. By default, under results/."),
    "language": Language,
    "engine": _option(str | None, "--engine", "events|matrix", "The model to run."),
    "calendar": _option(str | None, "--calendar", "seasonal|annual", "The events' calendar."),
    "replicates": _option(int | None, "--replicates", "N", "Monte Carlo replicates."),
    "deterministic": _option(bool | None, "--deterministic", None, "Every input at its mean."),
    "seed": _option(int | None, "--seed", "N", "Fixes every random draw."),
    "workers": _option(int | None, "--workers", "N", "Cores to use. By default, all."),
    "scheduler": Scheduler,
    "set": _option(list[str] | None, "--set", "KEY=VALUE", "Change a setting. May be repeated."),
    "data_dir": _option(Path | None, "--data-dir", "DIR", "The folder with DFO's workbooks."),
    **{
        name: _option(Path | None, f"--{name}", "FILE", f"Your own {name} table.")
        for name in TABLES
    },
}


@attrs.frozen
class Request:
    """What the shared options asked for."""

    command: str
    source: str
    changes: dict[str, Any]
    out: Path | None
    workers: int | None
    data_dir: Path | None = None
    language: str | None = attrs.field(default=None)
    scheduler: str | None = None

    @language.validator
    def _check_language(self, _attribute: object, language: str | None) -> None:
        from seal_des.language import LANGUAGES

        if language is not None and language not in LANGUAGES:
            raise InputError(f"--language {language}: write {' or '.join(LANGUAGES)}.")

    def how(self, progress: "Progress") -> dict[str, Any]:
        """The arguments that tell a public function where to work, and whom to tell."""
        return {"workers": self.workers, "scheduler": self.scheduler, "progress": progress}

    def load(self, more: dict[str, Any] | None = None) -> "Scenario":
        """The scenario, with the options' changes and any more."""
        from seal_des.report.folder import recover
        from seal_des.scenario.files.loading import load

        recover(Path(self.source.removesuffix("scenario.toml")))
        scenario = load(self.source, self.changes | (more or {}), data_dir=self.data_dir)
        if self.command not in ("init", "tags"):
            self._note_idle_options(scenario)
        return scenario

    def _note_idle_options(self, scenario: "Scenario") -> None:
        """Point out what is amiss only as an option of this command. The summary has the rest."""
        from seal_des.scenario.effects import of_other_commands
        from seal_des.scenario.keys import within

        theirs = of_other_commands(scenario, self.command)
        for key in (key for key in self.changes if within(key, theirs)):
            typer.echo(
                f"Note: {key}: no effect on seal-des {self.command}. Another command reads it."
            )
        if self.changes.get("calendar") == "seasonal" and scenario.engine == "matrix":
            typer.echo("Note: calendar: the matrix engine is always annual.")

    @property
    def folder(self) -> Path:
        source = Path(os.path.abspath(self.source))  # noqa: PTH100 (a link keeps its own name)
        source = source.parent if source.name == "scenario.toml" else source
        has_suffix = re.fullmatch(r"\.[A-Za-z]{3,4}", source.suffix) and not source.is_dir()
        name = source.stem if has_suffix else source.name
        return self.out or Path("results") / f"{name}-{self.command}"

    def deliver(self, work: Callable[["Progress"], Outcome], doing: str = "Fitting") -> Outcome:
        """Do the work under a progress bar, write its folder, and print its summary."""
        from seal_des.compiled import on_first_compile
        from seal_des.language import _, speaking
        from seal_des.report.folder import check_folder

        on_first_compile[:] = [lambda: typer.echo(_COMPILING)]
        check_folder(self.folder, ["report.html", *_files_of(self.command)])
        with progress_bar(doing) as progress:
            outcome = work(progress)
        with progress_bar("Writing the report"), speaking(self.language):
            from seal_des.report import describe
            from seal_des.report.files import files_of

            report = describe(outcome)
            _write(self.folder, files_of(report, on_two_cores=self._draws_on_two_cores(report)))
            lines = [report.summary(), _("Report: {path}", path=self.folder / "report.html")]
        typer.echo("\n".join(lines))
        return outcome

    def _draws_on_two_cores(self, report: "Report") -> bool:
        """A large run would gain little, and a copy of it might not fit in memory."""
        import joblib

        large = report.scenario and report.scenario.replicate_count > _MANY_REPLICATES
        return (self.workers or joblib.cpu_count()) > 1 and not large


def _files_of(command: str) -> list[str]:
    tables = [f"{name}.csv" for name in _MAIN_TABLES.get(command, "").split()]
    return tables if command == "reproduce" else ["scenario.toml", *tables]


def _write(folder: Path, files: dict[str, bytes]) -> None:
    """If the folder turns out not to take them, finished results go in a new one beside it."""
    from seal_des.report.folder import write_folder

    try:
        write_folder(folder, files)
    except InputError as error:
        beside = (Path(f"{folder.resolve()}-{number}") for number in count(2))
        spare = next(path for path in beside if not os.path.lexists(path))
        try:
            write_folder(spare, files)
        except InputError:
            raise error from None
        raise InputError(f"{error} This run's results are in {spare}.") from None


def scenario_command(
    name: str,
    *,
    default: str = "nwa-2005",
    without: Collection[str] = (),
    argument: tuple[str, str] = ("SCENARIO", "A built-in name, or a TOML file."),
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Register a function of a ``Request`` and its own options. The shared ones are added."""

    without = {*without, "scheduler"} if "workers" in without else without

    def register(function: Callable[..., None]) -> Callable[..., None]:
        def command(scenario: str, **options: Any) -> None:
            shared = {key: None if key in without else options.pop(key) for key in SHARED_OPTIONS}
            function(_job(name, scenario, shared), **options)

        keyword = inspect.Parameter.KEYWORD_ONLY
        source = Annotated[str, typer.Argument(metavar=argument[0], help=argument[1])]
        own = list(inspect.signature(function).parameters.values())[1:]
        parameters = [
            inspect.Parameter("scenario", keyword, default=default, annotation=source),
            *(parameter.replace(kind=keyword) for parameter in own),
            *(
                inspect.Parameter(key, keyword, default=None, annotation=annotation)
                for key, annotation in SHARED_OPTIONS.items()
                if key not in without
            ),
        ]
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        command.__annotations__ = {p.name: p.annotation for p in parameters}
        app.command(name, help=function.__doc__)(command)
        return function

    return register


def parse_value(text: str) -> Any:
    """A TOML value, or else the text itself, so that dates and names need no quotes."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def assignments(flag: str, given: list[str] | None, example: str) -> dict[str, Any]:
    """The keys and values of an option that is given as KEY=VALUE."""
    changes = {}
    for assignment in given or ():
        key, equals, value = assignment.partition("=")
        if not equals or not key.strip():
            raise InputError(f"{flag} {assignment}: write KEY=VALUE, such as {flag} {example}.")
        changes[key.strip()] = parse_value(value)
    return changes


@contextmanager
def progress_bar(doing: str) -> Iterator["Progress"]:
    """A bar on standard error, shown only in a terminal."""
    from rich import console, progress

    screen = console.Console(stderr=True)
    if not screen.is_terminal:
        yield lambda done, total: None
        return
    columns = (*progress.Progress.get_default_columns()[:3], progress.TimeElapsedColumn())
    with progress.Progress(*columns, console=screen, transient=True) as bar:
        task = bar.add_task(doing, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _job(command: str, source: str, options: dict[str, Any]) -> Request:
    changes = assignments("--set", options["set"], "seed=2")
    changes |= {key: options[key] for key in SETTINGS if options[key] is not None}
    changes |= {f"data.{key}": str(options[key]) for key in TABLES if options[key]}
    if options["replicates"] is not None:
        changes.setdefault("deterministic", False)
    if options["workers"] is not None and options["workers"] < 1:
        raise InputError(f"--workers {options['workers']}: write 1 or more.")
    others = {key: options[key] for key in ("out", "workers", "data_dir", "language", "scheduler")}
    return Request(command, source, changes, **others)
