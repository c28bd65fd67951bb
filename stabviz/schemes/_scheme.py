"""What describes a scheme, and the list that holds them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from stabviz.core.arrays import Floats
from stabviz.errors import StationError
from stabviz.schemes._inputs import Inputs


class Need(NamedTuple):
    """A quantity in words, and the sets of columns of which any one supplies it."""

    words: str
    columns: tuple[tuple[str, ...], ...]


WIND = Need("wind speed", (("wind_speed",),))
CLOUD = Need("cloud cover", (("cloud",), ("opaque_cloud",)))
SIGMA_THETA = Need("σθ", (("sigma_theta",),))
DELTA_T = Need("a temperature difference", (("delta_t",), ("temperature_lower", "temperature_upper")))
FLUXES = ("heat_flux", "friction_velocity")


class Scheme(NamedTuple):
    """One way of turning the weather into a class."""

    label: str
    """Its name in a sentence, such as "Turner's method"."""
    needs: tuple[Need, ...]
    function: Callable[[Inputs], Floats]
    """The rule. It gives class numbers, and leaves its working in the inputs."""
    key: str = ""
    name: str = ""
    """Its name in a figure, such as "Turner"."""
    aliases: tuple[str, ...] = ()
    reads: str = ""
    """What decides the class, as a template over the working: "NRI = {nri:.0f}"."""
    reads_at_night: str = ""
    also_reads: tuple[str, ...] = ()
    """The columns that it uses where a record has them."""
    needs_position: bool = False
    needs_heights: tuple[str, ...] = ()
    """What it reads of the site: any of "height", "roughness", "lower" and "upper"."""
    mast_levels: tuple[float, float] | None = None
    """The heights [m] at which a virtual mast serves it, where they are not the usual ones."""

    def columns(self) -> list[str]:
        """List every column that can serve it."""
        needed = (name for need in self.needs for names in need.columns for name in names)
        return list(dict.fromkeys((*needed, *self.also_reads)))

    def lacking(self, inputs: Inputs) -> list[Need]:
        """List what the scheme needs and the inputs do not have."""
        return [need for need in self.needs if not any(inputs.has(*names) for names in need.columns)]

    def __repr__(self) -> str:
        return f"<{self.label}: needs {' and '.join(need.words for need in self.needs)}>"


class UnknownScheme(StationError, KeyError):
    """No scheme has this key."""

    __str__ = StationError.__str__


class Schemes(dict[str, Scheme]):
    """Key to scheme. A lookup also takes an alias, and "_" for "-"."""

    def add(self, *schemes: Scheme) -> None:
        """Offer schemes everywhere: for records and the virtual atmosphere, on the pages and in the command."""
        for scheme in schemes:
            if not scheme.key or any(name in self for name in (scheme.key, *scheme.aliases)):
                raise ValueError(f"A new scheme needs a key and aliases of its own, not {scheme.key!r}.")
            self[scheme.key] = scheme._replace(name=scheme.name or scheme.label)

    def get(self, key: Any, default: Any = None) -> Any:
        """Find a scheme by any of its names."""
        for scheme in self.values():
            if _plain(key) in map(_plain, (scheme.key, *scheme.aliases)):
                return scheme
        return default

    def __contains__(self, key: object) -> bool:
        return self.get(key) is not None

    def __missing__(self, key: str) -> Scheme:
        if key not in self:
            raise UnknownScheme(f"There is no scheme {key!r}; choose from {', '.join(self)}.")
        return self.get(key)


def _plain(key: object) -> str:
    return str(key).lower().replace("_", "-")
