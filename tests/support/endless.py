"""A formula for tests of stopping."""

import random

from .formulas import random_formula

# Random 3-SAT well above the threshold: no model, no structure and no short proof.
ENDLESS_VARS = 800
ENDLESS = random_formula(random.Random(0), ENDLESS_VARS, 3800, widths=(3,))
# The same while the variable SWITCH is false, and satisfied at once when it is true.
SWITCH = ENDLESS_VARS + 1
SWITCHED = [[*clause, SWITCH] for clause in ENDLESS]
