from .kernel.formats.arrays import add_array as add_array
from .kernel.formats.assignment import Assignment as Assignment
from .kernel.formats.intake import checked_literals as checked_literals
from .kernel.formats.scanner import Scanner as Scanner
from .kernel.formats.store import ClauseStore as ClauseStore
from .kernel.formats.store import split_clauses as split_clauses
from .kernel.formats.text import clause_lines as clause_lines
from .kernel.formats.text import value_lines as value_lines
