from .kernel.search.engine import TunedKernel as TunedKernel
