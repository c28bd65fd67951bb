"""The dashboard's experiments, as DataFrames.

Smith's tables
    smith_table
The Tehran study, redone
    tehran_study, tehran_months, by_horizon, london_months
One airport report, and a mast
    Report, turner_day, Tower, mast_table, class_means, tehran_classes
One atmosphere read by every scheme
    Weather, verdicts, scheme_map, scheme_day
Plumes
    Release, ground_concentration, spread_table, mu_experiment, roughness_shift, field_results
Smoke, and a town
    chimney_scene, Day, whole_day, modelled_town
"""

import lazy_loader as _lazy

__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)  # the names are in __init__.pyi
