# Clauses and models on their way in and out: storage, intake, DIMACS text and verification.
from backjump.errors import InputError, InputTypeError, UsageError

include "kernel/core/literals.py"
include "kernel/core/packing.py"
include "kernel/formats/intake.py"
include "kernel/formats/store.py"
include "kernel/formats/arrays.py"
include "kernel/formats/scanner.py"
include "kernel/formats/text.py"
include "kernel/formats/assignment.py"
