"""Turns each C++ sample of the docs into a function of one program, whose assertions must hold.

Usage: extract_samples.py OUTPUT DOC...
"""

import re
import sys
from pathlib import Path

HEADERS = ["cassert", "iostream", "ranges", "string", "vector", "rxjit/rxjit.h", "rxjit/compat/regex.h"]


def main():
    output, *docs = map(Path, sys.argv[1:])
    program = "#undef NDEBUG\n" + "".join(f"#include <{header}>\n" for header in HEADERS) + "int main() {\n"
    count = 0
    for doc in docs:
        text = doc.read_text(encoding="utf-8")
        for sample in re.finditer(r"^```cpp\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            line = text.count("\n", 0, sample.start(1)) + 1
            program += f'[] {{\n#line {line} "{doc}"\n{sample[1]}}}();\n'
            count += 1
    if count == 0:
        sys.exit("the docs have no C++ sample")
    output.write_text(program + "}\n", encoding="utf-8")


main()
