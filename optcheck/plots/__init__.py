"""Pictures of a solver's work, yours beside the reference.

Each drawing function returns a matplotlib `Figure`, or draws on the `ax` that it is given. None
uses pyplot or needs a display.
"""

from ._convergence import convergence
from ._paths import paths
from ._png import save
from ._style import style
from ._tetrahedra import tetrahedra

__all__ = ["convergence", "paths", "save", "style", "tetrahedra"]
