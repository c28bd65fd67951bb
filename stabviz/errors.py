"""The errors that reading and classifying a record can end in."""

from __future__ import annotations

import re
from typing import Any

_KEYWORDS = {"lat": "latitude", "lon": "longitude"}
_FLAG = re.compile(
    r"""--column (?:'(\w+)=(.*)'(?=,|$)|(\w+)=([^\s,]+))|--([a-z-]+)(?: ([A-Z]+(?: HIGH)?\b|dmy|mdy))?"""
)


class StationError(ValueError):
    """A record cannot be used. The message is one line that names the cause and, where there is one, the remedy."""

    def for_command(self) -> str:
        """Give the message as the command line words it."""
        return str(self)

    def blame(self, file: str) -> None:
        """Say which of several files the message is about."""
        self.args = (f"In {file}: {self}",)

    def __reduce__(self) -> tuple[Any, ...]:
        # By default pickle calls the class with the finished message, which a subclass's own arguments do not allow.
        return _unpickled, (type(self), self.args), vars(self)


class NeedsAnswer(StationError):
    """A record can be used once the user settles something.

    Attributes
    ----------
    question
        The message without its remedy, for a page to show.
    option
        The remedy as command-line flags. The message itself names Python's keywords.
    topic
        "coordinates", "utc_offset", "date_order", "station", "column", "unit", "level" or "height".
    choices
        The possible answers.
    column, header
        The stabviz name that a "column" or "unit" question concerns, and the file's name for it.
    """

    def __init__(
        self, question: str, option: str, topic: str, choices: tuple[str, ...] = (), column: str = "", header: str = ""
    ) -> None:
        keywords = _FLAG.sub(_as_keyword, option).replace("} and columns={", ", ")  # several flags are one dict
        super().__init__(f"{question} Give {keywords}.")
        self.question = question
        self.option = option
        self.topic = topic
        self.choices = choices
        self.column = column
        self.header = header

    def for_command(self) -> str:
        """Give the message with flags in place of keywords."""
        return f"{self.question} Give {self.option}."

    def blame(self, file: str) -> None:
        """Say which of several files the question is about."""
        super().blame(file)
        self.question = f"In {file}: {self.question}"


def _unpickled(kind: type[StationError], args: tuple[Any, ...]) -> StationError:
    return kind.__new__(kind, *args)


def for_both(option: str) -> str:
    """Word a remedy for a message that the command line and Python share, such as a warning."""
    return f"{option} (in Python, {_FLAG.sub(_as_keyword, option)})"


def _as_keyword(flag: re.Match[str]) -> str:
    """Write "--utc-offset HOURS" as "utc_offset=HOURS", and "--column cloud=N" as "columns={'cloud': 'N'}"."""
    if name := flag[1] or flag[3]:
        return f"columns={{{name!r}: {flag[2] or flag[4]!r}}}"
    keyword, value = _KEYWORDS.get(flag[5], flag[5].replace("-", "_")), flag[6] or "…"
    if value.islower():
        return f"{keyword}={value!r}"
    return f"{keyword}=({value.replace(' ', ', ')})" if " " in value else f"{keyword}={value}"
