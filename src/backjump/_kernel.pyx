# The tuned engine, as one translation unit so that the compiler inlines across its files.
include "kernel/core/literals.py"
include "kernel/core/packing.py"
include "kernel/core/random.py"
include "kernel/core/numbering.py"
include "kernel/core/control.py"
include "kernel/core/heap.py"
include "kernel/formats/drat_writer.py"
