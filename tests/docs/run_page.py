"""Runs the code blocks of one Markdown page, in order, in the current folder.

`python` blocks must not raise, and `pycon` blocks must print what they show. On a page that holds
the mark below, so must `console` blocks.
"""

import doctest
import re
import shlex
import subprocess
import sys
import textwrap
import types
from pathlib import Path

CONSOLE_MARK = "<!-- console blocks are tested -->"
BLOCK = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(text):
    """The language, the code and the number of lines before it."""
    languages = {"python", "pycon"} | ({"console"} if CONSOLE_MARK in text else set())
    for block in BLOCK.finditer(text):
        if block[2] in languages:
            yield block[2], textwrap.dedent(block[3]), text.count("\n", 0, block.start(3))


def run_pycon(code, names, page, line):
    test = doctest.DocTestParser().get_doctest(code, {}, page, page, line)
    test.globs = names
    if doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed:
        sys.exit(1)


def run_console(code, page, line):
    program = f'backjump() {{ {shlex.quote(sys.executable)} -m backjump "$@"; }}\n'
    for entry in re.split(r"^\$ ", code, flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        printed = subprocess.run(
            ["sh", "-c", program + command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        ).stdout
        if not doctest.OutputChecker().check_output(shown, printed, FLAGS):
            sys.exit(f"{page}:{line}: `{command}` printed\n{printed}instead of\n{shown}")


def run(page):
    sys.modules["__main__"] = module = types.ModuleType("__main__")
    for language, code, line in blocks(Path(page).read_text(encoding="utf-8")):
        if language == "python":
            exec(compile("\n" * line + code, page, "exec"), vars(module))
        elif language == "pycon":
            run_pycon(code, vars(module), page, line)
        else:
            run_console(code, page, line)


if __name__ == "__main__":
    this_module = sys.modules["__main__"]  # kept alive while the page takes its place
    run(sys.argv[1])
