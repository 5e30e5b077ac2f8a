"""Builds the kernel: one extension module for each `src/backjump/_*.pyx`.

BACKJUMP_CXXFLAGS adds compiler and linker flags. BACKJUMP_CHECKED=1 turns on the kernel's
assertions and the bounds checks of the C++ library.
"""

import os
import re
import shlex
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

GCC_FLAGS = [
    "-std=c++17",
    "-O3",
    "-g0",
    "-fno-wrapv",
    "-fno-semantic-interposition",
    "-fvisibility=hidden",
    "-fvisibility-inlines-hidden",
    "-Wno-unused",  # Cython leaves variables and functions that only the assertions use
]
MSVC_FLAGS = ["/std:c++17", "/O2", "/Ob3", "/EHsc"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "cpow": True,
    "auto_pickle": False,
}
COMPILER_ADVICE = """
backjump's kernel did not compile. It needs a C++17 compiler and Python's headers:
  Debian, Ubuntu:  sudo apt install g++ python3-dev
  Fedora:          sudo dnf install gcc-c++ python3-devel
  macOS:           xcode-select --install
  Windows:         Visual Studio Build Tools, with "Desktop development with C++"
"""


class BuildKernel(build_ext):
    """Picks the flags for the compiler at hand, and explains a failed build."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or min(os.cpu_count() or 1, 4)

    def run(self) -> None:
        if self.editable_mode:  # pip gives a new folder each time, where nothing is up to date
            self.build_lib = f"build/lib.{self.plat_name}-{sys.implementation.cache_tag}"
        super().run()

    def build_extension(self, extension: Extension) -> None:
        flags = MSVC_FLAGS if self.compiler.compiler_type == "msvc" else GCC_FLAGS
        extra = shlex.split(os.environ.get("BACKJUMP_CXXFLAGS", ""))
        extension.extra_compile_args = flags + extra
        extension.extra_link_args = extra
        try:
            super().build_extension(extension)
        except (CCompilerError, ExecError, PlatformError, OSError) as error:
            raise SystemExit(f"{error}\n{COMPILER_ADVICE}") from error


def included_files(source: Path) -> list[str]:
    names = re.findall(r'^include "(.+)"', source.read_text(encoding="utf-8"), re.MULTILINE)
    return [(source.parent / name).as_posix() for name in names]


def kernel_extension(source: Path) -> Extension:
    checked = os.environ.get("BACKJUMP_CHECKED") == "1"
    return Extension(
        f"backjump.{source.stem}",
        [source.as_posix()],
        language="c++",
        depends=included_files(source),
        define_macros=[("_GLIBCXX_ASSERTIONS" if checked else "CYTHON_WITHOUT_ASSERTIONS", None)],
    )


setup(
    cmdclass={"build_ext": BuildKernel},
    ext_modules=cythonize(
        [kernel_extension(source) for source in sorted(Path("src/backjump").glob("_*.pyx"))],
        build_dir="build/cython",
        compiler_directives=DIRECTIVES,
    ),
)
