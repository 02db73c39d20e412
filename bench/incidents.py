"""An incident's questions, beside a plain search and beside other tools. It prints a Markdown table.

Usage: incidents.py RXGREP RIPGREP SHARED_DATA
"""

import os
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from shlex import quote

from processes import LARGE_BYTES, seconds

START = 1_710_374_400  # 2024-03-14
RARE = ["OutOfMemoryError", r"(?i)disk\s+full", r"status=5\d\d took", r"Caused by: [\w.]+Timeout"]


def write_log(shared: Path) -> None:
    """A day of a Java service, in time order, with Hadoop's messages. A stack trace follows one line in fifty."""
    messages = [line[24:] for line in (shared / "data/logs/Hadoop.log").read_text().splitlines()]
    trace = "java.io.IOException: failed\n" + "\tat org.apache.hadoop.ipc.Client.call(Client.java:1472)\n" * 12
    rare = "java.lang.OutOfMemoryError: Disk full status=503 took\nCaused by: a.SocketTimeout\n"
    rng = random.Random(1)
    with open("log", "w", encoding="utf-8") as log:
        for second in range(86_400):
            stamp = time.strftime("%F %T", time.gmtime(START + second))
            log.write("".join(f"{stamp},{milli:03} {rng.choice(messages)} took={int(rng.lognormvariate(4, 1))}ms\n"
                              + trace * (rng.random() < 0.02) for milli in range(0, 1000, 37)))
            log.write(rare * (second % 5000 == 0))
    assert os.path.getsize("log") >= LARGE_BYTES
    subprocess.run("mkdir parts; split -n l/20 log parts/; tar cf - parts | gzip -6 >parts.tar.gz; rm -r parts; sync",
                   shell=True, check=True)


def row(task: str, peer: str, ours: str, theirs: str, runs: int) -> None:
    times = [(seconds(ours)[0], seconds(theirs, 60)[0]) for _ in range(runs)]
    our_time, their_time = (min(column) for column in zip(*times))
    print(f"| {task} | {peer} | {our_time * 1e3:.0f} | {their_time * 1e3:.0f} | {their_time / our_time:.2f} |",
          flush=True)


def bytes_read(command: str) -> int:
    """The kernel adds a child's count to its parent's."""
    report = subprocess.run(f"{command} >/dev/null; cat /proc/$$/io", shell=True, capture_output=True, text=True).stdout
    return int(re.findall(r"rchar: (\d+)", report)[0])


def main() -> None:
    rxgrep, rg, shared = (Path(argument).resolve() for argument in sys.argv[1:])
    os.environ["TZ"] = "UTC"
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        write_log(shared)
        print("| task | peer | rxgrep, ms | peer, ms | ratio |\n|---|---|--:|--:|--:|")
        for flag in ["--records", "--since=2024-03-14T06:30"]:
            for pattern in RARE:
                row(f"`{flag.split('=')[0]} {pattern}`", "the plain search", f"{rxgrep} {flag} {quote(pattern)} log",
                    f"{rxgrep} {quote(pattern)} log", 15)
        by_minute = quote("{ n[substr($0, 1, 16)]++ } END { for (m in n) print n[m], m }")
        for pattern in ["''", "INFO", "ERROR"]:
            row(f"`--histogram=1m {pattern}`", r"`rg \| mawk`", f"{rxgrep} --histogram=1m {pattern} log",
                f"{rg} {pattern} log | mawk {by_minute}", 7)
        # Counting each value gives the percentiles with no sort, which is the fastest way in awk.
        by_value = quote("{ n[$1]++; sum += $1 } END { for (v in n) print n[v], v; print sum / NR }")
        for pattern in [r"took=(\d+)ms", r"WARN .* took=(\d+)ms"]:
            row(f"`--summarize '$1' {pattern}`", r"`rg -o -r \| mawk`",
                f"{rxgrep} --summarize '$1' {quote(pattern)} log",
                f"{rg} -o -r '$1' {quote(pattern)} log | mawk {by_value}", 5)
        row("Twenty logs in a `.tar.gz`", "`ugrep -z`", f"{rxgrep} {RARE[0]} parts.tar.gz",
            f"ugrep -z {RARE[0]} parts.tar.gz", 7)
        read = bytes_read(f"{rxgrep} --sorted --since=2024-03-14T06:30 --until=2024-03-14T06:35 ERROR log")
        print(f"| `--sorted`, five minutes of the day | | | | reads {100 * read / os.path.getsize('log'):.2f}% |")


if __name__ == "__main__":
    main()
