"""The result of a function of `rxjit.arrow`, and how other libraries take it."""

from __future__ import annotations

import importlib.util
from collections.abc import Iterator
from typing import Any

from ._rxjit import Output


class Column:
    """An Arrow array. pyarrow, Polars and DuckDB take it with no copy; NumPy and pandas take it through pyarrow."""

    __module__ = "rxjit.arrow"

    def __init__(self, output: Output) -> None:
        self._output = output

    def __len__(self) -> int:
        return len(self._output)

    def __arrow_c_schema__(self) -> object:
        return self._output.__arrow_c_schema__()

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        """pyarrow casts it to the type that is requested. Without pyarrow, the protocol lets it keep its own."""
        if requested_schema is None or importlib.util.find_spec("pyarrow") is None:
            return self._output._export()
        capsules: tuple[object, object] = self._in_pyarrow().__arrow_c_array__(requested_schema)
        return capsules

    def __iter__(self) -> Iterator[Any]:
        return iter(self._in_pyarrow().to_pylist())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """NumPy has no null. pyarrow would make integers with one into floats, which lose digits."""
        import numpy

        array = self._in_pyarrow()
        if array.null_count == 0 and array.type.num_fields == 0:
            return numpy.array(array, dtype) if copy else numpy.asarray(array, dtype)
        return numpy.fromiter(self, object, len(self)).astype(dtype or object, copy=False)

    def __call__(self, frame: Any) -> Any:
        """pandas calls an index that can be called, as in `frame.loc[mask]`. Any other it takes for a list of rows."""
        import pandas

        if not isinstance(frame, (pandas.DataFrame, pandas.Series)):
            raise TypeError("pandas needs an array here: pass pandas.arrays.ArrowExtensionArray(pyarrow.array(column))")
        return pandas.arrays.ArrowExtensionArray(self._in_pyarrow())

    def _in_pyarrow(self) -> Any:
        import pyarrow

        return pyarrow.array(self)
