"""Compiling kernels, and a clock that stands still while they compile or load."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# Inside a kernel these choose a machine type, and the result serves as a plain number.
int64 = cast(Callable[[Any], int], np.int64)
float32 = cast(Callable[[Any], float], np.float32)


def kernel(function: Function, **options: bool) -> Function:
    """Compile on first use, to run without the GIL.

    numba's disk cache misses changes in other files, so kernels that call each other share a file.
    """
    jit = partial(numba.njit, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)
    try:
        return cast(Function, jit(cache=True)(function))
    except RuntimeError:  # neither the package nor the home folder is writable
        return cast(Function, jit()(function))


def lean_kernel(function: Function) -> Function:
    """A kernel that makes no arrays. Without reference counts it compiles and runs faster."""
    return kernel(function, _nrt=False)


class _CompilerWatch(event.Listener):
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.depth = 0
        self.since = 0.0
        self.total = 0.0

    def on_start(self, _: Any) -> None:
        with self.lock:
            if not self.depth:
                self.since = time.perf_counter()
            self.depth += 1

    def on_end(self, _: Any) -> None:
        with self.lock:
            self.depth -= 1
            if not self.depth:
                self.total += time.perf_counter() - self.since


_watch = _CompilerWatch()
event.register("numba:compiler_lock", _watch)


def clock() -> float:
    """Seconds, not counting the time spent on compiling or loading kernels."""
    with _watch.lock:
        return (_watch.since if _watch.depth else time.perf_counter()) - _watch.total


def compiling() -> bool:
    """Whether a kernel has been compiling for longer than loading one takes."""
    return _watch.depth > 0 and time.perf_counter() - _watch.since > 0.7
