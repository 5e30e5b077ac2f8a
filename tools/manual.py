"""MkDocs hooks: the parts of the manual that are made from the code."""

import posixpath
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parent.parent
LINK_UPWARDS = re.compile(r"(?<!!)\[([^\]\n]+)\]\((\.\./[^)\s]*)\)")

sys.path.insert(0, str(ROOT / "src"))


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Put the unlisted pages in the navigation, and give each example a page."""
    navigation: Any = config.nav
    listed = set(_pages_in(navigation))
    (last_section,) = navigation[-1].values()
    last_section += sorted({file.src_uri for file in files.documentation_pages()} - listed)
    for script in sorted(ROOT.glob("examples/*.py")):
        text = f"# examples/{script.name}\n\n```python\n{script.read_text('utf-8')}```\n"
        files.append(File.generated(config, f"examples/{script.stem}.md", content=text))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    for mark, lines in (("the options table", _option_tables), ("the public names", _public_names)):
        if f"<!-- {mark} -->" in markdown:
            markdown = markdown.replace(f"<!-- {mark} -->", "\n".join(lines()))
    return LINK_UPWARDS.sub(lambda link: _relink(link, page.file.src_uri), markdown)


def _pages_in(entry: object) -> Iterator[str]:
    if isinstance(entry, str):
        yield entry
    elif isinstance(entry, list | dict):
        for child in entry.values() if isinstance(entry, dict) else entry:
            yield from _pages_in(child)


def _relink(link: re.Match[str], source: str) -> str:
    """The site holds only docs/ and the examples; a link to another file becomes its text."""
    folder = posixpath.dirname(source)
    target = posixpath.normpath(posixpath.join("docs", folder, link[2].partition("#")[0]))
    if target.startswith("docs/") or not (ROOT / target).exists():
        return link[0]  # MkDocs reports it if it is broken
    if re.fullmatch(r"examples/\w+\.py", target):
        return f"[{link[1]}]({posixpath.relpath(target[:-3], folder or '.')}.md)"
    return link[1]


def _public_names() -> Iterator[str]:
    """Those of the package itself, module by module; the model's have their own pages."""
    from backjump import _HOMES

    first = ("solver", "result", "enumeration", "formula", "dimacs", "checking")
    for home in dict.fromkeys((*first, *sorted(_HOMES.values()))):
        source = ROOT / "src/backjump" / home.replace(".", "/")
        if home != "model" and (source.is_dir() or source.with_suffix(".py").exists()):
            for name in (name for name in _HOMES if _HOMES[name] == home):
                if name == "generate":
                    yield f"::: backjump.{home}\n    options: {{heading: generate}}\n"
                else:
                    yield f"::: backjump.{home}.{name}\n"


def _option_tables() -> Iterator[str]:
    from backjump.options import GROUPS

    for title, rows in GROUPS.items():
        if shown := [row for row in rows if not row.hidden]:
            yield f"\n## {title[0].upper()}{title[1:]}\n"
            yield "| option | meaning | default | algorithms |\n| --- | --- | --- | --- |"
        for row in shown:
            meaning = row.help.replace("|", r"\|").replace("<", "&lt;")
            meaning += f"; one of {_codes(row.choices)}" if row.choices else ""
            default = "" if row.default is None else f"`{row.default}`"
            yield f"| `{row.name}` | {meaning} | {default} | {_codes(row.algorithms) or 'all'} |"


def _codes(words: tuple[str, ...]) -> str:
    return ", ".join(f"`{word}`" for word in words)
