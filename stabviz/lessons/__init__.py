"""The course in notebooks: checking an exercise, and copying the lessons to a folder of one's own."""

from stabviz._lazy import by_name, on_demand

_HOMES = by_name(_checking="check", _folder="copy_to")
__all__ = list(_HOMES)
__getattr__, __dir__ = on_demand(__name__, __all__, _HOMES)
