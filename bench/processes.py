"""Whole-process races of rxgrep, on files made from the reference data. It prints a Markdown table.

The programs take turns, their output goes into a pipe, and the best of several runs counts.
Usage: processes.py RXGREP RIPGREP SHARED_DATA
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

from pathlib import Path
from shlex import quote
from statistics import geometric_mean

LARGE_BYTES = 500_000_000
TIME_LIMIT_S = 6

LOOKAROUNDS = {
    "not-200": r"status[=:] ?(?!200)\d+",
    "no-unit": r"\b\d+\b(?! m)",
    "no-level": r"^(?!.*(INFO|DEBUG))",
    "both": r"^(?=.*user)(?=.*\bport\b)",
    "known-user": r"(?<!invalid) user \w+",
    "whole-address": r"(?<![\d.])\d{1,3}(?:\.\d{1,3}){3}(?![\d.])",
    "public-address": r"from (?!10\.|192\.168\.)\d+\.\d+",
    "before-unit": r"\d+(?:\.\d+)?(?= (?:ms|seconds|[KM]B))",
    "after-key": r"(?<=(?:len|uid)[:=])\s*\d{3,}",
    "error-without": r"(?i)error(?!.*(?:state|timeout))",
}
BACKREFERENCES = {
    "doubled-word": r"\b(\w+) \1\b",
    "quoted": r"([\x22'])\w[^\x22']*\1",
    "same-address": r"(\d+\.\d+\.\d+\.\d+):\d+ .*\1",
}


def seconds(command: str, limit: int = TIME_LIMIT_S) -> tuple[float, bytes]:
    """The time, at most the limit, and how many lines were printed."""
    start = time.perf_counter()
    done = subprocess.run(["timeout", str(limit), "sh", "-c", f"{command} | wc -l"], capture_output=True,
                          env={**os.environ, "LC_ALL": "C.UTF-8"})
    return time.perf_counter() - start, done.stdout


def race(ours: str, theirs: str, runs: int = 3) -> tuple[float, float]:
    best = [float("inf")] * 2
    for run in range(runs):
        contenders = [ours, theirs] if run == 0 or best[1] < TIME_LIMIT_S else [ours]
        results = [seconds(command) for command in contenders]
        if len({lines for _, lines in results if lines}) != 1:
            raise SystemExit(f"the outputs differ: {ours}")
        for index, (taken, _) in enumerate(results):
            best[index] = min(best[index], taken)
    return best[0], best[1]


def row(task: str, peer: str, ours: str, theirs: str, runs: int = 3) -> None:
    our_time, their_time = race(ours, theirs, runs)
    bound = "over " if their_time >= TIME_LIMIT_S else ""
    print(f"| {task} | {peer} | {our_time * 1e3:.1f} | {bound}{their_time * 1e3:.1f} | "
          f"{bound}{their_time / our_time:.2f} |", flush=True)


def read_workloads(path: Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def mean_row(task: str, peer: str, workloads: list[dict[str, str]],
             commands: Callable[[dict[str, str]], tuple[str, str]]) -> None:
    ratios = {}
    for each in workloads:
        ours, theirs = race(*commands(each))
        ratios[each["name"]] = theirs / ours
    worst = min(ratios, key=lambda name: ratios[name])
    print(f"| {task}, {len(ratios)} patterns | {peer} | | | mean {geometric_mean(ratios.values()):.2f}, "
          f"least {ratios[worst]:.2f} ({worst}) |", flush=True)


def write_inputs(shared: Path) -> None:
    for corpus, files in [("logs", sorted(shared.glob("data/logs/*.log"))), ("en", [shared / "data/text/en.txt"]),
                          ("ru", [shared / "data/text/ru.txt"])]:
        text = b"".join(line + b"\n" for file in files for line in file.read_bytes().splitlines())
        Path(corpus).write_bytes(text * (LARGE_BYTES // len(text) + 1))
    with open("logs", "rb") as logs:
        Path("small").write_bytes(logs.read(200_000))
        for index in range(2000):
            Path(f"tree/{index % 40}").mkdir(parents=True, exist_ok=True)
            Path(f"tree/{index % 40}/{index}.log").write_bytes(logs.read(100_000))
    subprocess.run("head -c 200M logs | tee part | gzip -1 >logs.gz; "
                   f"cut -f2 {shared}/data/rules/templates.tsv >templates", shell=True, check=True)
    rng = random.Random(1)
    Path("million").write_text("".join(f"{rng.getrandbits(64):016x}\n" for _ in range(1_000_000)))
    os.sync()


def main() -> None:
    rxgrep, rg, shared = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        write_inputs(shared)
        print("| task | peer | rxgrep, ms | peer, ms | ratio |\n|---|---|--:|--:|--:|")
        failure = quote(r"Failed password for (?:invalid user )?(\S+) from (\S+)")
        row("A 200 KB log", "ripgrep", f"{rxgrep} -n {failure} small", f"{rg} -n {failure} small", 40)
        row("200 MB in gzip", "zgrep", f"{rxgrep} ERROR logs.gz", "zgrep ERROR logs.gz")
        row("200 MB in gzip", "`rg -z`", f"{rxgrep} ERROR logs.gz", f"{rg} -z ERROR logs.gz")
        row("A tree of 2,000 logs", "ripgrep", f"{rxgrep} -r ERROR tree", f"{rg} ERROR tree", 7)
        address = quote(r"\d+\.\d+\.\d+\.\d+")
        row("`--count-by`", r"`rg -o \| sort \| uniq -c`", f"{rxgrep} --count-by '$0' {address} logs",
            f"{rg} -o {address} logs | sort | uniq -c", 7)
        behind = quote(r"(?<=user=)\w+")
        row(f"`-o {behind}`", "`grep -oP`", f"{rxgrep} -o {behind} logs", f"grep -oP {behind} logs")
        for name, rules in [("406 templates", "templates"), ("43,029 words", f"{shared}/data/rules/words.txt")]:
            row(f"`-c -f`, {name}", "ripgrep", f"{rxgrep} -c -f {rules} logs", f"{rg} -c -f {rules} logs")
        row("A million literals, 200 KB", "`grep -F -f`", f"{rxgrep} -cFf million small", "grep -cFf million small")

        mean_row("`-o --replace`", "`rg -o -r`", read_workloads(shared / "workloads/fields.tsv"), lambda each: (
            f"{rxgrep} -o --replace '$2' -e {quote(each['pattern'])} logs",
            f"{rg} -o -r '$2' -e {quote(each['pattern'])} logs"))
        mean_row("`-n`", "ripgrep", read_workloads(shared / "workloads/lines.tsv"), lambda each: (
            f"{rxgrep} -n -e {quote(each['pattern'])} {each['corpus']}",
            f"{rg} -n -e {quote(each['pattern'])} {each['corpus']}"))
        for kind, patterns in [("lookaround", LOOKAROUNDS), ("backreferences", BACKREFERENCES)]:
            mean_row(f"`-c` with {kind} on 200 MB", "`grep -cP`",
                     [{"name": name, "pattern": quote(pattern)} for name, pattern in patterns.items()],
                     lambda each: (f"{rxgrep} -c {each['pattern']} part", f"grep -cP {each['pattern']} part"))


if __name__ == "__main__":
    main()
