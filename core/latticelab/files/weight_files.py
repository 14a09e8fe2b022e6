"""Which kind of weights a file holds: product weights, weights by order, or weights set by set."""

import re
from dataclasses import replace

from latticelab.files.cells import NUMBER, Cell, require_counting
from latticelab.files.columns import INDEX_NAME, WEIGHT_NAME, Table, tables
from latticelab.files.latnet import latnet_weights
from latticelab.files.numbers import CELL_MARGIN, listed_cells, parse_numbers, require_no_gap, without_comments
from latticelab.files.text import File, plain_lines, read_text
from latticelab.files.vectors import declares_header
from latticelab.files.weight_lists import as_weights, parse_sets
from latticelab.support import shown
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights, Weights

_SET_NAME = re.compile(r"u|(sub)?sets?( u)?|coordinates|projections?")
_SIZE_NAME = re.compile(r"orders?( l)?|l|ell|size|cardinality")
_PRODUCT_NAME = re.compile(r"product([ _]weights?)?|factors?")
# A capital Gamma may be no more than a spreadsheet's capital letter, unless a small one stands beside it.
_ORDER_NAME = re.compile(
    r"Γ(?![ _]?[({\[]?j).{0,4}|(?i:gamma[ _]?[({\[]?(l|ell)[)}\]]?|order[ _-](weights?|dependent))"
)
_ORDER_TITLE = re.compile(
    r"^[\s\"#,;]*(Γ(?![ _]?j)|(?i:gamma_?l\b|orders?[\s\":,;]*$|order[ _-](weights|dependent)|order[ _]?\d\W+order))"
)
_PART = re.compile(r"\b(?:(?P<order>[Oo]rders?|Gamma|Γ)(?:_?l)?|[Pp]roduct|factors|gamma|γ)(?:_?j)?[\"']?\s{0,9}[=:]")
_SET_OF_SEVERAL = re.compile(r"(?:^|;)[ \t({\[]{0,9}\d{1,9}(?:[ ,]{1,9}\d{1,9}){1,99}[ )}\]]{0,9}[:=]", re.M)
_SET_SYNTAX = re.compile(r"\d,?[)}][\"']?\s{0,9}[:=]|\d {0,9}:[^;\n:]{1,99}; {0,9}\d{1,9} {0,9}:")
_SYMBOL_WORDS = {
    "γ": re.compile(r"(?<![^\W_])(gamma|γ|(Gamma|Γ)[ _]?[({\[]?j|(?i:product|factors?))(?![^\W\d_j])"),
    "Γ": re.compile(r"(?<![^\W_])Gamma(?![ _]?[({\[]?j\b|[^\W\d_])"),
}


def _weights(cells: list[Cell], symbol: str) -> tuple[float, ...]:
    return as_weights([cell.number() for cell in cells], symbol)


def _column(table: Table, column: int) -> list[Cell]:
    """Of two lists side by side, one may end first."""
    filled = [place for place, (_, cells) in enumerate(table.rows, start=1) if any(cells[column : column + 1])]
    return replace(table, lines=table.lines[: max(filled, default=1)]).cells(column)


def _sets_in(table: Table, sets: int, values: int) -> GeneralWeights:
    weights: dict[tuple[int, ...], float] = {}
    for (line, cells), weight in zip(table.rows, _weights(table.cells(values), "γ"), strict=True):
        text = "".join(cells[sets : sets + 1])
        if not re.fullmatch(r"[\d\s,;(){}\[\]]+", text):
            raise ValueError(f"{Cell(line, text).quoted} is not a set of coordinates: write it like 1 2.")
        if (u := tuple(Cell(line, j).integer() for j in re.findall(r"\d+", text))) in weights:
            raise ValueError(f"The set {shown(u)} appears twice: list each once.")
        weights[u] = weight
    return GeneralWeights(weights)


def _orders_in(table: Table, sizes: list[int], orders: int, products: list[int]) -> PODWeights:
    order = _column(table, orders) if products else table.cells(orders)
    factors = table.by_coordinate(_column(table, products[0])) if products else None
    if not products and not sizes:
        order = table.by_coordinate(order)
    for column in sizes[:1]:
        require_counting(places := _column(table, column))
        if places[0].number() == 0:
            if order[0].number() != 1 or products:
                raise ValueError("The table starts at order 0, whose weight is always 1: start it at order 1.")
            order = order[1:]
    return PODWeights(_weights(order, "Γ"), _weights(factors, "γ") if factors else None)


def _in_table(table: Table) -> Weights | None:
    """Weights by set or by order, if the headings say so."""
    if len(table.first_row) < 2 or any(map(NUMBER.fullmatch, table.names)):
        return None
    headings, sizes = table.headings, table.columns(_SIZE_NAME)
    values = [c for c, name in enumerate(table.names) if WEIGHT_NAME.fullmatch(re.sub(r"_\{?u\}?$", "", name))]
    if (sets := table.columns(_SET_NAME)) and len(values) == 1:
        return _sets_in(table, sets[0], values[0])
    orders = [c for c, heading in enumerate(headings) if _ORDER_NAME.fullmatch(heading)]
    if not orders and len(values + table.columns(_PRODUCT_NAME)) == 2:
        orders = [c for c in values if headings[c].startswith("Gamma")]
    products = [c for c in table.columns(_PRODUCT_NAME) + values if c not in orders]
    if sizes and not orders:
        others = [c for c, name in enumerate(table.names) if name and c not in sizes and not INDEX_NAME.fullmatch(name)]
        if len(others) == 1 and _PRODUCT_NAME.fullmatch(table.names[others[0]]):
            orders, sizes = sizes, []  # named as the arguments of PODWeights
        elif len(others) == 1 or len(values) == 1:
            orders = values or others
            products = [c for c in products if c not in orders]
    if len(orders) > 1 or (orders and len(products) > 1):
        raise ValueError("Several columns could hold the weights: keep one headed Gamma, and one headed gamma for POD.")
    return _orders_in(table, sizes, orders[0], products) if orders else None


def _in_parts(text: str) -> PODWeights | None:
    """From `order = …`, with or without `product = …`."""
    labels = list(_PART.finditer(text))
    if not any(label["order"] for label in labels) or [label["order"] for label in labels] == ["Gamma"]:
        return None
    parts = {}
    for label, end in zip(labels, [label.start() for label in labels[1:]] + [len(text)], strict=True):
        if (symbol := "Γ" if label["order"] else "γ") in parts:
            raise ValueError(f"There are two lists of {symbol} here: keep one.")
        parts[symbol] = as_weights(parse_numbers(text[label.end() : end]), symbol)
    return PODWeights(parts["Γ"], parts.get("γ"))


def _in_sets(lines: list[str]) -> GeneralWeights | None:
    """Lines such as `1: 1` and `2: 0.5` alone are a numbered list."""
    start = next((place for place, line in enumerate(lines) if re.search(r"\d[\s,)}\]\"']{0,9}[:=]", line)), None)
    if start is None or any(re.match(r"\W*\d", line) for line in lines[:start]):
        return None
    body = re.sub(r"^\s*(\w+\s*=\s*)?(GeneralWeights)?(?=[({])|[\"']", "", "\n".join(lines[start:]))
    if re.match(r"\W*\d", body) and (_SET_OF_SEVERAL.search(body) or _SET_SYNTAX.search(body)):
        return parse_sets(body)
    return None


def weights_in(text: str) -> Weights:
    """The weights in a text, of the kind that it holds, as `read_weights` reads them."""
    lines = without_comments(text)
    if found := latnet_weights(lines):
        return found
    for table in tables(lines, marks="\t;|, "):
        if found := _in_table(table):
            return found
    if found := _in_parts("\n".join(lines)) or _in_sets(lines):
        return found
    require_no_gap(cells := listed_cells(lines, whole_numbers=False), text)
    if declares_header("\n".join(plain_lines(text))) and all(cell.text.isdigit() for cell in cells):
        raise ValueError("This file holds a generating vector or a net, and not weights.")
    opening = [line.strip(CELL_MARGIN) for line in lines[: cells[0].line] if line.strip()]
    if len(cells) > 1 and opening == ["0"]:
        raise ValueError("The 0 on the first line could be a weight or pandas' heading: write 0.0, or remove the line.")
    if any(map(_ORDER_TITLE.match, plain_lines(text)[: cells[0].line])):
        orders = _weights(cells, "Γ")
        if len(orders) > 2 and orders == tuple(range(1, len(orders) + 1)) and _SIZE_NAME.fullmatch(opening[0].lower()):
            raise ValueError(
                "The only column numbers the orders: add one with the weights, or head it Γ if it holds them."
            )
        return PODWeights(orders)
    return ProductWeights(_weights(cells, "γ"))


def weights_symbol(text: str) -> str | None:
    """Which of the two lists of POD weights a file says that it holds.

    Returns
    -------
    {"γ", "Γ", None}
        "γ" for a list called `gamma`, `γ` or `product`, and "Γ" for one called `Gamma`, `Γ` or `order`. None stands
        for a list without such a name, for both lists, and for weights set by set.
    """
    weights, lines = weights_in(text), without_comments(text)
    if not isinstance(weights, ProductWeights):
        is_orders = isinstance(weights, PODWeights) and set(weights.product) == {1}
        return "Γ" if is_orders and not _SYMBOL_WORDS["γ"].search("\n".join(lines)) else None
    # A heading outranks a comment.
    for words in ("\n".join(lines), "\n".join(plain_lines(text))):
        if symbols := [symbol for symbol, pattern in _SYMBOL_WORDS.items() if pattern.search(words)]:
            return symbols[0] if len(symbols) == 1 else None
    return None


def read_weights(path: File) -> Weights:
    """Read weights from a file, of the kind that it holds.

    Parameters
    ----------
    path : str, path or open file
        At most 1 MB of text: a list, a spreadsheet's table, or weights as LatNet Builder takes them. docs/files.md
        has all the forms.

    Returns
    -------
    ProductWeights, PODWeights or GeneralWeights
        The first for a plain list of γ_j, the second for Γ_l by order with or without γ_j, and the third for γ_u set
        by set.

    Raises
    ------
    ValueError
        With the cause, if the text could be read in two ways, has a gap or is cut off.

    Notes
    -----
    The numbers are taken as they stand, as the γ_u that multiply the terms of the squared error. A lone heading
    ``Gamma`` gives product weights, so write ``Γ`` or ``order`` for weights by order. A default of LatNet Builder's
    is repeated up to s = 10,000.

    References
    ----------
    LatNet Builder, https://github.com/umontreal-simul/latnetbuilder, whose manual has its forms under "Weights".

    Examples
    --------
    >>> from io import StringIO
    >>> read_weights(StringIO("order 1: 1; order 2: 0.1"))
    PODWeights(order=(1.0, 0.1), product=(1.0, 1.0))
    """
    return weights_in(read_text(path))
