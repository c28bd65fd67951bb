# The one list of this package's names. lazy_loader reads it at run time, and so do editors and type checkers.

from . import core as core
from . import lessons as lessons
from . import pages as pages
from . import plots as plots
from . import published as published
from . import schemes as schemes
from . import stations as stations
from . import studies as studies
from .core.textbook import gaussian_plume as gaussian_plume
from .errors import NeedsAnswer as NeedsAnswer
from .errors import StationError as StationError
from .stations._one_weather import stability_class as stability_class
from .stations.airports import airports as airports
from .stations.archive import download as download
from .stations.classify import classify as classify
from .stations.reading import read as read
from .stations.reading import read_series as read_series
from .stations.samples import sample as sample

__version__: str
