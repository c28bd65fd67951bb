"""Years, months and hours in words, by their runs."""

from collections.abc import Callable, Iterable, Sequence


def joined(parts: Sequence[str]) -> str:
    """Write "a", "a and b" or "a, b and c"."""
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} and {parts[-1]}"


def spans(numbers: Iterable[int], cycle: int | None = None) -> list[tuple[int, int]]:
    """Give the first and last of each run of rising numbers. On a `cycle`, such as 24 hours, a run may wrap round."""
    found: list[tuple[int, int]] = []
    for number in map(int, numbers):
        if found and number == found[-1][1] + 1:
            found[-1] = (found[-1][0], number)
        else:
            found.append((number, number))
    if cycle and len(found) > 1 and found[0][0] == 0 and found[-1][1] == cycle - 1:
        wrapped = (found[-1][0], found[0][1])
        return [wrapped, *found[1:-1]]
    return found


def runs(numbers: Iterable[int], name: Callable[[int], str], cycle: int | None = None, through: str = " to ") -> str:
    """Write rising numbers by their runs, as in "2000 to 2002 and 2005"."""
    parts = []
    for first, last in spans(numbers, cycle):
        parts.append(name(first) if first == last else f"{name(first)}{through}{name(last)}")
    return joined(parts)
