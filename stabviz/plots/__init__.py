"""Every figure of the dashboard, as a function that draws on your own axes and leaves ``rcParams`` alone.

A figure with one panel takes `ax` and returns it. One with several takes `fig`, a Figure or a SubFigure, and returns
that. Without either it opens a new pyplot figure. Use ``layout="constrained"``, so that legends get room. A plain
grid of subplots with no layout of its own is given the tight one.

What stability is
    parcel_lift, chimney_smoke, whole_day
Smith, Turner and Pasquill
    smith_diagram, smith_curve, smith_table, turner_table, pasquill_table, turner_day, turner_year
Bands and masts
    class_bands, two_level_mast, local_limits, vane_trace, vane_at_night, site_calibration
A station
    class_shares, daily_cycle, every_hour, wind_rose, pollutant_by_month, pollutant_regressions, pollutant_by_class
Schemes compared
    scheme_verdicts, scheme_map, scheme_day, scheme_agreement
Plumes
    plume_side, plume_gaussian, sigma_curves, mu_experiment, roughness_shift, field_results
"""

from stabviz._lazy import by_name, on_demand

_HOMES = by_name(
    _parcel="parcel_lift",
    _smoke="chimney_smoke whole_day",
    smith="smith_diagram smith_curve",
    _smith_tables="smith_table",
    turner="turner_table pasquill_table turner_day turner_year",
    bands="class_bands local_limits",
    _mast="two_level_mast vane_at_night",
    own_site="vane_trace site_calibration",
    frequencies="class_shares daily_cycle every_hour wind_rose",
    station_pollution="pollutant_by_month pollutant_regressions pollutant_by_class",
    compare="scheme_verdicts scheme_map scheme_day scheme_agreement",
    plume="plume_side plume_gaussian",
    spread="sigma_curves mu_experiment roughness_shift field_results",
)
__all__ = list(_HOMES)
__getattr__, __dir__ = on_demand(__name__, __all__, _HOMES)
