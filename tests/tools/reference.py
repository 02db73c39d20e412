"""Records, times and tallies, worked out in the plainest way, for rxgrep's to be compared with."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

# For each shared log: a pattern whose group is its timestamp, and that timestamp's format.
ISO = (r"(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d,\d+)", "%Y-%m-%d %H:%M:%S,%f")
SYSLOG = (r"(\w{3} [ \d]\d \d\d:\d\d:\d\d)", "%b %d %H:%M:%S")
FORMATS = {
    "Apache": (r"\[(\w{3} \w{3} \d\d [\d:]{8} \d{4})\]", "%a %b %d %H:%M:%S %Y"),
    "HDFS": (r"(\d{6} \d{6})", "%y%m%d %H%M%S"),
    "Hadoop": ISO,
    "Linux": SYSLOG,
    "OpenSSH": SYSLOG,
    "OpenStack": (r"nova\S+ (\d{4}-\d\d-\d\d [\d:]{8}\.\d+)", "%Y-%m-%d %H:%M:%S.%f"),
    "Spark": (r"(\d\d/\d\d/\d\d [\d:]{8})", "%y/%m/%d %H:%M:%S"),
    "Zookeeper": ISO,
}
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


@dataclass
class Entry:
    number: int
    lines: list
    time: datetime

    @property
    def text(self):
        return "\n".join(line.removesuffix("\r") for line in self.lines)

    def printed(self, separator=":"):
        return "".join(f"{self.number + index}{separator}{line}\n" for index, line in enumerate(self.lines))


def time_of(line, form, modified):
    found = re.match(form[0], line)
    if not found:
        return None
    if "y" in form[1].lower():
        return datetime.strptime(found[1], form[1]).replace(tzinfo=timezone.utc)
    times = (datetime.strptime(f"{modified.year - back} {found[1]}", "%Y " + form[1]) for back in range(2))
    return next(time for time in (time.replace(tzinfo=timezone.utc) for time in times) if time <= modified)


def entries(text, form, modified, records=False):
    lines = text.removesuffix("\n").split("\n")
    times = [time_of(line, form, modified) for line in lines]
    last = next(filter(None, times))
    result = []
    for number, (line, time) in enumerate(zip(lines, times), 1):
        last = time or last
        if records and result and not time:
            result[-1].lines.append(line)
        else:
            result.append(Entry(number, [line], last))
    return result


def with_context(all_entries, selected, before, after):
    chosen = {id(entry) for entry in selected}
    indexes = [index for index, entry in enumerate(all_entries) if id(entry) in chosen]
    shown = sorted({near for index in indexes for near in range(index - before, index + after + 1)
                    if 0 <= near < len(all_entries)})
    return "".join("--\n" * (index != previous + 1) + all_entries[index].printed("-:"[id(all_entries[index]) in chosen])
                   for previous, index in zip([shown[0] - 1] + shown if shown else [], shown))


def histogram(selected, seconds):
    step = timedelta(seconds=seconds)
    counts = Counter((entry.time - EPOCH) // step for entry in selected)
    indexes = range(min(counts), max(counts) + 1) if counts else []
    return "".join(f"{counts[index]}\t{EPOCH + index * step:%Y-%m-%dT%H:%M:%SZ}\n" for index in indexes)


def summary(values):
    values = sorted(values)
    ranks = {f"p{percent}": values[-(-len(values) * percent // 100) - 1] for percent in (50, 95, 99)}
    return {"count": len(values), "min": values[0], "mean": math.fsum(values) / len(values), **ranks, "max": values[-1]}
