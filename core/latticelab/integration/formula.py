"""Turn a typed formula into an integrand, without running the user's text as Python.

The text is split into tokens, each checked against a list of what is allowed, and parsed with `ast`. Every node of the
syntax tree then becomes a small function that calls NumPy.
"""

import ast
import difflib
import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from latticelab.files import parse_number
from latticelab.integration.integrands import Integrand
from latticelab.support import Floats, short_repr

MAX_LENGTH = 300
MAX_DEPTH = 24
MAX_OPERATIONS = 60

_UFUNCS = (np.sqrt, np.exp, np.log, np.log1p, np.sin, np.cos, np.tan, np.sinh, np.cosh, np.tanh, np.floor, np.sign)
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": np.abs,
    **{function.__name__: function for function in _UFUNCS},
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "erf": special.erf,
    "normcdf": special.ndtr,
    "norminv": special.ndtri,
}
REDUCTIONS: dict[str, Callable[..., Any]] = {
    "prod": np.prod,
    "sum": np.sum,
    "mean": np.mean,
    "min": np.min,
    "max": np.max,
}
CONSTANTS = {"pi": math.pi, "e": math.e}
_PAIRWISE = {"min": np.minimum, "max": np.maximum}
_BINARY = {ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide, ast.Pow: np.power}
_UNARY = {ast.USub: np.negative, ast.UAdd: np.positive}
_SPELLINGS = {"^": "**", "−": "-", "×": "*", "·": "*"}
_TOKEN = re.compile(
    r"(?P<number>(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?)|(?P<name>[A-Za-z_]\w*|π)|\*\*|[-+*/(),]|(?P<other>\S)", re.A
)
# Other names for norminv and normcdf, from mathematics, SciPy and R.
_NORMAL_QUANTILE = re.compile(r"\b(?:(?:Φ|Phi)(?:⁻¹|\^-1|inv)|norm\.ppf|ndtri|qnorm)(?=\s*\()")
_NORMAL_CDF = re.compile(r"\b(?:Φ|Phi|norm\.cdf|ndtr|pnorm)(?=\s*\()")
_COORDINATE = re.compile(r"x([1-9]\d{0,3})")
_FACTOR = re.compile(r"x[1-9]\d{0,3}|pi|[xj]")
_ADVICE_FOR_CHARACTER = {
    ".": "a point belongs only inside a number, such as 0.5",
    "²": "write a power like x1^2",
    "³": "write a power like x1^3",
    "|": "write an absolute value like abs(x1)",
    "√": "write a square root like sqrt(x1)",
    "[": "write a coordinate like x1, and use round brackets",
    "=": "type only the right-hand side of the formula",
}


class _Term(NamedTuple):
    """A subexpression of a formula, as a function of the points."""

    evaluate: Callable[[Floats], Any]  # takes points of shape (count, s); its result broadcasts to that shape
    per_coordinate: bool = False  # whether it uses x or j outside a reduction, and so has s values for each point
    constant: bool = False


def _quoted(node: ast.expr) -> str:
    """Quote part of a formula in a message, with ^ for powers as the user types them."""
    return short_repr(ast.unparse(node).replace(" ** ", "^"))


def _unknown_character_error(character: str) -> ValueError:
    advice = _ADVICE_FOR_CHARACTER.get(character, "use only numbers, names, + - * / ^ and round brackets")
    return ValueError(f"The formula contains {short_repr(character)}: {advice}.")


def _unknown_name_error(name: str) -> ValueError:
    """Return the error for an unknown name, with the likely correction if there is one."""
    factors = _FACTOR.findall(name)
    similar = difflib.get_close_matches(name.lower(), [*REDUCTIONS, *FUNCTIONS], n=1, cutoff=0.7)
    if len(factors) > 1 and "".join(factors) == name:
        advice = f"for a product, write {'*'.join(factors)}"
    elif _is_known_name(respelt := name.lower().replace("_", "").replace("ln", "log").replace("arc", "a")):
        advice = f"write {respelt}"
    elif re.fullmatch(r"x_?0|[yz]", name):
        advice = "the coordinates are called x1, x2, x3, …"
    elif name in ("np", "numpy", "math"):
        advice = f"leave out the module, and write exp(x1) rather than {name}.exp(x1)"
    elif similar:
        advice = f"the most similar function is {similar[0]}"
    else:
        advice = f"use x, x1, x2, …, j, s, pi, e or one of the functions {', '.join([*REDUCTIONS, *FUNCTIONS])}"
    return ValueError(f"The name {short_repr(name)} is unknown: {advice}.")


def _is_known_name(name: str) -> bool:
    return name in ("x", "j", "s", *CONSTANTS, *FUNCTIONS, *REDUCTIONS) or bool(_COORDINATE.fullmatch(name))


def _checked_tokens(text: str) -> list[str]:
    """Split a formula into tokens, so that only numbers, known names and arithmetic reach Python's parser."""
    tokens: list[str] = []
    previous_operand = ""  # the previous token as typed, if it was a number, a variable or a closing bracket
    for match in _TOKEN.finditer(text):
        typed = match[0]
        token = "pi" if typed == "π" else typed
        if match["other"]:
            raise _unknown_character_error(typed)
        if match["name"] and not _is_known_name(token):
            raise _unknown_name_error(typed)
        if previous_operand and (match["name"] or match["number"] or token == "("):
            raise ValueError(f"Write * between {previous_operand} and {typed}: every product needs its * sign.")
        is_function = token in FUNCTIONS or token in REDUCTIONS
        if tokens and (tokens[-1] in FUNCTIONS or tokens[-1] in REDUCTIONS) and token != "(":
            raise ValueError(f"{tokens[-1]} is a function: write {tokens[-1]}(…).")
        previous_operand = typed if match["number"] or token == ")" or (match["name"] and not is_function) else ""
        if match["number"]:
            if math.isinf(float(token)) or (float(token) == 0 and re.match(r"[0.]*[1-9]", token)):
                raise ValueError(f"The number {short_repr(token)} is outside float64's range.")
            token = re.sub(r"^0+(?=\d)", "", token)  # Python refuses leading zeros
        tokens.append(token)
    return tokens


class Formula:
    """A typed formula for an integrand. It is checked against a fixed list of functions, and never run as Python.

    Parameters
    ----------
    text : str
        `x` and `j` run over the coordinates inside prod, sum, mean, min or max; x1, x2, … are single coordinates.
        docs/files.md lists the functions and the limits.
    """

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise ValueError(f"The formula has {len(text)} characters: the limit is {MAX_LENGTH}.")
        self._typed = text
        text = _NORMAL_CDF.sub("normcdf", _NORMAL_QUANTILE.sub("norminv", text))
        self.text = " ".join(_checked_tokens(text.translate(str.maketrans(_SPELLINGS))))
        if not self.text:
            raise ValueError("The formula is empty: try x2*exp(x1*x2).")
        try:
            tree = ast.parse(self.text, mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise ValueError("The formula is not complete: check its brackets and operators.") from None
        self.highest_coordinate, self._operations, self.uses_all = 0, 0, False
        self.is_constant = not re.search(r"\bx", self.text)
        self._root = self._build_term(tree, 0)
        if self._root.per_coordinate:
            raise ValueError(
                "x and j run over all coordinates, so put them inside prod(…) or sum(…). For one coordinate, write x1."
            )

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the formula as its text, because its terms are closures, which cannot be pickled."""
        return Formula, (self._typed,)

    def _evaluate(self, x: Floats) -> Floats:
        """Return the formula's value at each row of `x`."""
        return np.broadcast_to(self._root.evaluate(x), (len(x), 1))[:, 0]

    def _build_term(self, node: ast.expr, depth: int) -> _Term:
        """Convert a node of the syntax tree, at the given depth of nesting, to a term."""
        if depth > MAX_DEPTH:
            raise ValueError(f"The formula is nested too deeply: the limit is {MAX_DEPTH} levels.")
        match node:
            case ast.Constant(value=int() | float() as value):
                return _Term(lambda x: np.float64(value), constant=True)
            case ast.Name(id=name):
                return self._name_term(name)
            case ast.BinOp(op=operator) if type(operator) in _BINARY:
                # Python parses a + b + c as (a + b) + c. The user sees no nesting there, so it adds no depth.
                operands = [self._build_term(node.left, depth), self._build_term(node.right, depth + 1)]
                return self._operation_term(node, _BINARY[type(operator)], operands)
            case ast.UnaryOp(op=operator) if type(operator) in _UNARY:
                return self._operation_term(node, _UNARY[type(operator)], [self._build_term(node.operand, depth + 1)])
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call_term(node, name, [self._build_term(argument, depth + 1) for argument in node.args])
            case ast.Tuple(elts=[_, *_]):
                raise ValueError("A comma is not allowed here: write decimals with a point, as in 0.5.")
        raise ValueError(f"{_quoted(node)} is not allowed in a formula: use + - * / ^ and functions such as exp(…).")

    def _name_term(self, name: str) -> _Term:
        """Return the term for a constant or a variable, and record which coordinates the formula uses."""
        if name in CONSTANTS:
            return _Term(lambda x: CONSTANTS[name], constant=True)
        if match := _COORDINATE.fullmatch(name):
            j = int(match[1])
            self.highest_coordinate = max(self.highest_coordinate, j)
            return _Term(lambda x: x[:, j - 1 : j])
        terms = {
            "x": _Term(lambda x: x, True),
            "j": _Term(lambda x: np.arange(1.0, x.shape[1] + 1), True),
            "s": _Term(lambda x: np.float64(x.shape[1])),
        }
        if name not in terms:
            raise ValueError(f"{name} is a function: write {name}(…).")
        self.uses_all = True
        return terms[name]

    def _call_term(self, node: ast.expr, name: str, operands: list[_Term]) -> _Term:
        """Return the term for a function call, or for a reduction such as sum(…) over the coordinates."""
        if name in _PAIRWISE and len(operands) == 2:
            return self._operation_term(node, _PAIRWISE[name], operands)
        if len(operands) != 1:
            raise ValueError(f"{name} takes one argument, not {len(operands)}.")
        if name in FUNCTIONS:
            return self._operation_term(node, FUNCTIONS[name], operands)
        self.uses_all = True
        spread = _Term(lambda x: np.broadcast_to(operands[0].evaluate(x), x.shape))
        return self._operation_term(node, lambda values: REDUCTIONS[name](values, axis=1, keepdims=True), [spread])

    def _operation_term(self, node: ast.expr, operation: Callable[..., Any], operands: list[_Term]) -> _Term:
        """Return the term that applies `operation` to the operands. If all are constant, it is evaluated now."""
        self._operations += 1
        if self._operations > MAX_OPERATIONS:
            raise ValueError(f"The formula has more than the limit of {MAX_OPERATIONS} operations.")

        def evaluate(x: Floats) -> Any:
            return operation(*(operand.evaluate(x) for operand in operands))

        if not all(operand.constant for operand in operands):
            return _Term(evaluate, any(operand.per_coordinate for operand in operands))
        with np.errstate(all="ignore"):
            value = evaluate(np.empty((0, 0)))
        if not np.isfinite(value):
            raise ValueError(f"{_quoted(node)} is not a finite number in float64.")
        return _Term(lambda x: value, constant=True)

    def integrand(self, s: int, exact: float | None = None) -> Integrand:
        """Return the formula as an integrand in `s` dimensions, with the exact integral if it is known.

        A formula that uses only single coordinates x1, x2, … ignores `s`: its dimension is its highest coordinate.
        """
        if not self.uses_all:
            s = max(self.highest_coordinate, 1)
        elif self.highest_coordinate > s:
            raise ValueError(f"The formula uses x{self.highest_coordinate}, but s = {s}: raise s.")
        operations = self._operations * (s if self.uses_all else 1)
        return Integrand(self.text, s, self._evaluate, exact, operations, is_constant=self.is_constant)


def parse_constant(text: str, s: int | None = None) -> float:
    """Return the value of a typed number, or of a formula without coordinates.

    Parameters
    ----------
    text : str
        Such as ``0.25``, ``0,25``, ``1/4``, ``pi/4`` or ``e-2``.
    s : int, optional
        The dimension, for a value that depends on it, such as ``(e-1)^s`` or ``prod(1+1/j^2)``.

    Returns
    -------
    float
        A finite number. Each operation of a formula rounds to float64, so a difference can lose digits.

    Examples
    --------
    >>> parse_constant("pi/4"), parse_constant("2^-s", s=3)
    (0.7853981633974483, 0.125)
    """
    with suppress(ValueError):
        return parse_number(text)
    if not (formula := Formula(text)).is_constant:
        raise ValueError(f"{short_repr(text)} depends on x: give a number, such as 0.25 or pi/4.")
    if formula.uses_all and s is None:
        raise ValueError(f"{short_repr(text)} depends on the dimension: give a number, such as 0.25 or pi/4.")
    with np.errstate(all="ignore"):
        [value] = formula._evaluate(np.empty((1, s or 1))).tolist()
    if not math.isfinite(value):
        raise ValueError(f"{short_repr(text)} is not a finite number in float64.")
    return float(value)
