"""Runs the API fuzzer's sequences while one allocation of the kernel fails.

The call may raise `MemoryError`. After that the solver may refuse, but all it answers must be
right. The process needs the library of `failing_allocator` preloaded.
"""

import ctypes
import os
import shlex
import subprocess
from contextlib import contextmanager
from random import Random
from tempfile import TemporaryDirectory

from backjump import UsageError

from . import api

_FAILING_ALLOCATOR = """
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <exception>
#include <execinfo.h>
#include <new>
extern "C" { std::atomic<long> allocations_left(0); }
void *operator new(std::size_t size) {
    void *memory = --allocations_left ? std::malloc(size ? size : 1) : nullptr;
    if (!memory) throw std::bad_alloc();
    return memory;
}
extern "C" void *realloc(void *block, std::size_t size) noexcept {
    static auto next = (decltype(&realloc))dlsym(RTLD_NEXT, "realloc");
    Dl_info caller;
    void *place = __builtin_return_address(0);
    static thread_local void *foreign;  // dladdr is slow, and most calls come from one place
    bool ours = place != foreign && dladdr(place, &caller)
        && std::strstr(caller.dli_fname, "/backjump/_");
    if (!ours) foreign = place;
    return ours && !--allocations_left ? nullptr : next(block, size);
}
static auto uncaught = std::set_terminate([] {
    void *frames[16];
    backtrace_symbols_fd(frames, backtrace(frames, 16), 2);
    std::abort();
});
"""


def is_prepared():
    return hasattr(ctypes.CDLL(None), "allocations_left")


@contextmanager
def failing_allocator():
    """A library whose `operator new` and `realloc` fail once, when a countdown reaches 0."""
    with TemporaryDirectory() as folder:
        library = os.path.join(folder, "failing_allocator.so")
        compiler = shlex.split(os.environ.get("CXX", "c++"))
        flags = ["-std=c++17", "-shared", "-fPIC", "-x", "c++", "-", "-o", library, "-ldl"]
        subprocess.run([*compiler, *flags], input=_FAILING_ALLOCATOR, text=True, check=True)
        yield library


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
    left = ctypes.c_long.in_dll(ctypes.pythonapi, "allocations_left")
    left.value = 0
    api.run(sequence)
    count = -left.value
    assert count or not sequence[1], "operator new is not replaced"
    left.value = 1 + int(share * count)
    try:
        api.run(sequence, _Session)
    finally:
        left.value = 0
