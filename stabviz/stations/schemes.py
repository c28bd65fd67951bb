"""Each scheme as it applies to a station record: the columns it needs, and how they are handed to `core`."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from stabviz.core import bands, classes, mast, onsite, pasquill, smith, solar, surface, turner
from stabviz.core.arrays import Floats, floats
from stabviz.stations.model import NeedsAnswer, Station, StationError


@dataclass(frozen=True)
class Options:
    """What the user has settled. A height [m] left as None is taken from the file."""

    opaque: bool = False
    night: str = "margin"
    height: float | None = None
    roughness: float | None = None
    levels: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if self.night not in solar.NIGHT_MARGINS:
            raise StationError(f"Night is defined by {' or '.join(solar.NIGHT_MARGINS)}, not {self.night!r}.")
        for name, value in (("height", self.height), ("roughness length", self.roughness)):
            if value is not None and not 0 < value < np.inf:
                raise StationError(f"The {name} must be above zero, not {value:g} m.")
        if self.levels is not None and not 0 < self.levels[0] < self.levels[1] < np.inf:
            raise StationError("The two levels must be above the ground, with the lower one first.")


def located(station: Station) -> bool:
    """Tell whether the site has coordinates. Archives write 0, 0 where they have none."""
    place = station.site.latitude, station.site.longitude
    return None not in place and place != (0, 0)


def ask_coordinates(station: Station, purpose: str) -> NeedsAnswer:
    """Build the question for a site that is not `located`."""
    false = (station.site.latitude, station.site.longitude) == (0, 0)
    cause = "they are given as 0, 0, which stands for unknown" if false else "the file does not give them"
    return NeedsAnswer(f"{purpose} needs the site's coordinates, and {cause}.", "--lat and --lon", "coordinates")


@dataclass
class Record:
    """A station as one scheme reads it, gathering the working, the assumptions and the reasons for no class."""

    station: Station
    options: Options
    label: str = ""
    working: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    reasons: list[tuple[str, Any]] = field(default_factory=list)
    """Each reason with the rows it applies to. A row without a class is given the first that applies."""

    def has(self, *names: str) -> bool:
        data = self.station.data
        return all(name in data and data[name].notna().any() for name in names)

    def get(self, name: str, default: float = np.nan) -> Floats:
        data = self.station.data
        values = data[name].to_numpy(float) if name in data else np.full(len(data), np.nan)
        return np.where(np.isnan(values), default, values)

    def use(self, name: str, values: Any = None, where: Any = True) -> Floats:
        """Take an input: show it in the working, and blame it in those rows of `where` that lack it."""
        self.working[name] = found = self.get(name) if values is None else floats(values)
        self.reasons.append((f"missing {name}", np.isnan(found) & where))
        return found

    def place(self) -> tuple[Any, Any]:
        if not located(self.station):
            raise ask_coordinates(self.station, self.label)
        return self.station.site.latitude, self.station.site.longitude

    @cached_property
    def sun(self) -> solar.Sun:
        return solar.position(self.station.data.index, *self.place())

    @cached_property
    def night(self) -> Floats:
        return self.sun.night(self.options.night)

    def cloud(self) -> Floats:
        total, opaque = self.get("cloud"), self.get("opaque_cloud")
        if not self.has("opaque_cloud"):
            if self.options.opaque:
                self.notes.append("The file has no opaque cloud, so total cloud is used.")
            return total
        if not self.has("cloud"):
            self.notes.append("The file has no total cloud, so opaque cloud is used.")
            return opaque
        if self.options.opaque:
            self.notes.append("Opaque cloud is used, and total cloud where that is missing.")
            return np.where(np.isnan(opaque), total, opaque)
        return total

    def standard_wind(self) -> Floats:
        """Take the wind for a table that is written for 10 m."""
        height = self.station.heights.get("wind_speed", self.options.height)
        if height is None:
            self.notes.append(f"The wind is taken to be measured at {surface.WIND_HEIGHT:g} m.")
        elif height != surface.WIND_HEIGHT:
            self.notes.append(f"The wind at {height:g} m is used as measured, in rules for {surface.WIND_HEIGHT:g} m.")
        return self.use("wind_speed")

    def height(self, name: str, default: float | None = None) -> float:
        found = self.options.height or self.station.heights.get(name)
        if found:
            return found
        if default is None:
            question = f"{self.label} needs the height at which {name} was measured."
            both = self.options.roughness or self.station.site.roughness or self.has("roughness")
            raise NeedsAnswer(question, "--height" if both else "--height and --roughness", "height", column="height")
        self.notes.append(f"No height is given for {name}, so {default:g} m is assumed.")
        return default

    def roughness(self, default: float | None = None) -> Floats:
        """Give z₀ for each row: the user's, else the file's, else `default`."""
        if self.options.roughness:
            return np.full(len(self.station.data), self.options.roughness)
        if self.has("roughness"):
            return self.get("roughness", self.station.site.roughness or np.nan)
        if self.station.site.roughness:
            return self.get("roughness", self.station.site.roughness)
        if default is None:
            question = f"{self.label} needs the roughness length of the ground."
            raise NeedsAnswer(question, "--roughness", "height", column="roughness")
        self.notes.append(f"No roughness length is given, so {default:g} m is assumed.")
        return self.get("roughness", default)

    def known_levels(self, quantity: str = "temperature") -> tuple[float, float] | None:
        lower, upper = (self.station.heights.get(f"{quantity}_{level}") for level in ("lower", "upper"))
        return self.options.levels or ((lower, upper) if lower and upper and lower < upper else None)

    def levels(self) -> tuple[float, float]:
        if not (found := self.known_levels()):
            question = f"{self.label} needs the heights of the mast's two levels."
            raise NeedsAnswer(question, "--levels LOW HIGH", "height", column="levels")
        self.notes.append(f"The temperature difference is between {found[0]:g} m and {found[1]:g} m.")
        return found

    def delta_t(self) -> Floats:
        given = self.get("delta_t")
        return np.where(np.isnan(given), self.get("temperature_upper") - self.get("temperature_lower"), given)

    def temperature(self) -> Floats:
        """Give the air's temperature [K], or a standard one where the file has none."""
        found = np.full(len(self.station.data), surface.TEMPERATURE)
        for name in ("temperature_upper", "temperature_lower", "temperature"):
            found = np.where(np.isnan(values := self.get(name)), found, values)
        return found

    def bulk_richardson(self) -> Floats | None:
        """Compute R_B, if the record has a temperature difference between known levels and a wind."""
        wind = "wind_speed_upper" if self.has("wind_speed_upper") else "wind_speed"
        levels = self.known_levels()
        if not (levels and self.has(wind)) or np.isnan(self.delta_t()).all():
            return None
        height = self.station.heights.get(wind, self.options.height if wind == "wind_speed" else None)
        if height is None:
            self.notes.append(f"The bulk Richardson number takes the wind to be at the upper level, {levels[1]:g} m.")
        return mast.bulk_richardson(self.delta_t(), self.get(wind), *levels, self.temperature(), wind_height=height)


def _turner(record: Record) -> Floats:
    wind, cloud = record.standard_wind(), record.use("cloud", record.cloud())
    if not record.has("ceiling"):
        record.notes.append("The file has no ceiling, so it is classified as unlimited.")
    elif count := int((np.isnan(record.get("ceiling")) & ~np.isnan(wind + cloud)).sum()):
        record.notes.append(f"The ceiling is missing in {count:,} classified rows, and counts as unlimited there.")
    ceiling = record.use("ceiling", record.get("ceiling", np.inf))
    record.working["nri"] = nri = turner.net_radiation_index(record.sun.altitude, cloud, ceiling, record.night)
    return turner.class_number(nri, wind)


def _pasquill(record: Record) -> Floats:
    wind, cloud = record.standard_wind(), record.use("cloud", record.cloud())
    found = pasquill.lookup(record.sun, wind, cloud, night=record.options.night)
    record.working.update(insolation=found.insolation, cell=classes.letter(found.class_number))
    record.reasons.append(("Pasquill's table is blank for a light wind at night", found.blank))
    record.notes.append("Sunshine is estimated from the sun and the cloud. A split cell takes its more stable letter.")
    if found.blank.any():
        record.notes.append("Light-wind nights get no class in Pasquill's table, so the shares understate stable air.")
    return np.ceil(found.class_number)


def _site(record: Record, name: str, height: float | None = None, roughness: float | None = None) -> tuple[float, ...]:
    z, z0 = record.height(name, height), float(np.nanmedian(record.roughness(roughness)))
    if not z > z0 > 0:
        raise StationError(f"The height ({z:g} m) must be above the roughness length ({z0:g} m), and both above zero.")
    low, high = onsite.acceptable_heights(z0)
    record.notes.append(f"The limits are those for a height of {z:g} m and a roughness length of {z0:g} m.")
    if not low <= z <= high:
        record.notes.append(f"Over this ground EPA accepts heights from {low:g} m to {high:g} m only.")
    return z0, z


def _sigma_theta(record: Record) -> Floats:
    z0, z = _site(record, "sigma_theta", onsite.HEIGHT, onsite.ROUGHNESS)
    return bands.class_number("sigma_theta", record.use("sigma_theta"), roughness=z0, height=z)


def _sigma_a(record: Record) -> Floats:
    wind, night = record.standard_wind(), record.night
    return onsite.sigma_class(onsite.SIGMA_A, record.use("sigma_theta"), wind, night, *_site(record, "sigma_theta"))


def _sigma_e(record: Record) -> Floats:
    wind, night = record.standard_wind(), record.night
    if record.has("sigma_phi"):
        return onsite.sigma_class(onsite.SIGMA_E, record.use("sigma_phi"), wind, night, *_site(record, "sigma_phi"))
    record.notes.append("σφ is estimated as σw over the wind speed.")
    record.working["sigma_phi"] = spread = onsite.sigma_phi(record.use("sigma_w"), wind)
    record.reasons.append(("σφ cannot be estimated in a calm", wind == 0))
    return onsite.sigma_class(onsite.SIGMA_E, spread, wind, night, *_site(record, "sigma_w"))


def _srdt(record: Record) -> Floats:
    wind, night = record.standard_wind(), record.night
    irradiance = record.use("irradiance", where=night == 0)
    return onsite.srdt_class(wind, irradiance, record.use("delta_t", record.delta_t(), night == 1), night)


def _lapse_rate(record: Record) -> Floats:
    record.working["lapse_rate"] = rate = mast.lapse_rate(record.use("delta_t", record.delta_t()), *record.levels())
    return bands.class_number("lapse_rate", rate)


def _richardson(record: Record) -> Floats:
    delta_t, levels = record.use("delta_t", record.delta_t()), record.levels()
    delta_u = record.use("wind_speed_upper") - record.use("wind_speed_lower")
    wind_levels = record.known_levels("wind_speed")
    if wind_levels is None:
        record.notes.append("The anemometers are taken to be at the thermometers' heights.")
    number = mast.gradient_richardson(delta_t, delta_u, *levels, record.temperature(), wind_levels=wind_levels)
    record.working["richardson"] = number
    return bands.class_number("richardson", number)


def _golder(record: Record) -> Floats:
    if record.has("obukhov_length"):
        length = record.use("obukhov_length")
    else:
        velocity, flux = record.use("friction_velocity"), record.use("heat_flux")
        density = record.get("air_density", surface.AIR_DENSITY)
        capacity = record.get("heat_capacity", surface.HEAT_CAPACITY)
        length = surface.obukhov_length(velocity, flux, record.temperature(), density, capacity)
        record.working["obukhov_length"] = length
        record.reasons.append(("no friction velocity", velocity <= 0))
        record.notes.append(
            f"L is computed from H and u* with k = {surface.KARMAN:g}, and with {surface.TEMPERATURE:g} K, "
            f"{surface.AIR_DENSITY:g} kg/m³ and {surface.HEAT_CAPACITY:g} J/(kg K) where the file has no such values."
        )
    roughness = record.use("roughness", record.roughness())
    low, high = bands.GOLDER_ROUGHNESS
    if ((roughness < low) | (roughness > high)).any():
        record.notes.append(f"Golder's limits hold the roughness length between {low:g} m and {high:g} m.")
    return bands.class_number("obukhov_length", length, roughness=roughness)


def _smith(record: Record) -> Floats:
    latitude, _ = record.place()
    if abs(latitude) < smith.EQUATORIAL_BELT:
        raise StationError(f"Smith's μ is not defined within {smith.EQUATORIAL_BELT:g}° of the equator.")
    if record.has("heat_flux", "friction_velocity"):
        flux = record.use("heat_flux")
        velocity = record.use("friction_velocity", where=flux >= 0)
        mu = smith.mu_from_fluxes(velocity, flux, latitude)
        record.reasons.append(("no friction velocity", velocity <= 0))
    else:
        flux = smith.heat_flux_from_insolation(record.use("irradiance"))
        wind, roughness = record.use("wind_speed"), record.roughness(smith.ROUGHNESS)
        chain = smith.stability(wind, flux, roughness, latitude, record.height("wind_speed", surface.WIND_HEIGHT))
        mu = chain.mu
        record.working.update(heat_flux=flux, friction_velocity=chain.friction_velocity)
        record.reasons.append(("Smith's μ is not defined in a calm", (wind == 0) & (flux >= 0)))
        record.notes.append("The heat flux is estimated from the irradiance, for typical countryside.")
    p, stable = smith.p_from_mu(mu), flux < 0
    if record.has("wind_speed") and (record.has("cloud") or record.has("opaque_cloud")):
        wind, cloud = record.use("wind_speed", where=stable), record.use("cloud", record.cloud(), stable)
        p = np.where(stable, smith.p_1972(wind, flux, cloud), p)
        record.notes.append("Where the heat flux is downward, P is from wind and cloud by the 1972 scheme.")
    else:
        record.reasons.insert(0, ("Smith's relation does not cover a downward heat flux", stable))
        record.notes.append("Without wind and cloud, stable rows get no class, so the shares leave them out.")
    record.working.update(mu=mu, p=p)
    return smith.class_number(p)


class Need(NamedTuple):
    """A quantity in words, and the sets of columns of which any one supplies it."""

    words: str
    columns: tuple[tuple[str, ...], ...]


class Scheme(NamedTuple):
    """A scheme's name, what it needs, and the function that gives its class numbers."""

    label: str
    needs: tuple[Need, ...]
    function: Callable[[Record], Floats]


_FLUXES = ("heat_flux", "friction_velocity")
_WIND = Need("wind speed", (("wind_speed",),))
_CLOUD = Need("cloud cover", (("cloud",), ("opaque_cloud",)))
_SIGMA_THETA = Need("σθ", (("sigma_theta",),))
_SIGMA_PHI = Need("σφ or σw", (("sigma_phi",), ("sigma_w",)))
_IRRADIANCE = Need("solar irradiance", (("irradiance",),))
_DELTA_T = Need("a temperature difference", (("delta_t",), ("temperature_lower", "temperature_upper")))
_SHEAR = Need("wind speed at two levels", (("wind_speed_lower", "wind_speed_upper"),))
_LENGTH = Need("the Obukhov length, or heat flux with friction velocity", (("obukhov_length",), _FLUXES))
_HEATING = Need("heat flux with friction velocity, or irradiance with wind", (_FLUXES, ("irradiance", "wind_speed")))

SCHEMES = {
    "turner": Scheme("Turner's method", (_WIND, _CLOUD), _turner),
    "pasquill": Scheme("Pasquill's table", (_WIND, _CLOUD), _pasquill),
    "sigma-theta": Scheme("The σθ scheme", (_SIGMA_THETA,), _sigma_theta),
    "sigma-a": Scheme("EPA's sigma-A", (_WIND, _SIGMA_THETA), _sigma_a),
    "sigma-e": Scheme("EPA's sigma-E", (_WIND, _SIGMA_PHI), _sigma_e),
    "srdt": Scheme("EPA's SRDT", (_WIND, _IRRADIANCE, _DELTA_T), _srdt),
    "lapse-rate": Scheme("The lapse rate", (_DELTA_T,), _lapse_rate),
    "richardson": Scheme("The Richardson number", (_DELTA_T, _SHEAR), _richardson),
    "golder": Scheme("Golder's scheme", (_LENGTH,), _golder),
    "smith": Scheme("Smith's P", (_HEATING,), _smith),
}


def lacking(station: Station, scheme: str) -> str:
    """Say which columns a scheme needs that the record lacks, or "" if it has them all."""
    record = Record(station, Options())
    absent = [need for need in SCHEMES[scheme].needs if not any(record.has(*names) for names in need.columns)]
    wanted = " and ".join(f"{need.words} ({', '.join(need.columns[0])})" for need in absent)
    return f"{SCHEMES[scheme].label} needs {wanted}, which this record lacks." if absent else ""


def available(station: Station, options: Options | None = None) -> dict[str, str]:
    """Give "" for each scheme that can be used as things stand, and for each other a sentence on what it needs."""
    # One row with a value in every column that has any is enough to bring out each question.
    data = station.data
    probe = replace(station, data=data.iloc[:1].fillna(data.max()))
    found = {}
    for key, scheme in SCHEMES.items():
        found[key] = lacking(probe, key)
        if not found[key]:
            try:
                scheme.function(Record(probe, options or Options(), scheme.label))
            except StationError as error:
                found[key] = error.question if isinstance(error, NeedsAnswer) else str(error)
    return found
