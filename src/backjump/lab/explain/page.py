"""Joins a recorded run with the page's markup, style and scripts.

All that comes from the user travels as JSON, and the scripts put it on the page only as text.
The page's content security policy lets it run its own script and load nothing.
"""

from __future__ import annotations

import json
import os
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from ...files import atomic_output
from ...result import Status

_SCRIPTS = ("dom", "replay", "story", "clauses", "trail", "graph", "tree", "flex", "main")
_NOTEBOOK_HEIGHT = 860


class Explanation:
    """A page that steps through one run. A notebook shows it inline.

    Attributes:
        html: The whole page.
        status: The run's answer; UNKNOWN if it was cut.
        steps: How many steps the page has, after the start.
        truncated: Whether the run was cut.
    """

    def __init__(self, run: dict[str, Any]) -> None:
        self.html: str = _render(run)
        self.status: Status = Status[run["status"]]
        self.steps: int = len(run["steps"]) - 1
        self.truncated: bool = self.status is Status.UNKNOWN

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the page. An earlier file is replaced only by a complete one."""
        with atomic_output(path, "w") as file:
            file.write(self.html)

    def _repr_html_(self) -> str:
        return (
            f'<iframe title="backjump explain" sandbox="allow-scripts" srcdoc="{escape(self.html)}"'
            f' style="width:100%;height:{_NOTEBOOK_HEIGHT}px;border:0"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<Explanation: {self.steps} steps, {'cut' if self.truncated else self.status.name}>"


def _render(run: dict[str, Any]) -> str:
    script = '"use strict";\n' + "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    return Template(_asset("page.html")).substitute(
        style=_asset("page.css"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        run=json.dumps(run, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _asset(name: str) -> str:
    return files(f"{__package__}.assets").joinpath(name).read_text(encoding="utf-8")
