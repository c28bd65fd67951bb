"""The one place where Series, DataFrames and DataArrays are lined up, so that the physics sees only numpy."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Sequence
from functools import partial, wraps
from typing import Any, TypeVar, cast

import numpy as np

from stabviz.core._quantities import in_si
from stabviz.core.arrays import like

Function = TypeVar("Function", bound=Callable[..., Any])
_PLAIN = {np.ndarray, np.float64, float, int, bool, str}
_UNLABELLED = "A list or an array has no labels, so it cannot be matched with {}. Give it the same labels."


class UtcTimes(np.ndarray):
    """Marks a DataArray's zoneless times, which are UTC by xarray's convention."""


def labelled(function: Function) -> Function:
    """Let a numpy function that works element by element take labelled containers, and give them back.

    It may return one array or a named tuple of them, and may take such a tuple as an argument. Quantities that
    carry their units reach it in SI.
    """
    parameters = list(inspect.signature(function).parameters)

    @wraps(function)
    def wrapper(*arguments: Any, **keywords: Any) -> Any:
        given = (*arguments, *keywords.values())
        if _PLAIN.issuperset(map(type, given)):  # the usual case, which a slider meets a hundred times a step
            return _each(function(*arguments, **keywords), like)
        arguments = tuple(map(_without_units, arguments, [*parameters, *[""] * len(arguments)]))
        keywords = {name: _without_units(value, name) for name, value in keywords.items()}
        given = (*arguments, *keywords.values())
        values = [field for value in given for field in _fields(value)]
        has_data_arrays = _any(values, "xarray", "DataArray")
        if not (has_data_arrays or _any(values, "pandas", "Series", "DataFrame")):
            return _each(function(*arguments, **keywords), like)
        slots, names = [_each(value, lambda _: None) for value in given], list(keywords)

        def call(plain: Sequence[Any]) -> Any:
            remaining = iter(plain)
            filled = [_each(slot, lambda _: next(remaining)) for slot in slots]
            positional = len(filled) - len(names)
            return function(*filled[:positional], **dict(zip(names, filled[positional:], strict=True)))

        return _on_data_arrays(call, values) if has_data_arrays else _on_pandas(call, values)

    return cast(Function, wrapper)


def along_time(
    function: Callable[[np.ndarray], np.ndarray], values: Any, axis: int | str | None = None, *, sort: bool = True
) -> Any:
    """Apply a function that runs along an array's last axis to the time axis of any container.

    With `sort`, values that are labelled with times reach it in order of time.
    """
    if _any([values], "xarray", "DataArray"):
        import xarray as xr

        name = values.dims[axis] if isinstance(axis, int) else axis or time_dimension([values])
        if name is None and values.ndim != 1:
            raise ValueError(f"Time cannot be told among the dimensions {values.dims}; name one of them 'time'.")
        name = name or values.dims[0]
        whole = values.chunk(dict.fromkeys(values.dims, "auto") | {name: -1}) if values.chunks else values
        found = xr.apply_ufunc(
            partial(_in_order, function, values.indexes.get(name) if sort else None),
            whole,
            input_core_dims=[[name]],
            output_core_dims=[[name]],
            dask="parallelized",
            output_dtypes=[float],
        )
        return found.transpose(*values.dims)

    indexes = values.axes if _any([values], "pandas", "Series", "DataFrame") else []
    if axis is None:
        timed = [number for number, index in enumerate(indexes) if index.dtype.kind == "M"]
        long = timed or [number for number, size in enumerate(np.shape(values)) if size > 1] or [0]
        if len(long) > 1:
            raise ValueError(f"Time cannot be told among the axes of shape {np.shape(values)}; give `axis`.")
        axis = long[0]
    number = int(axis)
    times = indexes[number] if indexes and sort else None

    @labelled
    def apply(array: Any) -> np.ndarray:
        time_last = np.moveaxis(np.atleast_1d(np.asanyarray(array)), number, -1)
        return np.moveaxis(_in_order(function, times, time_last), -1, number).reshape(np.shape(array))

    return apply(values)


def time_axis(times: Any, result: Any) -> int | str | None:
    """Find the axis of a `labelled` function's result along which its argument `times` ran."""
    running = [axis for axis in range(-np.ndim(times), 0) if np.shape(times)[axis] > 1]
    if len(running) != 1:
        if np.size(result) > 1:
            raise ValueError("Smoothing runs along time, so the times must vary along exactly one axis.")
        return 0 if np.ndim(result) else None
    if _any([times], "xarray", "DataArray"):
        return times.dims[running[0]]
    if _any([result], "xarray", "DataArray"):
        return None
    if not isinstance(result, np.ndarray):
        return 0  # among pandas' containers, times run down the rows
    if np.ndim(times) < result.ndim and result.shape.count(result.shape[running[0]]) > 1:
        raise ValueError(f"Time cannot be told among the axes of shape {result.shape}; give the times as many axes.")
    return running[0]


def _in_order(function: Callable[[np.ndarray], np.ndarray], times: Any, array: np.ndarray) -> np.ndarray:
    if times is None or times.dtype.kind != "M" or times.is_monotonic_increasing:
        return function(array)
    order = times.argsort()
    return function(array[..., order])[..., np.argsort(order)]


def _any(values: Sequence[Any], library: str, *names: str) -> bool:
    # Nobody can hold a library's containers unless it is loaded, so it need not be imported to ask.
    if (module := sys.modules.get(library)) is None:
        return False
    kinds = tuple(getattr(module, name) for name in names)
    return any(isinstance(value, kinds) for value in values)


def _is_named_tuple(value: Any) -> bool:
    return isinstance(value, tuple) and hasattr(value, "_fields")


def _fields(value: Any) -> Sequence[Any]:
    return value if _is_named_tuple(value) else (value,)


def _each(value: Any, change: Callable[[Any], Any]) -> Any:
    """Change a value, or each field of a named tuple."""
    return value._make(map(change, value)) if _is_named_tuple(value) else change(value)


def _without_units(value: Any, name: str) -> Any:
    return value._make(map(in_si, value, value._fields)) if _is_named_tuple(value) else in_si(value, name)


def _is_bare_array(value: Any) -> bool:
    return isinstance(value, list | np.ndarray | sys.modules["pandas"].Index) and np.size(value) > 1


def _on_pandas(call: Callable[[Sequence[Any]], Any], values: Sequence[Any]) -> Any:
    values = [value.to_series() if _is_own_index(value, values) else value for value in values]
    grid = _Grid(values)
    return _each(call([grid.plain(value) for value in values]), grid.relabel)


def _is_own_index(value: Any, values: Sequence[Any]) -> bool:
    """Tell whether some times are the labels of one of the other values, as when `frame.index` is passed."""
    import pandas as pd

    if not isinstance(value, pd.DatetimeIndex):
        return False
    own = [each.index for each in values if isinstance(each, pd.Series | pd.DataFrame)]
    return any(len(index) == len(value) and index.dtype.kind == "M" and value.isin(index).all() for index in own)


class _Grid:
    """The rows, and the columns if there is a DataFrame, on which pandas' containers are lined up."""

    def __init__(self, values: Sequence[Any]) -> None:
        import pandas as pd

        self.tables = [value for value in values if isinstance(value, pd.DataFrame)]
        self.columns: Any = _union([table.columns for table in self.tables]) if self.tables else None
        containers = [value for value in values if isinstance(value, pd.Series | pd.DataFrame)]
        by_row = [value.index for value in containers if not self._is_by_column(value)]
        self.rows = _union(by_row)
        bare = [value for value in values if _is_bare_array(value)]
        if bare and not all(index.equals(self.rows) for index in by_row):
            raise ValueError(_UNLABELLED.format("Series whose labels differ"))
        if self.tables and 1 in map(np.ndim, bare):
            raise ValueError(_UNLABELLED.format("a DataFrame's rows or columns"))

    def _is_by_column(self, value: Any) -> bool:
        """Tell whether a Series runs along the DataFrames' columns, as a latitude for each site does."""
        if value.ndim != 1 or not self.tables or value.index.equals(self.tables[0].index):
            return False
        return value.index.isin(self.columns).any()

    def plain(self, value: Any) -> Any:
        """Turn a Series or a DataFrame into an array on this grid."""
        import pandas as pd

        if isinstance(value, pd.DataFrame):
            return value.reindex(self.rows, columns=self.columns).to_numpy()
        if not isinstance(value, pd.Series):
            return value
        if self._is_by_column(value):
            return value.reindex(self.columns).to_numpy()
        value = value if value.index.equals(self.rows) else value.reindex(self.rows)
        if value.dtype.kind == "M" and value.dt.tz is not None:
            array = value.dt.tz_convert(None).to_numpy().view(UtcTimes)
        else:
            array = value.to_numpy(float, na_value=np.nan) if value.dtype.kind in "fiu" else value.to_numpy()
        return array[:, np.newaxis] if self.tables else array

    def relabel(self, result: Any) -> Any:
        """Turn an array on this grid into a Series or a DataFrame."""
        import pandas as pd

        shape = (len(self.rows), len(self.columns)) if self.tables else (len(self.rows),)
        array = np.asarray(result)
        if np.broadcast_shapes(array.shape, shape) != shape:  # an array has added an axis
            return array
        if result is None:
            return None
        array = np.broadcast_to(array, shape).copy()
        if self.tables:
            return pd.DataFrame(array, self.rows, self.columns, dtype=array.dtype)
        return pd.Series(array, self.rows, dtype=array.dtype)


def _union(indexes: Sequence[Any]) -> Any:
    """Join labels in the order in which they first appear."""
    joined = indexes[0]
    for index in indexes[1:]:
        if index.equals(joined):
            continue
        if not (index.is_unique and joined.is_unique):
            raise ValueError("The inputs' labels differ and some are repeated, so they cannot be aligned.")
        known = index.isin(joined)
        if not known.any():
            raise ValueError("The inputs have no label in common. To match them by position, use .to_numpy().")
        joined = joined if known.all() else joined.union(index, sort=False)
    return joined


def time_dimension(arrays: Sequence[Any]) -> Any:
    """Name the one dimension of some DataArrays that is time, if it can be told."""
    names = {name for array in arrays for name in array.dims if name == "time" or array[name].dtype.kind == "M"}
    return names.pop() if len(names) == 1 else None


def _as_data_array(value: Any, arrays: Sequence[Any]) -> Any:
    """Give a dimension to a Series, an index of times or a list that stands among DataArrays."""
    import pandas as pd
    import xarray as xr

    dimensions = {name for array in arrays for name in array.dims}
    only = next(iter(dimensions)) if len(dimensions) == 1 else None
    if isinstance(value, pd.DatetimeIndex) and (name := time_dimension(arrays) or only):
        return _times_as_data_array(value, name, arrays)
    if isinstance(value, pd.Series) and (name := value.index.name if value.index.name in dimensions else only):
        return xr.DataArray(value.rename_axis(name))
    if _is_bare_array(value) and np.ndim(value) == 1 and only:
        return xr.DataArray(value, dims=[only])
    if _is_bare_array(value) or isinstance(value, pd.Series | pd.DataFrame):
        raise ValueError(_UNLABELLED.format(f"the dimensions {sorted(map(str, dimensions))}"))
    if isinstance(value, xr.DataArray) and isinstance(value.dtype, pd.DatetimeTZDtype):
        return value.copy(data=value.to_index().tz_convert(None).to_numpy()).reset_coords(drop=True)
    return value


def _times_as_data_array(times: Any, name: Any, arrays: Sequence[Any]) -> Any:
    """Lay times along the dimension `name`. They are aligned if they are its labels, and otherwise go by position."""
    import xarray as xr

    times = times.tz_convert(None) if times.tz else times
    own = [array.indexes[name] for array in arrays if name in array.indexes]
    are_labels = any(len(index) == len(times) and times.isin(index).all() for index in own)
    return xr.DataArray(times.to_numpy(), {name: times} if are_labels else {}, [name])


def _check_dimensions(arrays: Sequence[Any]) -> None:
    """Refuse grids that would silently multiply, or have nothing but missing values in common."""
    times = [{name for name in array.dims if array[name].dtype.kind == "M"} for array in arrays]
    if len(names := set().union(*times)) > max(map(len, times)):
        raise ValueError(f"The inputs' times run along different dimensions, {sorted(names)}. Rename one of them.")
    for name in {name for array in arrays for name in array.dims}:
        first, *others = [array.indexes[name] for array in arrays if name in array.indexes] or [None]
        if any(len(other) and not other.isin(first).any() for other in others):
            raise ValueError(f"The inputs have no label in common along {name!r}; one may be rounded differently.")


def _on_data_arrays(call: Callable[[Sequence[Any]], Any], values: Sequence[Any]) -> Any:
    import xarray as xr

    given = [value for value in values if isinstance(value, xr.DataArray)]
    values = [_as_data_array(value, given) for value in values]
    places = [place for place, value in enumerate(values) if isinstance(value, xr.DataArray)]
    _check_dimensions([values[place] for place in places])
    # Sent to Dask's workers with every chunk, so it must not hold the DataArrays themselves.
    others = [None if place in places else value for place, value in enumerate(values)]

    def call_with(*blocks: np.ndarray) -> Any:
        plain = list(others)
        for place, block in zip(places, map(np.asarray, blocks), strict=True):
            plain[place] = block.view(UtcTimes) if block.dtype.kind == "M" else block
        return call(plain)

    def on_blocks(*blocks: np.ndarray) -> Any:
        shape = np.broadcast_shapes(*map(np.shape, blocks))
        found = tuple(np.broadcast_to(field, shape).copy() for field in _fields(call_with(*blocks)))
        return found if len(found) > 1 else found[0]

    model = call_with(*(np.empty(0, values[place].dtype) for place in places))  # shows what kind of result to expect
    kinds = [np.asarray(field).dtype for field in _fields(model)]
    results = xr.apply_ufunc(
        on_blocks,
        *(values[place] for place in places),
        join="outer",
        dask="parallelized",
        output_core_dims=[()] * len(kinds),
        output_dtypes=kinds,
        keep_attrs="drop_conflicts",
    )
    widest = max(given, key=lambda array: array.ndim)
    remaining = iter(results if len(kinds) > 1 else [results])
    return _each(model, lambda _: next(remaining).transpose(..., *widest.dims).rename(None).drop_attrs(deep=False))
