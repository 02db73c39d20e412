"""Checks that each header and source compiles on its own, with warnings as errors.

The build compiles a folder as one unit, which hides a missing #include. Usage: compile_alone.py DATABASE... -- FILE...
Each DATABASE is a build folder whose compile_commands.json has a command for each source.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def read_commands(folders: list[str]) -> dict[Path, list[str]]:
    """The compiler and its flags for each source. CMake ends each command with `-o OBJECT -c SOURCE`."""
    entries = [entry for folder in folders for entry in json.loads(Path(folder, "compile_commands.json").read_text())]
    return {Path(entry["file"]): shlex.split(entry["command"])[:-4] for entry in reversed(entries)}


def command_for(path: Path, commands: dict[Path, list[str]]) -> list[str]:
    """A header takes the flags of the C++ source that is nearest to it in the tree."""
    sources = (source for source in commands if source.suffix == ".cpp")
    return commands.get(path) or commands[max(sources, key=lambda source: len(os.path.commonpath([source, path])))]


def is_first_include_of_its_source(header: Path) -> bool:
    """If so, checking the source checks the header."""
    source = header.with_suffix(".cpp")
    lines = source.read_text().splitlines() if source.exists() else []
    return next((line for line in lines if line.startswith("#include")), "").endswith(f'{header.name}"')


def errors_of(path: Path, command: list[str]) -> str:
    # A header goes through an #include, as a compiler warns of `#pragma once` in the file that it is given.
    source = ["-x", "c++", "-"] if path.suffix == ".h" else [str(path)]
    result = subprocess.run([*command, "-Werror", "-fsyntax-only", *source], input=f'#include "{path}"\n',
                            capture_output=True, text=True)
    return f"{path} does not compile alone:\n{result.stderr}" if result.returncode != 0 else ""


def main(arguments: list[str]) -> int:
    split = arguments.index("--")
    commands = read_commands(arguments[:split])
    given = {Path(name).resolve() for name in arguments[split + 1:]}
    paths = sorted(path for path in given if not (path.suffix == ".h" and path.with_suffix(".cpp") in given
                                                  and is_first_include_of_its_source(path)))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        errors = "".join(pool.map(lambda path: errors_of(path, command_for(path, commands)), paths))
    print(errors, end="", file=sys.stderr)
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
