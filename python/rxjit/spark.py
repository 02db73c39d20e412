"""Searches a column of a Spark DataFrame, on Arrow batches.

Patterns and rules are as in `rxjit.arrow`. They are compiled on the driver, so a bad one fails before any job starts,
and then once in each worker process. Every column passes through Python, so select the ones that are needed first.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import pyarrow as pa
from pyspark.errors import AnalysisException
from pyspark.sql import DataFrame
from pyspark.sql.functions import lit
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import BinaryType, StringType, StructField, StructType

from . import arrow
from ._rxjit import Pattern
from ._sets import RegexSet

__all__ = ["classify", "extract", "grep"]


def _same_name(df: DataFrame, first: str, second: str) -> bool:
    heeds_case = str(df.sparkSession.conf.get("spark.sql.caseSensitive")).lower() == "true"
    return first == second or not heeds_case and first.lower() == second.lower()


def _locate(df: DataFrame, column: str) -> tuple[DataFrame, int]:
    """A frame that starts with the columns of `df`, and the place of `column` in it.

    A name is first that of a whole column, even with a dot in it. Spark resolves any other, such as a struct's field.
    """
    bare = column[1:-1].replace("``", "`") if re.fullmatch("`(?:[^`]|``)*`", column) else column
    places = [place for place, name in enumerate(df.columns) if _same_name(df, name, bare)]
    if len(places) > 1:
        raise ValueError(f"{column!r} is the name of several columns: there are {', '.join(df.columns)}")
    try:
        frame = df if places else df.select("*", df[column])
    except AnalysisException:
        raise ValueError(f"{column!r} is not the name of a column: there are {', '.join(df.columns)}") from None
    place = places[0] if places else len(df.columns)
    kind = frame.schema[place].dataType
    if not isinstance(kind, (StringType, BinaryType)):
        raise TypeError(f"the column {column!r} is of {kind.simpleString()}, not of strings or binaries")
    return frame, place


def _map_batches(frame: DataFrame, fields: list[StructField], change: Callable[[list[Any]], list[Any]]) -> DataFrame:
    """`change` makes the arrays of `fields` from those of a batch."""
    def numbered(count: int) -> list[str]:
        return [f"_{place}" for place in range(count)]

    def run(batches: Iterable[Any]) -> Iterator[Any]:
        return (pa.RecordBatch.from_arrays(change(batch.columns), names) for batch in batches)

    # mapInArrow finds each column by its name, which fails for one that has a dot, or that is there twice.
    names = numbered(len(fields))
    schema = StructType([StructField(name, each.dataType, each.nullable, each.metadata)
                         for name, each in zip(names, fields)])
    result = frame.toDF(*numbered(len(frame.columns))).mapInArrow(run, schema).toDF(*(each.name for each in fields))
    # Rows come back from Python after Spark has read on, so input_file_name() would name a later file. Spark refuses
    # that function above a join of two sources. This join drops no row, and the optimizer removes it.
    return result if frame.isStreaming else result.join(frame.select().limit(0), lit(True), "left_anti")


def _with_columns(df: DataFrame, column: str, make: Callable[[Any], Any]) -> DataFrame:
    """`make` gives a struct of the new columns. Run on no rows, it tells their types."""
    frame, place = _locate(df, column)
    no_rows = pa.array([], pa.binary() if isinstance(frame.schema[place].dataType, BinaryType) else pa.string())
    fields = list(df.schema.fields)
    for field in make(no_rows).type:
        if any(_same_name(df, field.name, each.name) for each in fields):
            raise ValueError(f"there is a column {field.name!r} already: rename it, or the new one")
        fields.append(StructField(field.name, from_arrow_type(field.type)))
    kept = len(df.columns)
    return _map_batches(frame, fields, lambda arrays: [*arrays[:kept], *make(arrays[place]).flatten()])


def grep(df: DataFrame, column: str, pattern: str | bytes | Pattern[Any]) -> DataFrame:
    """The rows in whose `column` the pattern matches."""
    (frame, place), regex, kept = _locate(df, column), arrow._pattern_of(pattern), len(df.columns)

    def keep(arrays: list[Any]) -> list[Any]:
        mask = pa.array(arrow.contains(arrays[place], regex))
        return [array.filter(mask) for array in arrays[:kept]]

    return _map_batches(frame, df.schema.fields, keep)


def extract(df: DataFrame, column: str, pattern: str | bytes | Pattern[Any]) -> DataFrame:
    """`df` with a column for each group or grok field. They are null in a row that does not match."""
    regex = arrow._pattern_of(pattern)
    return _with_columns(df, column, lambda rows: pa.array(arrow.extract(rows, regex)))


def classify(df: DataFrame, column: str, rules: RegexSet | Iterable[str] | Mapping[str, str], *, all: bool = False,
             name: str = "rule") -> DataFrame:
    """`df` with a column of the first rule that matches, or with `all` of every one that does."""
    rule_set = arrow._set_of(rules)
    return _with_columns(df, column, lambda rows: pa.StructArray.from_arrays(
        [pa.array(arrow.classify(rows, rule_set, all=all))], [name]))
