#!/usr/bin/env python3
"""Writes the tables of unicode.cpp from the Unicode Character Database.

usage: generate_unicode_tables.py DATABASE_FOLDER OUTPUT
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

Ranges = list[tuple[int, int]]

SCALARS: Ranges = [(0, 0xD7FF), (0xE000, 0x10FFFF)]
BINARY_FILES = ["PropList.txt", "DerivedCoreProperties.txt", "emoji/emoji-data.txt",
                "extracted/DerivedBinaryProperties.txt"]
VALUE_FILES = {
    "gc": "extracted/DerivedGeneralCategory.txt",
    "sc": "Scripts.txt",
    "age": "DerivedAge.txt",
    "gcb": "auxiliary/GraphemeBreakProperty.txt",
    "wb": "auxiliary/WordBreakProperty.txt",
    "sb": "auxiliary/SentenceBreakProperty.txt",
}


def loose(name: str) -> str:
    return re.sub("[ _-]", "", name).lower()


def records(path: Path) -> Iterator[list[str]]:
    for line in path.read_text(encoding="utf-8").splitlines():
        if data := line.partition("#")[0].strip():
            yield [field.strip() for field in data.split(";")]


def ranges_by_value(path: Path) -> dict[str, Ranges]:
    values: dict[str, Ranges] = defaultdict(list)
    for codes, names, *_ in records(path):
        first, _, last = codes.partition("..")
        for name in names.split():
            values[loose(name)].append((int(first, 16), int(last or first, 16)))
    return values


def union(*sets: Ranges) -> Ranges:
    merged: Ranges = []
    for first, last in sorted(each for ranges in sets for each in ranges):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return merged


def complement(ranges: Ranges) -> Ranges:
    """The scalar values outside `ranges`."""
    bounds = union(ranges, [(-1, -1), (0xD800, 0xDFFF), (0x110000, 0x110000)])
    return [(before[1] + 1, after[0] - 1) for before, after in zip(bounds, bounds[1:])]


def add_category_groups(categories: dict[str, Ranges]) -> None:
    categories["cs"] = []  # Text holds no surrogates, and their codes stand for stray bytes.
    for name, ranges in list(categories.items()):
        categories[name[0]] = categories.get(name[0], []) + ranges
    categories["lc"] = categories["l&"] = categories["lu"] + categories["ll"] + categories["lt"]


def accumulate_ages(ages: dict[str, Ranges]) -> None:
    """An age holds all that was assigned in that version or before."""
    so_far: Ranges = []
    for age in sorted(ages, key=float):
        so_far = ages[age] = union(so_far, ages[age])


def with_aliases(values: dict[str, Ranges], aliases: list[list[str]]) -> dict[str, Ranges]:
    named = dict(values)
    for names in aliases:
        for known in values.keys() & set(names):
            named.update(dict.fromkeys(names, values[known]))
    return named


def read_properties(folder: Path, property_aliases: list[list[str]]) -> dict[str, Ranges]:
    value_aliases: dict[str, list[list[str]]] = defaultdict(list)
    for name, *aliases in records(folder / "PropertyValueAliases.txt"):
        value_aliases[loose(name)].append([loose(alias) for alias in aliases])

    valued = {name: ranges_by_value(folder / file) for name, file in VALUE_FILES.items()}
    add_category_groups(valued["gc"])
    accumulate_ages(valued["age"])
    # The files leave out the characters that have a property's default value.
    for name, default in [("sc", "unknown"), ("gcb", "other"), ("wb", "other"), ("sb", "other")]:
        valued[name][default] = complement(union(*valued[name].values()))
    valued["age"]["unassigned"] = complement(union(*valued["age"].values()))
    valued = {name: with_aliases(values, value_aliases[name]) for name, values in valued.items()}

    extensions = ranges_by_value(folder / "ScriptExtensions.txt")
    extended = union(*extensions.values())
    valued["scx"] = {
        name: complement(complement(valued["sc"][names[0]]) + extended) + extensions.get(names[0], [])
        for names in value_aliases["sc"] if names[0] in valued["sc"] for name in names
    }

    binary = {name: ranges for file in BINARY_FILES for name, ranges in ranges_by_value(folder / file).items()}
    category = valued["gc"]
    binary["any"] = SCALARS
    binary["ascii"] = [(0, 0x7F)]
    binary["assigned"] = complement(category["cn"])
    binary["word"] = union(binary["alphabetic"], category["m"], category["nd"], category["pc"],
                           binary["joincontrol"])

    properties = with_aliases(binary, property_aliases)
    for name, values in valued.items():
        properties.update({f"{name}={value}": ranges for value, ranges in values.items()})
    return {name: complement(complement(ranges)) for name, ranges in properties.items()}


def read_case_pairs(folder: Path) -> list[tuple[int, int]]:
    """Every ordered pair of characters that are equal under simple case folding."""
    orbits: dict[int, set[int]] = defaultdict(set)
    for code, status, folded, *_ in records(folder / "CaseFolding.txt"):
        if status in ("C", "S"):
            orbits[int(folded, 16)] |= {int(code, 16), int(folded, 16)}
    return sorted((a, b) for orbit in orbits.values() for a in orbit for b in orbit if a != b)


def table(element: str, name: str, rows: list[str]) -> str:
    body = "".join(f"{{{row}}},\n" for row in rows)
    return f"constexpr std::array<{element}, {len(rows)}> {name}{{{{\n{body}}}}};\n"


def main(folder: Path, output: Path) -> None:
    aliases = [[loose(name) for name in names] for names in records(folder / "PropertyAliases.txt")]
    pool: Ranges = []
    places: dict[tuple[tuple[int, int], ...], int] = {}
    properties = []
    for name, ranges in sorted(read_properties(folder, aliases).items()):
        if tuple(ranges) not in places:
            places[tuple(ranges)] = len(pool)
            pool += ranges
        properties.append(f'{{"{name}"}}, {places[tuple(ranges)]}, {len(ranges)}')
    short_names = {name: names[0] for names in aliases if names[0] in [*VALUE_FILES, "scx"] for name in names}
    output.write_text(
        table("CharRange", "kRanges", [f"{first}, {last}" for first, last in pool])
        + table("Property", "kProperties", properties)
        + table("Alias", "kPropertyAliases", [f'{{"{a}"}}, {{"{b}"}}' for a, b in sorted(short_names.items())])
        + table("CasePair", "kCasePairs", [f"{a}, {b}" for a, b in read_case_pairs(folder)]))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
