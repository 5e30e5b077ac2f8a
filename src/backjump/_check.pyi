from .kernel.check.basics import Rejection as Rejection
from .kernel.check.drat import DratChecker as DratChecker
from .kernel.check.lrat import LratChecker as LratChecker
from .kernel.check.models import ModelChecker as ModelChecker
