# The one list of this package's names. lazy_loader reads it at run time, and so do editors and type checkers.

from . import agreement as agreement
from . import airports as airports
from . import archive as archive
from . import calibration as calibration
from . import classify as classify
from . import export as export
from . import fairness as fairness
from . import frequencies as frequencies
from . import model as model
from . import pollution as pollution
from . import reading as reading
from . import report as report
from . import routine as routine
from . import samples as samples
from . import schemes as schemes
from .model import NeedsAnswer as NeedsAnswer
from .model import Site as Site
from .model import Station as Station
from .model import StationError as StationError
from .model import Survey as Survey
from .reading import read as read
from .reading import read_series as read_series
from .reading import survey as survey
from .reading.columns.units import COLUMNS as COLUMNS
from .reading.place import parse_coordinate as parse_coordinate
from .reading.tables.source import preview as preview
