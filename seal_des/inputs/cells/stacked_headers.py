"""Headers of more than one row, such as Pups written over Gulf and Front."""

from collections.abc import Collection, Sequence
from itertools import zip_longest

from seal_des.inputs.cells.headers import AGE_GROUPS, COUNT, is_total, is_unit, name_of


def is_over(upper: Sequence[str], heads: Sequence[str], key: int) -> bool:
    """Whether the row above the headers groups them, and so is no title."""
    pairs = list(zip_longest(upper, heads, fillvalue=""))
    filled = list(filter(None, heads))
    needed = len(set(filled)) < len(filled) or any(over and not head for over, head in pairs)
    fits = sum(map(bool, upper)) > 1 and not any(upper[len(heads) :])
    return fits and (needed or pairs[key][0] == heads[key])


def is_under(heads: Sequence[str], lower: Sequence[str], key: int) -> bool:
    """Whether the row below the headers divides some of them, and so is neither units nor data."""
    pairs = list(zip_longest(heads, lower, fillvalue=""))
    divides = any(
        under and beside and (not head or heads.count(head) > 1)
        for (head, under), (_, beside) in zip(pairs[1:], pairs, strict=False)
    )
    return divides and pairs[key][1] in ("", pairs[key][0])


def joined(upper: Sequence[str], lower: Sequence[str], keys: Collection[str]) -> list[str]:
    """One header for each column. A group runs on to the right, until the next one begins."""
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    groups: list[tuple[str, list[str]]] = []
    for over, head in pairs:
        last, heads = groups[-1] if groups else ("", [""])
        apart = name_of(head) in keys or name_of(heads[-1]) in keys or heads[-1] in ("", last)
        if head and over in ("", last) and not apart:
            heads.append(head)
        else:
            groups.append((over, [head]))
    repeated = {head for head in lower if head and lower.count(head) > 1}
    return [name for group, heads in groups for name in _names(group, heads, repeated, keys)]


def _names(group: str, heads: list[str], repeated: set[str], keys: Collection[str]) -> list[str]:
    if len(heads) == 1:
        head = heads[0]
        if head == group or name_of(head) in keys or not group:
            return [head]
        if is_unit(head) or is_total(name_of(head)):
            return [f"{group} (%)" if "%" in head else group]
        return [f"{group} {head}"]
    name, names = name_of(group), {name_of(head) for head in heads}
    by_source = all(each in AGE_GROUPS or is_total(each) for each in names) and name not in COUNT
    if name in AGE_GROUPS or by_source or repeated.intersection(heads):
        return [f"{group} {head}".strip() for head in heads]
    return heads  # The group is only a caption, such as "Age" over 0, 1 and 2.
