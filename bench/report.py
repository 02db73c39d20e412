"""Writes the results of scripts/bench into the docs: tables between markers, and a chart.

Usage: report.py RESULTS_FOLDER DOCS_FOLDER
"""

import json
import re
import sys
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean, median

# By task, workload and contender: bytes a second, or for the tasks that scan nothing, runs a second.
Speeds = dict[str, dict[str, dict[str, float]]]

NAMES = {"hyperscan": "Hyperscan", "pcre2": "PCRE2 JIT", "re2": "RE2", "std-regex": "`std::regex`", "avx2": "AVX2",
         "table": "table DFA"}
PEERS = ["hyperscan", "pcre2", "re2"]
RATIOS = [
    ("`count_lines`", "count_lines", "rxjit", PEERS),
    ("The same, capped at AVX2", "count_lines", "avx2", PEERS),
    ("The same, with `Engine::Jit`", "count_lines", "jit", ["table"]),
    ("The same, with `Engine::Jit`", "count_lines", "jit", ["std-regex"]),
    ("`find_all`", "find_all", "rxjit", ["pcre2", "re2"]),
    ("`is_match` on each line", "is_match", "rxjit", ["pcre2"]),
    ("`is_match` on each line", "is_match", "rxjit", ["std-regex"]),
    ("`captures` on each line", "captures", "rxjit", ["pcre2"]),
    ("`captures` on each line", "captures", "rxjit", ["re2"]),
    ("All matching rules of each line", "rules", "rxjit", ["hyperscan"]),
    ("From rules to first result", "first_rules", "rxjit", ["hyperscan"]),
    ("Constructing, and one line", "construct", "rxjit", ["re2"]),
]
COLUMNS = ["rxjit", "avx2", "precompiled", "probes", "streams", "lanes", "jump-table", "table", *PEERS]


def read_speeds(folder: Path) -> Speeds:
    speeds: Speeds = defaultdict(lambda: defaultdict(dict))
    for path in sorted(folder.glob("*.json")):
        for run in json.loads(path.read_text() or "{}").get("benchmarks", []):
            if run.get("error_message") == "wrong answer":
                raise SystemExit(f"{run['name']} gave a wrong answer")
            if run["run_type"] == "iteration" and run["real_time"] > 0 and not run.get("error_occurred"):
                task, workload, contender = run["name"].split("/")[:3]
                row = speeds[task][workload]
                row[contender] = max(row.get(contender, 0), run.get("bytes_per_second", 1e9 / run["real_time"]))
    return speeds


def summary(rows: dict[str, dict[str, float]], ours: str, peers: list[str], is_own: bool) -> str:
    ratios = {name: row[ours] / max(row[peer] for peer in peers) for name, row in rows.items()
              if name.startswith("own-") == is_own and {ours, *peers} <= set(row)}
    if not ratios:
        return " | "
    worst = min(ratios, key=lambda name: ratios[name])
    return f"{geometric_mean(ratios.values()):.2f} | {ratios[worst]:.2f} ({worst.removeprefix('own-')})"


def left_out(speeds: Speeds) -> str:
    """A workload that a peer did not run would flatter a mean."""
    peers_by_workload: dict[str, set[str]] = defaultdict(set)
    for _, task, ours, peers in RATIOS:
        for name, row in speeds[task].items():
            peers_by_workload[name] |= {NAMES[peer] for peer in peers if ours in row and peer not in row}
    cases = [f"`{name}` ({', '.join(sorted(peers))})" for name, peers in sorted(peers_by_workload.items()) if peers]
    return ("\nA workload is left out of each row that names a peer which refuses it, or answers it wrongly: "
            f"{'; '.join(cases)}.\n" if cases else "")


def ratio_table(speeds: Speeds) -> str:
    text = "| task | against the best of | mean | least | own patterns: mean | least |\n|---|---|--:|---|--:|---|\n"
    for title, task, ours, peers in RATIOS:
        cells = " | ".join(summary(speeds[task], ours, peers, is_own) for is_own in [False, True])
        text += f"| {title} | {', '.join(NAMES[peer] for peer in peers)} | {cells} |\n"
    return text + left_out(speeds)


def speed_table(speeds: Speeds) -> str:
    text = f"| workload | {' | '.join(NAMES.get(each, each) for each in COLUMNS)} |\n|---|{'--:|' * len(COLUMNS)}\n"
    for name, row in speeds["count_lines"].items():
        text += f"| {name} | " + " | ".join(f"{row[c] / 1e9:.1f}" if c in row else "" for c in COLUMNS) + " |\n"
    return text


def compile_summary(speeds: Speeds) -> str:
    times = {name: 1e3 / min(row.values()) for name, row in speeds["compile"].items()}
    if "ten-states" not in times:
        return ""
    unit = times.pop("ten-states")
    return (f"A jump table of ten states takes {unit:.1f} ms in LLVM. "
            f"Over {len(times)} patterns, all that `Engine::Jit` "
            f"compiles takes a median of {median(times.values()):.0f} ms,\n"
            f"and at most {max(times.values()):.0f} ms, which is {max(times.values()) / unit:.0f} times as long.\n")


def scaling_table(speeds: Speeds) -> str:
    tasks = ["is_match", "find_all", "captures_all", "lexer"]
    text = f"| pattern | {' | '.join(tasks)} |\n|---|{'--:|' * len(tasks)}\n"
    for name, row in sorted(speeds["scaling"].items()):
        cells = [f"{row[f'{task} 1'] * 10 / row[f'{task} 10']:.1f}" if f"{task} 1" in row else "" for task in tasks]
        text += "| `" + name.replace("|", r"\|") + f"` | {' | '.join(cells)} |\n"
    rules = speeds["set_scaling"]["rules"]
    return text + (f"\nTen times the rules take {rules['1'] * 10 / rules['10']:.1f} times as long to build a set.\n"
                   if rules else "")


def lexer_table(speeds: Speeds) -> str:
    text = "| lexer | rxjit | with SSE2 | interpreted | `flex -Cf` | re2c | over flex | over re2c |\n|---|"
    text += "--:|" * 7 + "\n"
    for name, row in sorted(speeds["lex"].items()):
        cells = [row[each] / 1e9 for each in ["rxjit", "sse2", "table", "flex", "re2c"]]
        cells += [row["rxjit"] / row["flex"], row["rxjit"] / row["re2c"]]
        text += f"| {name} | {' | '.join(f'{cell:.2f}' for cell in cells)} |\n"
    return text


def scanner_table(speeds: Speeds) -> str:
    text = "| scanner | reads | rxjit | `flex -Cf` | ratio |\n|---|---|--:|--:|--:|\n"
    for name, row in sorted(speeds["lex"].items()):
        for source, suffix in [("memory", ""), ("a file", "-file")]:
            own, peer = row["actions" + suffix] / 1e9, row["flex" + suffix] / 1e9
            text += f"| {name} | {source} | {own:.2f} | {peer:.2f} | {own / peer:.2f} |\n"
    return text


def chart(speeds: Speeds) -> str:
    rows = {name: (row["rxjit"] / 1e9, max(row[peer] for peer in PEERS) / 1e9)
            for name, row in speeds["count_lines"].items() if {"rxjit", *PEERS} <= set(row)}
    rows = {name: pair for name, pair in rows.items() if not name.startswith("own-")} or rows
    scale = 520 / max(max(pair) for pair in rows.values())
    parts = ['<rect width="100%" height="100%" fill="white"/>',
             '<text x="12" y="22" font-size="13">Counting matching lines on one thread, GB/s: '
             '<tspan fill="#0b5cad" font-weight="bold">rxjit</tspan> and '
             '<tspan fill="#777" font-weight="bold">the best of Hyperscan, PCRE2 and RE2</tspan></text>']
    for index, (name, pair) in enumerate(sorted(rows.items(), key=lambda item: -item[1][0])):
        top = 38 + 26 * index
        parts.append(f'<text x="124" y="{top + 14}" text-anchor="end" font-size="12">{name}</text>')
        for offset, color, speed in zip([0, 11], ["#0b5cad", "#999"], pair):
            parts.append(f'<rect x="130" y="{top + offset}" width="{speed * scale:.0f}" height="10" fill="{color}"/>'
                         f'<text x="{134 + speed * scale:.0f}" y="{top + offset + 9}">{speed:.1f}</text>')
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="780" height="{46 + 26 * len(rows)}" '
            'font-family="sans-serif" font-size="10">\n' + "\n".join(parts) + "\n</svg>\n")


def main() -> None:
    results, docs = map(Path, sys.argv[1:])
    speeds = read_speeds(results)
    sections = {"ratios": ratio_table(speeds), "speeds": speed_table(speeds), "compile": compile_summary(speeds),
                "scaling": scaling_table(speeds), "lexers": lexer_table(speeds), "scanners": scanner_table(speeds),
                **{path.stem: path.read_text() for path in results.glob("*.md")}}
    page = docs / "performance.md"
    page.write_text(re.sub(r"(?s)(<!-- (\w+) -->\n)(.*?)(<!-- end -->)",
                           lambda found: found[1] + sections.get(found[2], found[3]) + found[4], page.read_text()))
    (docs / "performance.svg").write_text(chart(speeds))
    print(sections["ratios"])


if __name__ == "__main__":
    main()
