"""What a station file becomes once it is read, and the errors that reading can end in."""

from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class Site:
    """Where a record was made. None means that neither the file nor the user said."""

    name: str = ""
    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None
    """Hours by which local standard time is ahead of UTC."""
    elevation: float | None = None
    roughness: float | None = None


@dataclass(frozen=True, eq=False)
class Station:
    """One station's record.

    `data` has a sorted, unique, zone-aware index named ``time``, and those of these float columns that the file
    gives, with NaN for missing: wind_speed [m/s], wind_direction [°], cloud and opaque_cloud [0 to 1], ceiling
    [m, inf for none], temperature [K], pressure [Pa], irradiance [W/m²], sigma_theta and sigma_phi [°], sigma_w
    [m/s], delta_t [K, upper minus lower], temperature_lower and temperature_upper [K], wind_speed_lower and
    wind_speed_upper [m/s], heat_flux [W/m²], friction_velocity [m/s], obukhov_length [m], roughness [m],
    air_density [kg/m³] and heat_capacity [J/(kg K)].
    """

    data: pd.DataFrame
    site: Site
    format: str
    heights: dict[str, float] = field(default_factory=dict)
    """Height above ground [m] of each column whose height is known; delta_t has the two temperature_* entries."""
    extra: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The file's other numeric columns (a pollutant, a reference class), under their own headers, on the same index."""
    notes: tuple[str, ...] = ()
    """Each assumption made in reading, as a sentence."""
    warnings: tuple[str, ...] = ()
    """Each sign that the data is suspect, as a sentence."""


class StationError(ValueError):
    """A file cannot be used. The message is one line that names the cause and, where there is one, the remedy."""


class NeedsAnswer(StationError):
    """A file can be used once the user settles something.

    `topic` is "coordinates", "utc_offset", "date_order", "station", "column", "unit" or "height". `question` is the
    message without command-line options, for a page to show. `column` is the stabviz name that a "column" or "unit"
    question concerns, `header` the file's name for it, and `choices` the possible answers.
    """

    def __init__(
        self, question: str, option: str, topic: str, choices: tuple[str, ...] = (), column: str = "", header: str = ""
    ) -> None:
        super().__init__(f"{question} Give {option}.")
        self.question = question
        self.topic = topic
        self.choices = choices
        self.column = column
        self.header = header
