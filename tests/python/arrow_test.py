import gc
import pickle
import re

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import Random, seeds, shared

import rxjit
from rxjit import arrow

TEXT_TYPES = [pa.string(), pa.large_string(), pa.string_view()]
BINARY_TYPES = [pa.binary(), pa.large_binary(), pa.binary_view()]
INDEX_TYPES = [pa.int8(), pa.uint8(), pa.int16(), pa.uint16(), pa.int32(), pa.uint32(), pa.int64(), pa.uint64()]


def values(result):
    array = pa.array(result)
    array.validate(full=True)
    return array.to_pylist()


def fields_of(match):
    names = match and {number: name for name, number in match.re.groupindex.items()}
    return match and {names.get(number, str(number)): text for number, text in enumerate(match.groups(), 1)}


def random_column(rng, kind):
    def row():
        text = rng.text(3000 if rng.random() < .003 else 12)
        text = text if rng.random() < .1 else text.replace("\n", "")
        return None if rng.random() < .1 else text if kind in TEXT_TYPES else text.encode()

    index_type = rng.choice(INDEX_TYPES) if rng.random() < .4 else None

    def chunk():
        size = rng.choice([0, 1, 5, 70, 70, 1200])
        if index_type:
            indices = pa.array([rng.choice([None, *range(20)]) for _ in range(size)], index_type)
            array = pa.DictionaryArray.from_arrays(indices, pa.array([row() for _ in range(23)], kind)[3:])
        else:
            array = pa.array([row() for _ in range(size)], kind)
        return array[rng.randrange(10):size - rng.randrange(min(size, 2) + 1)]

    first = chunk()
    return first if rng.random() < .5 else pa.chunked_array([first, chunk(), chunk()][:rng.randrange(4)], first.type)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("kind", TEXT_TYPES + BINARY_TYPES, ids=str)
def test_kernels_give_what_a_loop_over_the_rows_does(kind):
    is_text = kind in TEXT_TYPES
    for seed in seeds(120):
        rng = Random(f"{kind}{seed}")
        column = random_column(rng, kind)
        rules = [f"({rng.pattern(1, is_text)})" for _ in range(3)]
        rules, template = (rules, r"$<\1>") if is_text else ([each.encode() for each in rules], rb"$<\1>")
        try:
            regexes = [rxjit.compile(each) for each in rules]
            rows = column.to_pylist()
            expected = [[None if row is None else answer(row) for row in rows] for answer in [
                lambda row: bool(regexes[0].search(row)),
                lambda row: len(regexes[0].findall(row)),
                lambda row: fields_of(regexes[0].search(row)),
                lambda row: regexes[0].sub(template, row),
                lambda row: [match[0] for match in regexes[0].finditer(row)],
                lambda row: regexes[0].split(row)[::regexes[0].groups + 1],
                lambda row: next((index for index, each in enumerate(regexes) if each.search(row)), None),
                lambda row: [index for index, each in enumerate(regexes) if each.search(row)]]]
        except rxjit.error:
            continue
        if any(r"\B" in str(each) for each in rules) and (b"" in rows or "" in rows):
            continue  # Python's versions differ there.
        results = [arrow.contains(column, rules[0]), arrow.count(column, rules[0]), arrow.extract(column, rules[0]),
                   arrow.replace(column, rules[0], template), arrow.extract_all(column, rules[0]),
                   arrow.split(column, rules[0]), arrow.classify(column, rules),
                   arrow.classify(column, rules, all=True)]
        for result, wanted in zip(results, expected):
            assert values(result) == wanted, (seed, rules, column.type)


@pytest.mark.parametrize("pattern, expected", [
    ("bc", [0, 0, 0, 0, 0]), ("b$", [1, 0, 0, 0, 1]), ("^c", [0, 1, 0, 0, 0]), (r"\bd", [0, 0, 1, 0, 0]),
    ("(?<=b)c|c(?=d)", [0, 0, 0, 0, 0]), (r"\r\Z", [0, 0, 1, 0, 0]), ("^$", [0, 0, 0, 1, 0]), (r"\n", [0, 0, 0, 0, 1])])
def test_nothing_crosses_the_edge_of_a_row(pattern, expected):
    assert values(arrow.contains(pa.array(["ab", "c", "d\r", "", "x\ncb"]), pattern)) == expected


def test_the_workloads_count_as_their_table_says():
    logs = [line for path in sorted(shared("data/logs").glob("*.log")) for line in path.read_bytes().splitlines()]
    column = pa.chunked_array([pa.array(logs, pa.string())] * 12)
    rows = [row.split("\t") for row in shared("workloads/lines.tsv").read_text().splitlines()[1:]]
    for name, _, count, pattern in (row for row in rows if row[1] == "logs"):
        assert pa.array(arrow.contains(column, pattern)).true_count == 12 * int(count), name


@pytest.mark.parametrize("make", [
    pl.Series, lambda rows: pl.Series(rows, dtype=pl.Categorical), pd.Series, lambda rows: pa.table({"a": rows}),
    lambda rows: duckdb.sql("select unnest($rows) as line", params={"rows": rows}),
    lambda rows: pa.StructArray.from_arrays([pa.array(["x", *rows[:1], "x", *rows[2:]])], ["a"],
                                            mask=pa.array([False, False, True, False]))[1:]])
def test_other_libraries_give_and_take_columns(make):
    rows = ["a long line that is no inline view 12", None, "none"]
    assert pl.Series(arrow.contains(make(rows), r"\d")).to_list() == [True, None, False]
    assert pl.Series(arrow.extract(make(rows), r"(?P<n>\d+)")).struct.field("n").to_list() == ["12", None, None]
    assert pl.Series(arrow.classify(make(rows), {"n": r"\d"}, all=True)).to_list() == [["n"], None, []]


def test_grok_types_the_fields():
    regex = pickle.loads(pickle.dumps(rxjit.Grok().compile("%{NOTSPACE:size:int} %{NOTSPACE:time:float}( %{IP:ip})?")))
    column = pa.array(["12 .5 192.0.2.1", "-3.9 1e3", "-.5 -", "9223372036854775808 2", "1e3 2", "-"])
    assert [row and list(row.values()) for row in values(arrow.extract(column, regex))] == [
        [12, .5, " 192.0.2.1", "192.0.2.1"], [-3, 1e3, None, None], [0, None, None, None], [None, 2, None, None],
        [None, 2, None, None], None]
    assert pa.array(arrow.extract(column, "%{INT:n:int}")).type == pa.struct([("n", pa.int64())])


def test_rules_may_hold_grok_names():
    assert values(arrow.classify(pa.array(["192.0.2.1", "-"]), {"ip": "%{IP:a}", "any": ""})) == ["ip", "any"]


def test_pandas_takes_a_result_by_position():
    frame = pd.DataFrame({"line": ["b1", "a", "c"]}).sort_values("line")
    assert frame.assign(hit=arrow.contains(frame["line"], "1"))["hit"].to_list() == [False, True, False]
    assert pd.Series(["a1"]).replace({rxjit.compile(r"\d"): "#"}, regex=True).to_list() == ["a#"]


@pytest.mark.parametrize("last", ["z", None])
def test_pandas_selects_rows_by_a_mask(last):
    frame = pd.DataFrame({"s": ["x", "y", "ax", last]}, index=[3, 2, 1, 0])
    for mask in arrow.contains(frame["s"], "x"), arrow.contains(pa.array(frame["s"]), "x"):
        for rows in (frame.iloc[mask]["s"], frame.loc[mask]["s"], frame[mask]["s"], frame.loc[mask, "s"],
                     frame.iloc[mask, 0], frame["s"][mask], frame["s"].iloc[mask]):
            assert rows.to_dict() == {3: "x", 1: "ax"}
    frame.loc[mask, "s"] = "hit"
    assert frame["s"].to_list()[:3] == ["hit", "y", "hit"]
    assert pd.Series([5, 6, 7]).iloc[arrow.count(pa.array(["aa", ""]), "a")].to_list() == [7, 5]


def test_pandas_and_numpy_keep_integers_whole_beside_nulls():
    frame = pd.DataFrame({"s": ["9007199254740993", None]})
    fields = arrow.extract(frame["s"], "%{INT:n:int}")
    frame["n"] = fields
    for taken in frame["n"], frame.assign(m=fields)["m"], pd.Series(fields), np.asarray(fields):
        assert repr(taken[0]) == "{'n': 9007199254740993}" and pd.isna(taken[1])
    assert repr(np.asarray(arrow.count(frame["s"], "9")).tolist()) == "[5, None]"
    assert np.asarray(arrow.count(pa.array(["aa"]), "a")).dtype == np.int64


def test_a_name_that_groups_share_stands_for_the_first_that_is_set():
    column, pattern = pa.array(["3 4", "- 5"]), "(?:%{INT:n}|-) %{INT:n}"
    assert values(arrow.replace(column, pattern, r"\g<n>")) == ["3", "5"]
    assert values(arrow.extract(column, pattern)) == [{"n": "3"}, {"n": "5"}]


def test_a_result_takes_the_type_that_is_requested():
    result = arrow.replace(pa.array(["a", None]), "a", "b")
    array = pa.Array._import_from_c_capsule(*result.__arrow_c_array__(pa.large_string().__arrow_c_schema__()))
    assert array.equals(pa.array(["b", None], pa.large_string()))
    assert pa.array(arrow.count(array, "b"), pa.int8()).equals(pa.array([1, None], pa.int8()))


def test_a_result_outlives_its_input_and_may_be_read_twice():
    result = arrow.extract(pa.array(["k=v"] * 3), "(k)=(v)")
    field = pa.array(result).field(1)
    assert values(result) == [{"1": "k", "2": "v"}] * len(result)
    del result
    gc.collect()
    assert field.to_pylist() == ["v"] * 3


def test_an_input_is_released():
    before = pa.total_allocated_bytes()
    arrow.count(pa.chunked_array([pa.array(["a" * 1000])] * 2), "a")
    with pytest.raises(ValueError):
        arrow.count(pa.array([1] * 1000), "a")
    assert pa.total_allocated_bytes() == before


def test_what_is_no_column_of_text_is_refused():
    assert values(arrow.contains(pa.array([None]), "a")) == [None]
    with pytest.raises(TypeError, match="PyCapsule"):
        arrow.contains(["a"], "a")
    with pytest.raises(ValueError, match="strings or binaries"):
        arrow.contains(pa.chunked_array([], pa.int8()), "a")
    with pytest.raises(ValueError, match="just one column"):
        arrow.contains(pa.table({"a": ["a"], "b": ["b"]}), "a")
    with pytest.raises(re.error, match="no group"):
        arrow.extract(pa.array(["a"]), "a")
