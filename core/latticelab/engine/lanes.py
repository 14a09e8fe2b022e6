"""A Numba type of 32 float64 lanes. LLVM lowers it to whatever vector instructions the machine has.

Explicit vectors keep the inner loops independent of the auto-vectoriser, and `fma` is always fused, which the
exact splitting of products relies on. Memory is reached by address, with no bounds checks and no reference counts.

Numba's disk cache watches only the file that defines a function: after editing this file or limbs.py, delete
the `__pycache__` folders.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 32
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)


def compiled(function: Callable[..., Any]) -> Any:
    """Compile without the GIL, cached beside the source or, where that is read-only, in the user's cache folder."""
    try:
        return njit(nogil=True, cache=True)(function)
    except RuntimeError:  # neither place can be written
        return njit(nogil=True)(function)


def inlined(function: Callable[..., Any]) -> Any:
    return njit(nogil=True, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes_type: Any) -> None:
        super().__init__(manager, lanes_type, _VECTOR)


_LANES = _LanesType()


def _emit(signature: Any, build: Callable[..., Any]) -> tuple[Any, Callable[..., Any]]:
    return signature, lambda context, builder, _, arguments: build(builder, *arguments)


def _pointer(builder: Any, address: Any, pointee: Any) -> Any:
    return builder.inttoptr(address, pointee.as_pointer())


@intrinsic
def load(context: Any, address: Any) -> Any:
    return _emit(_LANES(types.int64), lambda b, at: b.load(_pointer(b, at, _VECTOR), align=8))


@intrinsic
def load_one(context: Any, address: Any) -> Any:
    return _emit(types.float64(types.int64), lambda b, at: b.load(_pointer(b, at, ir.DoubleType())))


@intrinsic
def store(context: Any, address: Any, value: Any) -> Any:
    def build(builder: Any, at: Any, lanes: Any) -> Any:
        builder.store(lanes, _pointer(builder, at, _VECTOR), align=8)
        return at

    return _emit(types.int64(types.int64, _LANES), build)


@intrinsic
def splat(context: Any, value: Any) -> Any:
    def build(builder: Any, number: Any) -> Any:
        first = builder.insert_element(ir.Constant(_VECTOR, ir.Undefined), number, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), None))

    return _emit(_LANES(types.float64), build)


@intrinsic
def fma(context: Any, a: Any, b: Any, c: Any) -> Any:
    def build(builder: Any, *operands: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR] * 3)
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.fma.v{WIDTH}f64"), operands)

    return _emit(_LANES(_LANES, _LANES, _LANES), build)


@intrinsic
def where_greater(context: Any, a: Any, b: Any, yes: Any, no: Any) -> Any:
    def build(builder: Any, left: Any, right: Any, first: Any, second: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", left, right), first, second)

    return _emit(_LANES(_LANES, _LANES, _LANES, _LANES), build)


def _define(python_operator: Callable[..., Any], instruction: str) -> None:
    @intrinsic
    def apply(context: Any, a: Any, b: Any) -> Any:
        return _emit(_LANES(_LANES, _LANES), lambda builder, x, y: getattr(builder, instruction)(x, y))

    @overload(python_operator, jit_options={"forceinline": True})
    def for_lanes(a, b):  # type: ignore[no-untyped-def]  # Numba compares this signature with the lambda's
        return (lambda a, b: apply(a, b)) if a == b == _LANES else None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
