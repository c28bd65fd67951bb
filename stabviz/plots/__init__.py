"""Every figure of the dashboard, as a function that draws on your own axes and leaves ``rcParams`` alone.

A figure with one panel takes `ax` and returns it. One with several takes `fig`, a Figure or a SubFigure, and returns
that. Without either it opens a new pyplot figure. Use ``layout="constrained"``, so that legends get room. A plain
grid of subplots with no layout of its own is given the tight one. On a small target, such as a journal's column,
the text shrinks to suit. ``title=False`` and ``legend=False`` leave those out.

What stability is
    parcel_lift, chimney_smoke, whole_day
Smith, Turner and Pasquill
    smith_diagram, smith_curve, smith_table, turner_table, pasquill_table, turner_day, turner_year
Bands and masts
    class_bands, two_level_mast, local_limits, vane_trace, vane_at_night, site_calibration
A station
    class_shares, daily_cycle, every_hour, wind_rose, pollutant_by_month, pollutant_regressions, pollutant_by_class,
    tehran_study
Schemes compared
    scheme_verdicts, scheme_map, scheme_day, scheme_agreement
Plumes
    plume_side, textbook_plume, plume_gaussian, sigma_curves, mu_experiment, roughness_shift, field_results
A map of your own
    style.class_colours, style.class_bar
"""

import lazy_loader as _lazy

__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)  # the names are in __init__.pyi
__all__.remove("style")  # so that it lists the figures alone
