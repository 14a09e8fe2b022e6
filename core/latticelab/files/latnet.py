"""Read weights in LatNet Builder's two formats: a file of orders and sets, or the value of its --weights option.

LatNet Builder is a program that constructs lattice rules. Its weights belong to a set of coordinates, or to an order,
which means all sets of one size.
"""

import re

from latticelab.files.cells import Cell
from latticelab.files.numbers import CELL_MARGIN
from latticelab.files.weight_lists import ORDER_LABEL, as_weights, parse_sets
from latticelab.support import MAX_S, short_repr
from latticelab.weights import PODWeights, ProductWeights, Weights

_KINDS = "product|order-dependent|projection-dependent|pod"
# "product:1,0.5" has no default, so it is read as a plain list with a label, and not as this option.
_OPTION = re.compile(rf"(?<![\w-])(?!product:[^\s:,/]*[,/][^\s:]*(?!\S))({_KINDS}):[-+.\d][^\s\"']*", re.I)
_FORMS = {
    "product": "product:default:γ₁,γ₂,…",
    "order-dependent": "order-dependent:default:Γ₁,Γ₂,…",
    "pod": "POD:default:Γ₁,Γ₂,…:default:γ₁,γ₂,…",
    "projection-dependent": "projection-dependent:set:weight:set:weight…",
}
_ENTRY = re.compile(rf"(?:{ORDER_LABEL}|\bdefault)[\"']?(?: {{0,99}}(?P<mark>[:=])|[,;\t ])", re.I)
_LABELLED_NUMBERS = re.compile(r"[:=][\s\d.,/\[\]]+$")


def _extended_by_default(line: int, symbol: str, default: str, listed: str = "") -> tuple[float, ...]:
    """Return the listed weights, followed by the default weight up to the largest supported dimension."""
    texts = [*listed.split(","), default] if listed else [default]
    *weights, rest = as_weights([Cell(line, text).number() for text in texts], symbol)
    return (*weights, *[rest] * (MAX_S - len(weights)))


def _parse_option(line: int, option: str) -> Weights:
    """Read one value of --weights, such as `product:0.1:1,0.7`."""
    kind, *parts = option.lower().split(":")
    if kind == "product" and len(parts) <= 2:
        return ProductWeights(_extended_by_default(line, "γ", *parts))
    if kind == "order-dependent" and len(parts) <= 2:
        return PODWeights(_extended_by_default(line, "Γ", *parts))
    if kind == "pod" and len(parts) == 4:
        return PODWeights(_extended_by_default(line, "Γ", *parts[:2]), _extended_by_default(line, "γ", *parts[2:]))
    if kind == "projection-dependent" and len(parts) % 2 == 0:
        return parse_sets("; ".join(f"{u}: {weight}" for u, weight in zip(parts[::2], parts[1::2], strict=True)))
    raise ValueError(f"{short_repr(option)} has too few or too many parts: LatNet Builder's form is {_FORMS[kind]}.")


def _weights_in_option(lines: list[str]) -> Weights | None:
    """Find and read a value of --weights in these lines. Return None if there is none."""
    found = [(number, match[0]) for number, line in enumerate(lines, start=1) for match in _OPTION.finditer(line)]
    if not found:
        return None
    if len(found) > 1:
        raise ValueError(f"LatNet Builder adds these {len(found)} kinds of weights, but LatticeLab cannot: keep one.")
    [(number, option)] = found
    rest = re.sub(r"--weights[= ]|-w ", "", "\n".join(lines[number - 1 :]).replace(option, ""))
    if not re.search(r"\w", rest) and not any(re.search(r"^\W*\d|[:=]\W*\d", line) for line in lines[: number - 1]):
        return _parse_option(number, option.rstrip(",;"))
    if option.count(":") > 1 or re.search(r"--weights|(?<!\S)-w ", lines[number - 1]):
        raise ValueError(f"There is other text beside LatNet Builder's weights {short_repr(option)}: remove it.")
    return None


def _order_entries(lines: list[str]) -> tuple[dict[int | None, Cell], list[str]]:
    """Return the weight of each order, and the remaining lines that start with a number, which should be sets.

    The default weight is stored under the key None.
    """
    entries: dict[int | None, Cell] = {}
    others = []
    for number, line in enumerate(lines, start=1):
        labels = list(_ENTRY.finditer(line))
        ends = [*(label.start() for label in labels), len(line)]
        if re.match(r"\W*\d", before := line[: ends[0]].strip(CELL_MARGIN)):
            others.append(before)
        elif re.search(r"\w", before):
            if entries or others or _LABELLED_NUMBERS.search(before) or any(label["mark"] for label in labels):
                raise ValueError(f"{Cell(number, before).quoted} is not an entry: write it like order 2: 0.1.")
            continue  # a title
        for label, end in zip(labels, ends[1:], strict=True):
            if (order := int(label["order"]) if label["order"] else None) in entries:
                raise ValueError(f"{Cell(number, label[0]).quoted} appears twice: list each once.")
            entries[order] = Cell(number, line[label.end() : end].strip(CELL_MARGIN + "'{}").replace(",", "."))
    return entries, others


def _weights_in_file(lines: list[str]) -> Weights | None:
    """Read entries such as `order 2: 0.1` and `default: 0`. Return None if there are none.

    An order that is not listed gets the default weight, or 0 if there is no default.
    """
    starts = [label for line in lines if (label := _ENTRY.search(line)) and not re.search(r"\w", line[: label.start()])]
    if len(starts) < 2 and not any(label["mark"] for label in starts):
        return None
    entries, sets = _order_entries(lines)
    has_default = None in entries
    default = entries.pop(None, Cell(1, "0"))
    if 0 in entries and entries.pop(0).number() != 1:
        raise ValueError("The list starts at order 0, whose weight is always 1: start it at order 1.")
    if sets:
        if not all(re.search("[:=]", line) for line in sets):
            raise ValueError("Some numbers have no label: write each weight like order 2: 0.1 or 1,2: 0.1.")
        if any(cell.number() for cell in (*entries.values(), default)):
            raise ValueError(
                "Single sets are mixed with weights by order or a default, which none of the three kinds of weights "
                "can hold: keep only the orders, or list every set."
            )
        return parse_sets("\n".join(sets))
    if (highest := max(filter(None, entries), default=1)) > MAX_S:
        raise ValueError(f"The highest order is {highest}, but orders go up to {MAX_S}.")
    cells = [entries.get(order, default) for order in range(1, (MAX_S if has_default else highest) + 1)]
    return PODWeights(as_weights([cell.number() for cell in cells], "Γ"))


def latnet_weights(lines: list[str]) -> Weights | None:
    """Read weights in either of LatNet Builder's formats. Return None if the text is in neither."""
    return _weights_in_option(lines) or _weights_in_file(lines)
