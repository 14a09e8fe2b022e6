"""Read a file of weights, and decide whether it holds product weights, POD weights or general weights.

Product weights are a list γ_j with one factor for each coordinate. Product and order-dependent (POD) weights add a list
Γ_l with one factor for each order, which is the size of a set of coordinates. General weights give each set its own
value.
"""

import re
import statistics
from dataclasses import replace

from latticelab.files.cells import NUMBER, Cell, require_consecutive
from latticelab.files.columns import INDEX_NAME, WEIGHT_NAME, Table, tables
from latticelab.files.latnet import latnet_weights
from latticelab.files.numbers import CELL_MARGIN, listed_cells, parse_numbers, require_no_gap, without_comments
from latticelab.files.text import File, plain_lines, read_text
from latticelab.files.vectors import declares_point_set
from latticelab.files.weight_lists import as_weights, parse_sets
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights, Weights, set_text

_SET_NAME = re.compile(r"u|(sub)?sets?( u)?|coordinates|projections?")
_SIZE_NAME = re.compile(r"orders?( l)?|l|ell|size|cardinality")
_PRODUCT_NAME = re.compile(r"product([ _]weights?)?|factors?")
# The heading Gamma is not in this pattern, as a spreadsheet may have capitalized it. It means Γ only beside a gamma.
_ORDER_NAME = re.compile(
    r"Γ(?![ _]?[({\[]?j).{0,4}|(?i:gamma[ _]?[({\[]?(l|ell)[)}\]]?|order[ _-](weights?|dependent))"
)
_ORDER_TITLE = re.compile(
    r"^[\s\"#,;]*(Γ(?![ _]?j)|(?i:gamma_?l\b|orders?[\s\":,;]*$|order[ _-](weights|dependent)|order[ _]?\d\W+order))"
)
_LIST_LABEL = re.compile(
    r"\b(?:(?P<order>[Oo]rders?|Gamma|Γ)(?:_?l)?|[Pp]roduct|factors|gamma|γ)(?:_?j)?[\"']?\s{0,9}[=:]"
)
_SET_OF_SEVERAL = re.compile(r"(?:^|;)[ \t({\[]{0,9}\d{1,9}(?:[ ,]{1,9}\d{1,9}){1,99}[ )}\]]{0,9}[:=]", re.M)
_SET_SYNTAX = re.compile(r"\d,?[)}][\"']?\s{0,9}[:=]|\d {0,9}:[^;\n:]{1,99}; {0,9}\d{1,9} {0,9}:")
_WEIGHTS_WORD = re.compile(r"gamma|γ|weight|order|product|factor", re.I)
_LARGE_COMPONENT = 100
_SYMBOL_WORDS = {
    "γ": re.compile(r"(?<![^\W_])(gamma|γ|(Gamma|Γ)[ _]?[({\[]?j|(?i:product|factors?))(?![^\W\d_j])"),
    "Γ": re.compile(r"(?<![^\W_])Gamma(?![ _]?[({\[]?j\b|[^\W\d_])"),
}


def _cells_as_weights(cells: list[Cell], symbol: str) -> tuple[float, ...]:
    return as_weights([cell.number() for cell in cells], symbol)


def _filled_cells(table: Table, column: int) -> list[Cell]:
    """Return a column without the empty cells at its end, since one of two lists side by side may be shorter."""
    filled = [index for index, cell in enumerate(table.texts(column), start=1) if cell.text]
    return replace(table, lines=table.lines[: max(filled, default=1)]).cells(column)


def _general_weights_in_table(table: Table, sets: int, values: int) -> GeneralWeights:
    """Read general weights from the column of sets and the column of values."""
    weights: dict[tuple[int, ...], float] = {}
    for (line, text), weight in zip(table.texts(sets), _cells_as_weights(table.cells(values), "γ"), strict=True):
        if not re.fullmatch(r"[\d\s,;(){}\[\]]+", text):
            raise ValueError(f"{Cell(line, text).quoted} is not a set of coordinates: write it like 1 2.")
        if (u := tuple(Cell(line, j).integer() for j in re.findall(r"\d+", text))) in weights:
            raise ValueError(f"The set {set_text(u)} appears twice: list each set once.")
        weights[u] = weight
    return GeneralWeights(weights)


def _pod_weights_in_table(table: Table, sizes: list[int], orders: int, products: list[int]) -> PODWeights:
    """Read POD weights from the column `orders` of Γ_l.

    `sizes` holds the index of the column of l, and `products` that of the column of γ_j. Either may be empty.
    """
    order = _filled_cells(table, orders) if products else table.cells(orders)
    factors = table.in_coordinate_order(_filled_cells(table, products[0])) if products else None
    if sizes:
        require_consecutive(indices := _filled_cells(table, sizes[0]))
        if indices[0].number() == 0:
            if order[0].number() != 1 or products:
                raise ValueError("The table starts at order 0, whose weight is always 1: start it at order 1.")
            order = order[1:]
    elif not products:
        order = table.in_coordinate_order(order)
    return PODWeights(_cells_as_weights(order, "Γ"), _cells_as_weights(factors, "γ") if factors else None)


def _weights_in_table(table: Table) -> Weights | None:
    """Read general or POD weights from a table whose headings call for them. Otherwise return None."""
    # A header without rows is examined too, so that the message can say that the rows are missing.
    is_header_only = not table.lines and len(table.names) > 1 and not re.search(r"\d", table.header[1])
    if (len(table.first_row) < 2 and not is_header_only) or any(map(NUMBER.fullmatch, table.names)):
        return None
    headings, sizes = table.headings, table.columns(_SIZE_NAME)
    values = [c for c, name in enumerate(table.names) if WEIGHT_NAME.fullmatch(re.sub(r"_\{?u\}?$", "", name))]
    if (sets := table.columns(_SET_NAME)) and len(values) == 1:
        return _general_weights_in_table(table, sets[0], values[0])
    orders = [c for c, heading in enumerate(headings) if _ORDER_NAME.fullmatch(heading)]
    if not orders and len(values + table.columns(_PRODUCT_NAME)) == 2:
        orders = [c for c in values if headings[c].startswith("Gamma")]
    products = [c for c in table.columns(_PRODUCT_NAME) + values if c not in orders]
    if sizes and not orders:
        others = [c for c, name in enumerate(table.names) if name and c not in sizes and not INDEX_NAME.fullmatch(name)]
        if len(others) == 1 and _PRODUCT_NAME.fullmatch(table.names[others[0]]):
            orders, sizes = sizes, []  # the headings are `order` and `product`, as in PODWeights
        elif len(others) == 1 or len(values) == 1:
            orders = values or others
            products = [c for c in products if c not in orders]
    if len(orders) > 1 or (orders and len(products) > 1):
        raise ValueError("Several columns could hold the weights: keep one headed Gamma, and one headed gamma for POD.")
    return _pod_weights_in_table(table, sizes, orders[0], products) if orders else None


def _weights_in_labelled_lists(text: str) -> PODWeights | None:
    """Read POD weights from a list `order = …` and an optional list `product = …`. Otherwise return None."""
    labels = list(_LIST_LABEL.finditer(text))
    if not any(label["order"] for label in labels) or [label["order"] for label in labels] == ["Gamma"]:
        return None
    parts = {}
    for label, end in zip(labels, [label.start() for label in labels[1:]] + [len(text)], strict=True):
        if (symbol := "Γ" if label["order"] else "γ") in parts:
            raise ValueError(f"There are two lists of {symbol} here: keep one.")
        parts[symbol] = as_weights(parse_numbers(text[label.end() : end]), symbol)
    return PODWeights(parts["Γ"], parts.get("γ"))


def _weights_in_set_entries(lines: list[str]) -> GeneralWeights | None:
    """Read general weights from entries such as `1,2: 0.1`. Otherwise return None.

    Lines such as `1: 1` and `2: 0.5`, without any set of several coordinates, are a numbered list of product weights.
    """
    start = next((index for index, line in enumerate(lines) if re.search(r"\d[\s,)}\]\"']{0,9}[:=]", line)), None)
    if start is None or any(re.match(r"\W*\d", line) for line in lines[:start]):
        return None
    body = re.sub(r"^\s*(\w+\s*=\s*)?(GeneralWeights)?(?=[({])|[\"']", "", "\n".join(lines[start:]))
    if re.match(r"\W*\d", body) and (_SET_OF_SEVERAL.search(body) or _SET_SYNTAX.search(body)):
        return parse_sets(body)
    return None


def _looks_like_generating_vector(cells: list[Cell], lines: list[str]) -> bool:
    """Return whether a list that is not labelled as weights is 1 followed by large, irregular integers.

    Product weights are small. Order weights can be large, but then they increase, either from a small value
    as l! does, or by integer factors.
    """
    if len(cells) < 3 or not all(cell.text.isdigit() for cell in cells):
        return False
    if _WEIGHTS_WORD.search("\n".join(lines[: cells[0].line])):
        return False
    first, *rest = (int(cell.number()) for cell in cells)
    is_regular = rest == sorted(rest) and (rest[0] < _LARGE_COMPONENT or rest[-1] % rest[0] == 0)
    return first == 1 and statistics.median_low(rest) >= _LARGE_COMPONENT and not is_regular


def parse_any_weights(text: str) -> Weights:
    """Read weights of any kind from text, as `read_weights` does."""
    lines = without_comments(text)
    if found := latnet_weights(lines):
        return found
    for table in tables(lines, delimiters="\t;|, "):
        if found := _weights_in_table(table):
            return found
    if found := _weights_in_labelled_lists("\n".join(lines)) or _weights_in_set_entries(lines):
        return found
    require_no_gap(cells := listed_cells(lines, integers=False), text)
    if declares_point_set("\n".join(plain_lines(text))) and all(cell.text.isdigit() for cell in cells):
        raise ValueError("This file holds a generating vector or a digital net, not weights.")
    if _looks_like_generating_vector(cells, lines):
        raise ValueError(
            f"The integers {', '.join(cell.text for cell in cells[:3])}, … look like a generating vector, not like "
            "weights. Open the file as a vector. If they really are weights, write the first one as 1.0."
        )
    opening = [line.strip(CELL_MARGIN) for line in lines[: cells[0].line] if line.strip()]
    if len(cells) > 1 and opening == ["0"]:
        raise ValueError("The 0 on the first line could be a weight or pandas' heading: write 0.0, or remove the line.")
    if any(map(_ORDER_TITLE.match, plain_lines(text)[: cells[0].line])):
        orders = _cells_as_weights(cells, "Γ")
        if len(orders) > 2 and orders == tuple(range(1, len(orders) + 1)) and _SIZE_NAME.fullmatch(opening[0].lower()):
            raise ValueError(
                "The only column numbers the orders: add a column of weights, or name it Γ if these are the weights."
            )
        return PODWeights(orders)
    return ProductWeights(_cells_as_weights(cells, "γ"))


def weights_symbol(text: str) -> str | None:
    """Return whether the text labels its list as factors for the coordinates (γ) or for the orders (Γ).

    The result is "γ" for a list called `gamma`, `γ` or `product`, and "Γ" for one called `Gamma`, `Γ` or `order`. It is
    None for a list without such a name, for both lists together, and for general weights.
    """
    weights, lines = parse_any_weights(text), without_comments(text)
    if not isinstance(weights, ProductWeights):
        is_orders = isinstance(weights, PODWeights) and set(weights.product) == {1}
        return "Γ" if is_orders and not _SYMBOL_WORDS["γ"].search("\n".join(lines)) else None
    # Look at the headings first, and at the comments only if no heading names a symbol.
    for words in ("\n".join(lines), "\n".join(plain_lines(text))):
        if symbols := [symbol for symbol, pattern in _SYMBOL_WORDS.items() if pattern.search(words)]:
            return symbols[0] if len(symbols) == 1 else None
    return None


def read_weights(path: File) -> Weights:
    """Read product, POD or general weights from a file, whichever kind it holds.

    Parameters
    ----------
    path : str, path or open file
        A file of at most 1 MB: a list, a table in CSV, a NumPy .npy array, or weights in LatNet Builder's formats.
        docs/files.md describes all the formats.

    Returns
    -------
    ProductWeights, PODWeights or GeneralWeights
        A plain list of γ_j gives ProductWeights. Order weights Γ_l, with or without γ_j, give PODWeights. A weight γ_u
        for each set u gives GeneralWeights.

    Raises
    ------
    ValueError
        If the text is ambiguous, has a missing value, is cut off, or holds a generating vector.

    Notes
    -----
    The numbers are not squared or rescaled: they are the γ_u that multiply the terms of the squared error. The heading
    ``Gamma`` on its own gives product weights, so write ``Γ`` or ``order`` for weights by order. A default weight in
    LatNet Builder's formats is repeated up to s = 10,000.

    References
    ----------
    LatNet Builder, https://github.com/umontreal-simul/latnetbuilder, whose manual has its forms under "Weights".

    Examples
    --------
    >>> from io import StringIO
    >>> read_weights(StringIO("order 1: 1; order 2: 0.1"))
    PODWeights(order=(1.0, 0.1), product=(1.0, 1.0))
    """
    return parse_any_weights(read_text(path))
