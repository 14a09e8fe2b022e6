"""A typed formula as an integrand. Its syntax tree is walked against a whitelist; it is never compiled or run."""

import ast
import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from latticelab.files import parse_number
from latticelab.integration.integrands import Integrand
from latticelab.support import Floats, shown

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
_SPELLINGS = {"^": "**", "−": "-", "×": "*", "·": "*", "π": "pi"}
_TOKEN = re.compile(
    r"(?P<number>(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?)|(?P<name>[A-Za-z_]\w*)|\*\*|[-+*/(),]|(?P<other>\S)", re.A
)
# As the blackboard, SciPy and R write them.
_NORMAL_QUANTILE = re.compile(r"\b(?:(?:Φ|Phi)(?:⁻¹|\^-1|inv)|norm\.ppf|ndtri|qnorm)(?=\s*\()")
_NORMAL_CDF = re.compile(r"\b(?:Φ|Phi|norm\.cdf|ndtr|pnorm)(?=\s*\()")
_COORDINATE = re.compile(r"x([1-9]\d{0,3})")


class _Term(NamedTuple):
    evaluate: Callable[[Floats], Any]  # from (count, s) points to something that broadcasts against them
    per_coordinate: bool = False
    constant: bool = False


def _tokens(text: str) -> list[str]:
    """Only numbers, known names and arithmetic get as far as Python's parser."""
    tokens: list[str] = []
    after_number = False
    for match in _TOKEN.finditer(text):
        token = match[0]
        if match["other"]:
            cause = "attributes are not allowed" if token == "." else "use numbers, names, + - * / ^ and brackets"
            raise ValueError(f"The formula holds {shown(token)}: {cause}.")
        known = token in ("x", "j", "s", *CONSTANTS, *FUNCTIONS, *REDUCTIONS) or _COORDINATE.fullmatch(token)
        if match["name"] and not known:
            names = ", ".join([*REDUCTIONS, *FUNCTIONS])
            raise ValueError(f"The name {shown(token)} is unknown: use x, x1, x2, …, j, s, pi, e or {names}.")
        if after_number and (match["name"] or token == "("):
            raise ValueError(f"Write * between {tokens[-1]} and {token}.")
        if after_number := bool(match["number"]):
            if math.isinf(float(token)) or (float(token) == 0 and re.match(r"[0.]*[1-9]", token)):
                raise ValueError(f"The number {shown(token)} is outside float64's range.")
            token = re.sub(r"^0+(?=\d)", "", token)
        tokens.append(token)
    return tokens


class Formula:
    """A typed formula, which is parsed against a list of functions and never run as Python.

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
        self.text = " ".join(_tokens(text.translate(str.maketrans(_SPELLINGS))))
        if not self.text:
            raise ValueError("The formula is empty: try x2*exp(x1*x2).")
        try:
            tree = ast.parse(self.text, mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise ValueError("The formula is not complete: check its brackets and operators.") from None
        self.highest_coordinate, self._operations, self.uses_all = 0, 0, False
        self.is_constant = not re.search(r"\bx", self.text)
        self._root = self._term(tree, 0)
        if self._root.per_coordinate:
            raise ValueError(
                "x and j stand for every coordinate at once: put them inside prod(…) or sum(…), or use x1."
            )

    def __reduce__(self) -> tuple[Any, ...]:
        """Its terms are closures, which cannot be pickled."""
        return Formula, (self._typed,)

    def _values(self, x: Floats) -> Floats:
        return np.broadcast_to(self._root.evaluate(x), (len(x), 1))[:, 0]

    def _term(self, node: ast.expr, depth: int) -> _Term:
        match node:
            case ast.Constant(value=int() | float() as value):
                return _Term(lambda x: np.float64(value), constant=True)
            case ast.Name(id=name):
                return self._name(name)
            case ast.BinOp(op=operator) if type(operator) in _BINARY:
                # A long sum leans left without being nested.
                operands = [self._inner(node.left, depth - 1), self._inner(node.right, depth)]
                return self._apply(node, _BINARY[type(operator)], operands)
            case ast.UnaryOp(op=operator) if type(operator) in _UNARY:
                return self._apply(node, _UNARY[type(operator)], [self._inner(node.operand, depth)])
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(node, name, [self._inner(argument, depth) for argument in node.args])
        raise ValueError(f"{shown(ast.unparse(node))} is not allowed in a formula: use + - * / ^ and its functions.")

    def _inner(self, node: ast.expr, depth: int) -> _Term:
        if depth >= MAX_DEPTH:
            raise ValueError(f"The formula is nested more than the limit of {MAX_DEPTH} deep.")
        return self._term(node, depth + 1)

    def _name(self, name: str) -> _Term:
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

    def _call(self, node: ast.expr, name: str, operands: list[_Term]) -> _Term:
        if name in _PAIRWISE and len(operands) == 2:
            return self._apply(node, _PAIRWISE[name], operands)
        if name not in FUNCTIONS and name not in REDUCTIONS:
            raise ValueError(f"{name} is not a function: write * before the bracket.")
        if len(operands) != 1:
            raise ValueError(f"{name} takes one argument, not {len(operands)}.")
        if name in FUNCTIONS:
            return self._apply(node, FUNCTIONS[name], operands)
        self.uses_all = True
        spread = _Term(lambda x: np.broadcast_to(operands[0].evaluate(x), x.shape))
        return self._apply(node, lambda values: REDUCTIONS[name](values, axis=1, keepdims=True), [spread])

    def _apply(self, node: ast.expr, operation: Callable[..., Any], operands: list[_Term]) -> _Term:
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
            raise ValueError(f"{shown(ast.unparse(node))} is not a finite number in float64.")
        return _Term(lambda x: value, constant=True)

    def integrand(self, s: int, exact: float | None = None) -> Integrand:
        """In s dimensions, or in as many as it names if it only uses single coordinates."""
        if not self.uses_all:
            s = max(self.highest_coordinate, 1)
        elif self.highest_coordinate > s:
            raise ValueError(f"The formula uses x{self.highest_coordinate}, but s = {s}: raise s.")
        operations = self._operations * (s if self.uses_all else 1)
        return Integrand(self.text, s, self._values, exact, operations, is_constant=self.is_constant)


def parse_constant(text: str, s: int | None = None) -> float:
    """The value of a typed number, or of a formula without coordinates.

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
        raise ValueError(f"{shown(text)} depends on x: give a number, such as 0.25 or pi/4.")
    if formula.uses_all and s is None:
        raise ValueError(f"{shown(text)} depends on the dimension: give a number, such as 0.25 or pi/4.")
    with np.errstate(all="ignore"):
        [value] = formula._values(np.empty((1, s or 1))).tolist()
    if not math.isfinite(value):
        raise ValueError(f"{shown(text)} is not a finite number in float64.")
    return float(value)
