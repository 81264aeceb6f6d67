"""Every key of a scenario, and other values to try for it, both from the settings' types."""

import io
from collections.abc import Mapping
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import attrs
import numpy as np
import pandas as pd

from seal_des import Scenario
from seal_des.inputs.tables.dataset import Dataset
from seal_des.scenario.keys import key_of
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.fields import Between, Year


def settings_in(value, kind=Scenario, path=(), general=()):
    """Each setting as (key, key with * for names, type, value).

    A setting in a table that is missing has no key, and an empty table of numbers gets an entry.
    """
    if get_origin(kind) in (Union, UnionType):
        kind = get_args(kind)[0]
    fields = attrs.fields(kind) if isinstance(kind, type) and attrs.has(kind) else ()
    if fields := [field for field in fields if "doc" in field.metadata]:
        for field in fields:
            inner, name = getattr(value, field.name, None), field.name
            own = None if path is None or value is None else (*path, name)
            yield from settings_in(inner, field.type, own, (*general, name))
    elif get_origin(kind) is Mapping and get_args(kind)[1] is not Any:
        holds_tables = attrs.has(get_args(kind)[1]) and get_args(kind)[1] is not Date
        for name, entry in (value or {None if holds_tables else "Gulf": None}).items():
            own = None if path is None or name is None else (*path, name)
            yield from settings_in(entry, get_args(kind)[1], own, (*general, "*"))
    else:
        yield path and key_of(*path), ".".join(general), kind, value


def other_values(kind, value):
    """Values unlike this one, the mildest first. Some may be refused."""
    return [other for other in _values(kind, value) if isinstance(other, dict) or other != value]


def _values(kind, value):
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is bool:
        return [not value, bool(value)]
    if origin is Literal:
        return list(arguments)
    if kind is Date:
        dates = [value.plus(days) for days in (6, -6, 30)] if value and not value.landmark else []
        return [*dates, Date.parse("Mar 20"), Date.parse("Mar 5")]
    if kind is str:
        return ["Gulf", "Front", "young"]
    if kind == Year:
        return [value - 1, value + 1, value + 3] if value else [2001, 2003, 2002]
    if origin is Annotated or kind in (int, float):
        return _numbers(*(arguments or (kind, Between(-1e12))), value)
    if origin is tuple:
        return _lists(arguments, value)
    if origin is Mapping:
        return [{"pregnancy.factor": 0.9}]
    if isinstance(value, Dataset):
        return _tables(value)
    return [{"rows": "year,value\n2000,0.5\n"}]


def _numbers(base, limits, value):
    least, most = limits.least, min(limits.most, 1e12)
    if value:
        tried = [value * 0.6, value * 1.5, value * 0.05, value * 10]
    else:
        tried = [0.5, 2, 20] if most <= 1000 else [2, 20_000, 2e6]
    tried += [most if most <= 1 else least, least]
    return list(dict.fromkeys(base(min(max(number, least), most)) for number in tried))


def _lists(kinds, value):
    if kinds[-1] is Ellipsis:
        value = value or (None,)
        kinds = kinds[:1] * len(value)
    columns = [
        other_values(*pair) for pair in zip(kinds, value or [None] * len(kinds), strict=True)
    ]
    together = list(zip(*columns, strict=False))
    if not value or None in value:
        return together
    return [(*value[:-1], last) for last in columns[-1][:2]] + together


def _tables(table):
    """The table with the first cell of a column made smaller, for each from the last."""
    rows = pd.read_csv(io.StringIO(table.csv()))
    for name in rows.select_dtypes("number").columns[:0:-1]:
        smaller = rows[name] * np.where(rows.index == 0, 0.8, 1)
        whole = (rows[name] % 1 == 0).all()
        changed = rows.assign(**{name: smaller.astype(int) if whole else smaller})
        yield {"rows": changed.to_csv(index=False)}
