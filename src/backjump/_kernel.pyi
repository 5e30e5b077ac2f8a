from .kernel.search.engine import TunedKernel as TunedKernel
from .kernel.share.exchange import Exchange as Exchange
from .kernel.share.port import Port as Port
from .kernel.simplify.preprocessor import Preprocessor as Preprocessor
from .kernel.simplify.reconstructor import Reconstructor as Reconstructor
