"""Weights as LatNet Builder takes them: in a file of orders and sets, or as the value of its option --weights."""

import re

from latticelab.files.cells import Cell
from latticelab.files.numbers import CELL_MARGIN
from latticelab.files.weight_lists import ORDER_LABEL, as_weights, parse_sets
from latticelab.support import MAX_S, shown, whole
from latticelab.weights import PODWeights, ProductWeights, Weights

_KINDS = "product|order-dependent|projection-dependent|pod"
# "product:1,0.5" has no default, so it is a list under a label.
_OPTION = re.compile(rf"(?<![\w-])(?!product:[^\s:,/]*[,/][^\s:]*(?!\S))({_KINDS}):[-+.\d][^\s\"']*", re.I)
_FORMS = {
    "product": "product:default:γ₁,γ₂,…",
    "order-dependent": "order-dependent:default:Γ₁,Γ₂,…",
    "pod": "POD:default:Γ₁,Γ₂,…:default:γ₁,γ₂,…",
    "projection-dependent": "projection-dependent:set:weight:set:weight…",
}
_ENTRY = re.compile(rf"(?:{ORDER_LABEL}|\bdefault)[\"']?(?: {{0,99}}(?P<mark>[:=])|[,;\t ])", re.I)
_LABELLED_NUMBERS = re.compile(r"[:=][\s\d.,/\[\]]+$")


def _continued(line: int, symbol: str, default: str, listed: str = "") -> tuple[float, ...]:
    """A default holds for ever, so the list goes on to the largest dimension."""
    texts = [*listed.split(","), default] if listed else [default]
    *weights, rest = as_weights([Cell(line, text).number() for text in texts], symbol)
    return (*weights, *[rest] * (MAX_S - len(weights)))


def _from_option(line: int, option: str) -> Weights:
    kind, *parts = option.lower().split(":")
    if kind == "product" and len(parts) <= 2:
        return ProductWeights(_continued(line, "γ", *parts))
    if kind == "order-dependent" and len(parts) <= 2:
        return PODWeights(_continued(line, "Γ", *parts))
    if kind == "pod" and len(parts) == 4:
        return PODWeights(_continued(line, "Γ", *parts[:2]), _continued(line, "γ", *parts[2:]))
    if kind == "projection-dependent" and len(parts) % 2 == 0:
        return parse_sets("; ".join(f"{u}: {weight}" for u, weight in zip(parts[::2], parts[1::2], strict=True)))
    raise ValueError(f"{shown(option)} has too few or too many parts: LatNet Builder's form is {_FORMS[kind]}.")


def _in_option(lines: list[str]) -> Weights | None:
    found = [(number, match[0]) for number, line in enumerate(lines, start=1) for match in _OPTION.finditer(line)]
    if not found:
        return None
    if len(found) > 1:
        raise ValueError(f"LatNet Builder adds these {len(found)} kinds of weights, and a sum is not read: keep one.")
    [(number, option)] = found
    rest = re.sub(r"--weights[= ]|-w ", "", "\n".join(lines[number - 1 :]).replace(option, ""))
    if not re.search(r"\w", rest) and not any(re.search(r"^\W*\d|[:=]\W*\d", line) for line in lines[: number - 1]):
        return _from_option(number, option.rstrip(",;"))
    if option.count(":") > 1 or re.search(r"--weights|(?<!\S)-w ", lines[number - 1]):
        raise ValueError(f"More stands here than LatNet Builder's weights {shown(option)}: keep those alone.")
    return None


def _entries(lines: list[str]) -> tuple[dict[int | None, Cell], list[str]]:
    """The weight of each order, with the default under None, and the other lines that start with a number."""
    entries: dict[int | None, Cell] = {}
    others = []
    for number, line in enumerate(lines, start=1):
        labels = list(_ENTRY.finditer(line))
        ends = [*(label.start() for label in labels), len(line)]
        if re.match(r"\W*\d", before := line[: ends[0]].strip(CELL_MARGIN)):
            others.append(before)
        elif re.search(r"\w", before):
            if entries or others or _LABELLED_NUMBERS.search(before) or any(label["mark"] for label in labels):
                raise ValueError(f"{Cell(number, before).quoted} is no entry: write it like order 2: 0.1.")
            continue  # a title
        for label, end in zip(labels, ends[1:], strict=True):
            if (order := int(label["order"]) if label["order"] else None) in entries:
                raise ValueError(f"{Cell(number, label[0]).quoted} appears twice: list each once.")
            entries[order] = Cell(number, line[label.end() : end].strip(CELL_MARGIN + "'{}").replace(",", "."))
    return entries, others


def _in_file(lines: list[str]) -> Weights | None:
    """Orders that are left out weigh the default, or else 0."""
    starts = [label for line in lines if (label := _ENTRY.search(line)) and not re.search(r"\w", line[: label.start()])]
    if len(starts) < 2 and not any(label["mark"] for label in starts):
        return None
    entries, sets = _entries(lines)
    default = entries.pop(None, None)
    if 0 in entries and entries.pop(0).number() != 1:
        raise ValueError("The list starts at order 0, whose weight is always 1: start it at order 1.")
    if sets:
        if not all(re.search("[:=]", line) for line in sets):
            raise ValueError("Plain numbers stand beside weights by order or a default: give each weight its label.")
        if any(cell.number() for cell in (*entries.values(), *([default] if default else []))):
            raise ValueError(
                "Single sets are mixed with weights by order or a default, which none of the three kinds of weights "
                "can hold: keep the orders alone, or list every set."
            )
        return parse_sets("\n".join(sets))
    highest = whole("the highest order", max(filter(None, entries), default=1), 1, MAX_S)
    rest = default or Cell(1, "0")
    cells = [entries.get(order, rest) for order in range(1, (MAX_S if default else highest) + 1)]
    return PODWeights(as_weights([cell.number() for cell in cells], "Γ"))


def latnet_weights(lines: list[str]) -> Weights | None:
    """None if the text is in neither of its forms."""
    return _in_option(lines) or _in_file(lines)
