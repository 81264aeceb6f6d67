"""The public interface as plain data. Run this file to print it, as was done for the release."""

import inspect
import json
import re
import typing
from collections import ChainMap

import attrs
import typer.main

import seal_des
from seal_des.cli.shared import app


def arguments(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def names():
    """Each public function's arguments, and each public class's methods' arguments."""
    found = {}
    for name in seal_des.__all__:
        thing = getattr(seal_des, name)
        if inspect.isfunction(thing) or name == "Simulator":
            found[name] = arguments(thing)
        else:
            found[name] = []
        if inspect.isclass(thing):
            ours = [kind for kind in thing.__mro__ if kind.__module__.startswith("seal_des")]
            for member, value in ChainMap(*map(vars, ours)).items():
                if not member.startswith("_"):
                    found[f"{name}.{member}"] = (
                        arguments(value) if inspect.isfunction(value) else []
                    )
    return found


def flags():
    commands = typer.main.get_command(app).commands
    return {name: [flag for p in c.params for flag in p.opts] for name, c in commands.items()}


def settings(kind=seal_des.Scenario, path=""):
    """Each scenario key with its default. A star stands for a name of the user's."""
    found = {}
    for field in attrs.fields(kind):
        if "doc" not in field.metadata:
            continue
        inner, key = [field.type, *typing.get_args(field.type)], path + field.name
        sections = [k for k in inner if attrs.has(k) and "doc" in attrs.fields(k)[0].metadata]
        if sections:
            found |= settings(sections[0], key + (".*." if str in inner else "."))
        else:
            found[key] = re.sub(r"^Factory.*", "empty", str(field.default))
    return found


if __name__ == "__main__":
    print(json.dumps({"names": names(), "flags": flags(), "settings": settings()}))
