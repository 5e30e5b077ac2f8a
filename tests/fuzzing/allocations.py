"""Runs the API fuzzer's sequences while one allocation of the kernel fails.

The call may raise `MemoryError`. After that the solver may refuse, but all it answers must be
right. Importing this module replaces C++'s `operator new` for the extensions loaded after it.
"""

import ctypes
import os
import shlex
import subprocess
import tempfile
from importlib import import_module
from random import Random

from backjump import UsageError

_FAILING_NEW = """
#include <atomic>
#include <cstdlib>
#include <exception>
#include <execinfo.h>
#include <new>
extern "C" { std::atomic<long> allocations_left(0); }
void *operator new(std::size_t size) {
    void *memory = --allocations_left ? std::malloc(size ? size : 1) : nullptr;
    if (!memory) throw std::bad_alloc();
    return memory;
}
static auto uncaught = std::set_terminate([] {
    void *frames[16];
    backtrace_symbols_fd(frames, backtrace(frames, 16), 2);
    std::abort();
});
"""


def _replace_operator_new():
    with tempfile.TemporaryDirectory() as folder:
        library = os.path.join(folder, "failing_new.so")
        compiler = shlex.split(os.environ.get("CXX", "c++"))
        flags = ["-std=c++17", "-shared", "-fPIC", "-x", "c++", "-", "-o", library]
        subprocess.run([*compiler, *flags], input=_FAILING_NEW, text=True, check=True)
        return ctypes.c_long.in_dll(ctypes.CDLL(library, ctypes.RTLD_GLOBAL), "allocations_left")


_left = _replace_operator_new()
api = import_module("fuzzing.api")


class _Session(api.Session):
    starved = False

    def call(self, name, arguments):
        known = len(self.reference.clauses)
        before = 0 if self.solver is None else self.solver.num_clauses
        try:
            super().call(name, arguments)
        except MemoryError:
            self.starved, self.proof = True, None
            if name.startswith("add") and self.solver is not None:
                self.reference.clauses[known:] = arguments[0][: self.solver.num_clauses - before]
        except UsageError:
            if not self.starved:
                raise


def make_case(seed):
    """A sequence, and how far through its allocations the failure comes."""
    return api.make_case(seed), Random(f"failure {seed}").random()


def run(case):
    sequence, share = case
    _left.value = 0
    api.run(sequence)
    count = -_left.value
    assert count or not sequence[1], "operator new is not replaced"
    _left.value = 1 + int(share * count)
    try:
        api.run(sequence, _Session)
    finally:
        _left.value = 0
