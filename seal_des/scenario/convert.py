"""Between nested tables and settings classes, with one clear message for a bad value."""

import numbers
import types
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

import attrs
import cattrs
import numpy as np
from cattrs.errors import BaseValidationError

from seal_des.errors import InputError, suggest
from seal_des.inputs.draws import Draws
from seal_des.inputs.tables.dataset import Dataset
from seal_des.scenario.document import Document, in_lower_case
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.fields import Between

Settings = TypeVar("Settings")
Hook = Callable[[Any, Any], Any]


class _KeyProblem(InputError):
    """A key of the table being read that is unknown, or else missing."""

    def __init__(self, key: str, problem: str, *, missing: bool = False) -> None:
        super().__init__(problem)
        self.key, self.missing = key, missing


def structure(document: Document, kind: type[Settings]) -> Settings:
    """Build settings from tables. The first bad key or value is an ``InputError``."""
    try:
        return _converter.structure(document, kind)
    except (BaseValidationError, InputError) as error:
        raise InputError(_explain(error, document)) from None


def unstructure(settings: object) -> Document:
    """Settings as tables. Input tables stay as they were read."""
    return dict(_converter.unstructure(settings))


def _explain(error: Exception, document: Document) -> str:
    path: list[str] = []
    while isinstance(error, BaseValidationError):
        error = error.exceptions[0]
        for note in getattr(error, "__notes__", ()):
            if isinstance(note, cattrs.AttributeValidationNote):
                path.append(note.name)
            elif isinstance(note, cattrs.IterableValidationNote) and isinstance(note.index, str):
                path.append(note.index)
    if not isinstance(error, _KeyProblem):
        return f"{'.'.join(path)}: {error}" if path else str(error)
    message = f"{'.'.join([*path, error.key])}: {error}"
    if error.missing and len(path) > 1:
        # The likely cause is a misspelt name, which began a new and empty entry.
        for key in path[:-1]:
            document = document.get(key, {})
        hint = suggest(path[-1], set(document) - {path[-1]})
        if hint.startswith("Did"):
            message = f"{'.'.join(path)} is new, and lacks its '{error.key}'. {hint}"
    return message


def _number(value: Any, kind: Any) -> float | int:
    base, *limits = get_args(kind) or (kind,)
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not _finite(value):
        raise InputError(f"{value!r} is not a number. Write one such as 0.5, without quotes.")
    if base is int and int(float(value)) != float(value):
        raise InputError(f"{value} is not whole. Write a whole number.")
    for limit in limits:
        if isinstance(limit, Between) and not limit.least <= float(value) <= limit.most:
            raise InputError(f"{value} is out of range. Write a number {limit}.")
    return base(value)


def _finite(value: Any) -> bool:
    return bool(abs(value) < 1e300)


def _exactly(kind: type, fix: str) -> Hook:
    def hook(value: Any, _: Any) -> Any:
        value = value.item() if isinstance(value, np.generic) else value
        if not isinstance(value, kind):
            raise InputError(f"{value!r} will not do. {fix}")
        return value

    return hook


def _choice(value: Any, kind: Any) -> Any:
    choices = {choice.lower(): choice for choice in get_args(kind) if isinstance(choice, str)}
    if not isinstance(value, str) or value.strip().lower() not in choices:
        raise InputError(f"{value!r} is not a choice. {suggest(str(value), choices)}")
    return choices[value.strip().lower()]


def _optional(value: Any, kind: Any) -> Any:
    return None if value is None else _converter.structure(value, get_args(kind)[0])


def _list(value: Any, kind: Any) -> tuple[Any, ...]:
    if not isinstance(value, list | tuple | range | np.ndarray):
        raise InputError(f"{value!r} is not a list. Write it in square brackets.")
    kinds = get_args(kind)
    if kinds[-1] is Ellipsis:
        kinds = kinds[:1] * len(value)
    if len(kinds) != len(value):
        raise InputError(f"{value!r} is the wrong length. Give {len(kinds)} values.")
    return tuple(map(_converter.structure, value, kinds))


def _require_table(value: Any) -> None:
    if not isinstance(value, Mapping):
        raise InputError(f"{value!r} is not a table. Set the keys within it.")


def _named_entries(kind: Any) -> Hook:
    build = cattrs.gen.make_mapping_structure_fn(kind, _converter)

    def hook(value: Any, _: Any) -> Any:
        _require_table(value)
        for name in (name for name, entry in value.items() if entry is None):
            raise _KeyProblem(name, f"there is no such entry. {suggest(name, set(value) - {name})}")
        return build(value, kind)

    return hook


def _section(kind: Any) -> Hook:
    build = cattrs.gen.make_dict_structure_fn(kind, _converter)
    fields = {field.name: field for field in attrs.fields(kind) if "doc" in field.metadata}

    def hook(value: Any, _: Any) -> Any:
        if isinstance(value, kind):
            return value
        _require_table(value)
        value = in_lower_case(value)
        for key in value:
            if key not in fields:
                raise _KeyProblem(key, f"there is no such key. {suggest(key, fields)}")
        for key, field in fields.items():
            if field.default is attrs.NOTHING and key not in value:
                problem = f"this key is missing. Add it. {field.metadata['doc']}"
                raise _KeyProblem(key, problem, missing=True)
        return build(value, kind)

    return hook


def _section_as_table(settings: Any) -> Document:
    return {
        field.name: _converter.unstructure(getattr(settings, field.name))
        for field in attrs.fields(type(settings))
        if "doc" in field.metadata
    }


def _is_dataset(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Dataset | Draws)


def _is_section(kind: Any) -> bool:
    return attrs.has(kind) and kind is not Date and not _is_dataset(kind)


def _of(*origins: Any) -> Callable[[Any], bool]:
    return lambda kind: get_origin(kind) in origins


_converter = cattrs.Converter()
_converter.register_structure_hook(int, _number)
_converter.register_structure_hook(float, _number)
_converter.register_structure_hook(bool, _exactly(bool, "Write true or false."))
_converter.register_structure_hook(str, _exactly(str, "Write text in quotes."))
_converter.register_structure_hook(Date, lambda value, _: Date.parse(value))
_converter.register_structure_hook_func(_of(Annotated), _number)
_converter.register_structure_hook_func(_of(Literal), _choice)
_converter.register_structure_hook_func(_of(Union, types.UnionType), _optional)
_converter.register_structure_hook_func(_of(tuple), _list)
_converter.register_structure_hook_func(_is_dataset, lambda value, kind: kind.load(value))
_converter.register_structure_hook_factory(_of(Mapping), _named_entries)
_converter.register_structure_hook_factory(_is_section, _section)
_converter.register_unstructure_hook(Date, str)
_converter.register_unstructure_hook_func(_is_dataset, lambda table: table)
_converter.register_unstructure_hook_func(_is_section, _section_as_table)
