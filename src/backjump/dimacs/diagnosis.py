"""Says why a line is not DIMACS: it belongs to another format, or one of its tokens is bad."""

import re
import unicodedata

from ..engines.interface import MAX_VARIABLE

_WCNF = "WCNF (MaxSAT)"
_OPB = "OPB (pseudo-Boolean)"
_FOREIGN_LINES = {
    rb"p\s+wcnf\b|h(\s+-?\d+)+\s*$": _WCNF,
    rb"[aed](\s+\d+)*\s+0\s*$": "QDIMACS (QBF)",
    rb"\*\s*#variable|(min|max|soft)\s*:.*;|.*\d\s+~?x\d+.*=\s*[+-]?\d+\s*;": _OPB,
    rb"a[ai]g(\s+\d+){5}": "AIGER (a circuit)",
    rb"\((set-logic|set-info|declare-|assert)": "SMT-LIB",
    rb"p\s+(edges?|col)\s+\d": "a DIMACS graph",
}
_LONGEST_SAMPLE = 1000


def foreign_format(line: bytes) -> str | None:
    """The refusal, if `line` is typical of a format that is not CNF."""
    sample = line.strip().lower()
    if len(sample) > _LONGEST_SAMPLE:  # the start and the end tell the format
        sample = sample[:100].rpartition(b" ")[0] + b" " + sample[-100:].partition(b" ")[2]
    for pattern, name in _FOREIGN_LINES.items():
        if re.match(pattern, sample):
            return refusal(name)
    return None


def refusal(name: str = _WCNF) -> str:
    return f"this is {name}, not DIMACS CNF"


def bad_token(token: bytes) -> str:
    """Why `token` is no literal."""
    text = token[:200].decode("utf-8", "replace")
    if re.search("[\0-\x08\x0e-\x19]", text):
        return "this is binary data, not DIMACS CNF"
    if re.fullmatch(r"-?0*[1-9][0-9]*", text):
        return too_large(text.lstrip("-"))
    message = f"expected a literal, found {shown(token)}"
    odd = next((char for char in text if not char.isascii() and char != "\ufffd"), None)
    if odd is not None and not odd.isalpha():
        return f"{message}, which holds the character {unicodedata.name(odd, ascii(odd))}"
    if "," in text or ";" in text:
        return f"{message}; literals are separated by spaces"
    return message


def too_large(variable: str) -> str:
    number = variable if len(variable) <= 30 else variable[:27] + "..."
    return f"variable {number} is above the limit of {MAX_VARIABLE} (2^28 - 1)"


def shown(text: bytes) -> str:
    words = text.strip()[:200].decode("utf-8", "replace")
    return repr(words if len(words) <= 40 else words[:37] + "...")
