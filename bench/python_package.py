"""The Python package beside pyarrow, Polars and re, on one thread. It prints a Markdown table.

Usage: python_package.py SHARED_DATA [ROWS]
"""

import math
import os
import re
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

os.environ["POLARS_MAX_THREADS"] = "1"

import polars as pl  # noqa: E402
import pyarrow as pa  # noqa: E402
import pyarrow.compute as pc  # noqa: E402

import rxjit  # noqa: E402

SHARED = Path(sys.argv[1])
ROWS = int(sys.argv[2]) if len(sys.argv) > 2 else 5_000_000
Job = Callable[[], object]


def lines_of(corpus: str) -> list[str]:
    pattern = {"logs": "logs/*.log", "en": "text/en*", "ru": "text/ru*"}.get(corpus, f"logs/{corpus}.log")
    paths = sorted((SHARED / "data").glob(pattern))
    return [line.decode() for path in paths for line in path.read_bytes().splitlines()]


def workloads(name: str) -> list[list[str]]:
    return [row.split("\t") for row in (SHARED / "workloads" / name).read_text().splitlines()[1:]]


def race(name: str, ours: Job, peers: list[Job], turns: int) -> tuple[float, str, float] | None:
    """The ratio to the fastest peer, the name, and our seconds; or None if a peer does not give the answer.

    The right answer is that of the last peer, whose classes are Unicode's, as ours are.
    """
    best = dict.fromkeys([ours, *peers], math.inf)
    answer = None
    for _ in range(turns):
        answers = {}
        for job in best:
            start = time.perf_counter()
            answers[job] = job()
            best[job] = min(best[job], time.perf_counter() - start)
        answer = answers[peers[-1]] if answer is None else answer
        if answers[ours] != answer:
            raise SystemExit(f"{name}: rxjit gives {answers[ours]}, not {answer}")
        if any(each != answer for each in answers.values()):
            print(name, "is left out, as a peer gives another answer", file=sys.stderr)
            return None
        # A peer that is far behind the other gets no second turn.
        limit = 1.5 * min(seconds for job, seconds in best.items() if job is not ours)
        best = {job: seconds for job, seconds in best.items() if job is ours or seconds <= limit}
    seconds = best.pop(ours)
    print(name, f"{seconds:.3f}", *(f"{each:.3f}" for each in best.values()), file=sys.stderr)
    return min(best.values()) / seconds, name, seconds


def report(task: str, peer: str, results: list[tuple[float, str, float]], rate: str) -> None:
    least = min(results)
    print(f"| {task} | {peer} | {statistics.geometric_mean(each[0] for each in results):.1f} "
          f"| {least[0]:.1f} ({least[1]}) | {rate} |", flush=True)


def race_columns(table: str, task: Callable[[Any, Any, str], list[Job]], label: str) -> None:
    results, rates, held = [], [], ""
    for name, corpus, _, pattern in workloads(table):
        if corpus != held:
            lines, held = lines_of(corpus), corpus
            column = pa.concat_arrays([pa.array(lines, pa.large_string())] * -(-ROWS // len(lines)))[:ROWS]
            series = pl.Series(column)
        ours, *peers = task(column, series, pattern)
        if result := race(name, ours, peers, 2):
            results.append(result)
            rates.append(column.nbytes / result[2] / 1e9)
    report(label, "pyarrow, Polars", results, f"{statistics.geometric_mean(rates):.2f} GB/s")


def contains(column: Any, series: Any, pattern: str) -> list[Job]:
    return [lambda: pa.array(rxjit.arrow.contains(column, pattern)).true_count,
            lambda: pc.match_substring_regex(column, pattern).true_count,
            lambda: series.str.contains(pattern).sum()]


def extract(column: Any, series: Any, pattern: str) -> list[Job]:
    numbers = iter(range(1, 100))
    named = re.sub(r"\\.|\((?!\?)", lambda each: f"(?P<g{next(numbers)}>" if each[0] == "(" else each[0], pattern)
    return [lambda: pa.array(rxjit.arrow.extract(column, named)).null_count,
            lambda: pc.extract_regex(column, named).null_count,
            lambda: series.str.extract_groups(named).struct.field("g1").null_count()]


def find_all(module: Any, pattern: str, lines: list[str]) -> Job:
    regex, text = module.compile(pattern, re.M), "\n".join(lines * (20_000_000 // sum(map(len, lines))))
    return lambda: len(regex.findall(text))


def search(module: Any, pattern: str, lines: list[str]) -> Job:
    method = module.compile(pattern).search
    return lambda: sum(1 for line in lines if method(line))


def main() -> None:
    print("| task | against the faster of | mean | least | rxjit, mean |\n|---|---|--:|---|--:|")
    race_columns("lines.tsv", contains, "`arrow.contains`")
    race_columns("fields.tsv", extract, "`arrow.extract`")
    for task, label, turns in (find_all, "`findall` on 20 MB", 2), (search, "`search` on each line", 30):
        cases = [(name, pattern, lines_of(corpus)) for name, corpus, _, pattern in workloads("lines.tsv")]
        results = [race(name, task(rxjit, pattern, lines), [task(re, pattern, lines)], turns)
                   for name, pattern, lines in cases]
        report(label, "`re`", [each for each in results if each], "")


if __name__ == "__main__":
    main()
