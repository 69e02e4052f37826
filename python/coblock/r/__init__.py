"""coblock's R package, called from Python through rpy2.

It needs R, the extra ``r`` and the R package, which `install` builds. Importing this module needs
none of them.
"""

from coblock.r._calls import explore, fit, sample
from coblock.r._crosscheck import crosscheck
from coblock.r._results import from_r, to_r
from coblock.r._session import install
from coblock.r._setup import SetupError

__all__ = ["SetupError", "crosscheck", "explore", "fit", "from_r", "install", "sample", "to_r"]
