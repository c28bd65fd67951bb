"""The dashboard's experiments, as DataFrames.

Smith's tables
    smith_table
One airport report, and a mast
    Report, turner_day, Tower, mast_table, class_means, tehran_classes
One atmosphere read by every scheme
    Weather, verdicts, scheme_map, scheme_day
Plumes
    Release, ground_concentration, spread_table, mu_experiment, roughness_shift, field_results
Smoke, and a town
    chimney_scene, Day, whole_day, modelled_town
"""

from stabviz._lazy import by_name, on_demand

_HOMES = by_name(
    smith="smith_table",
    airport="Report turner_day",
    tower="Tower mast_table class_means tehran_classes",
    comparison="Weather verdicts scheme_map scheme_day",
    plumes="Release ground_concentration spread_table mu_experiment roughness_shift field_results",
    smoke="chimney_scene Day whole_day",
    town="modelled_town",
)
__all__ = list(_HOMES)
__getattr__, __dir__ = on_demand(__name__, __all__, _HOMES)
