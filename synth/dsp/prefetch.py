"""A hint to the processor, for kernels that read scattered rows of a large table."""

from contextlib import suppress
from typing import Any

from numba import types
from numba.extending import intrinsic

from synth.arrays import Floats, Ints
from synth.dsp.jit import exact_kernel

AHEAD = 16  # rows; about as many as can be in flight at once
_LINE = 16  # float32 numbers in a cache line
_READ, _KEEP_CLOSE, _DATA = 0, 3, 1  # the arguments of LLVM's prefetch


def _emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    """This leans on numba's internals. If they have changed, it raises before it has emitted the call."""
    from llvmlite import ir
    from numba.core.cgutils import get_or_insert_function

    table = context.make_array(signature.args[0])(context, builder, arguments[0])
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    offset = builder.mul(row, builder.extract_value(table.strides, 0))
    pointer, integer = ir.IntType(8).as_pointer(), ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [pointer, integer, integer, integer])
    address = builder.gep(builder.bitcast(table.data, pointer), [offset])
    flags = map(integer, (_READ, _KEEP_CLOSE, _DATA))
    builder.call(get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), [address, *flags])


def _prefetch(typing_context: Any, array: Any, row: Any) -> Any:
    """Start loading `array[row]` into the cache. It has no other effect."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        with suppress(Exception):  # without the hint a kernel is slower, and no less right
            _emit(context, builder, signature, arguments)
        return context.get_dummy_value()

    return types.void(array, row), generate


prefetch = intrinsic(_prefetch)


@exact_kernel
def prefetch_rows(table: Floats, rows: Ints, offset: int) -> None:
    """Start loading all of the row `offset` after each of these."""
    width = table.shape[1]
    flat = table.reshape(table.size)
    for row in rows:
        for column in range(0, width, _LINE):
            prefetch(flat, (row + offset) * width + column)
