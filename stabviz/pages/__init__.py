"""The dashboard and its pages, as widgets. Show one as the result of a notebook's cell.

>>> SmithPage(wind=6)                                       # the whole page
>>> SmithPage(view="diagram", controls=["wind"])            # one view and one slider
>>> StationPage(station=stabviz.read("town.epw"))           # a record of your own
"""

from stabviz._lazy import by_name, on_demand

_HOMES = by_name(
    dashboard="Dashboard",
    basics="BasicsPage",
    smith="SmithPage",
    turner="TurnerPage",
    bands="BandsPage",
    station="StationPage",
    compare="ComparePage",
    plume="PlumePage",
)
__all__ = list(_HOMES)
__getattr__, __dir__ = on_demand(__name__, __all__, _HOMES)
