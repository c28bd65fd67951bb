# The one list of this package's names. lazy_loader reads it at run time, and so do editors and type checkers.

from .airport import Report as Report
from .airport import turner_day as turner_day
from .comparison import Weather as Weather
from .comparison import scheme_day as scheme_day
from .comparison import scheme_map as scheme_map
from .comparison import verdicts as verdicts
from .london import london_months as london_months
from .plumes import Release as Release
from .plumes import field_results as field_results
from .plumes import field_scores as field_scores
from .plumes import ground_concentration as ground_concentration
from .plumes import mu_experiment as mu_experiment
from .plumes import roughness_shift as roughness_shift
from .plumes import spread_table as spread_table
from .smith import smith_table as smith_table
from .smoke import Day as Day
from .smoke import chimney_scene as chimney_scene
from .smoke import whole_day as whole_day
from .tehran import by_horizon as by_horizon
from .tehran import tehran_months as tehran_months
from .tehran import tehran_study as tehran_study
from .tower import Tower as Tower
from .tower import class_means as class_means
from .tower import mast_table as mast_table
from .tower import tehran_classes as tehran_classes
from .town import modelled_town as modelled_town
