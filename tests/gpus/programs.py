"""The OpenCL programs that the host builds, with the source and the options that program.c gives a GPU's driver.

usage: programs.py FILE DIMENSIONS    prints the source of the program that holds this file
"""

import re
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]


class Program(NamedTuple):
    path: str  # from the root, as in program_get
    dimensions: int

    def __str__(self) -> str:
        return f"{self.path} {self.dimensions}D"

    def source(self) -> str:
        return f"#define LANES 1\n#define DIMENSIONS {self.dimensions}\n" + expand(self.path, set())


def build_options() -> str:
    (options,) = re.findall(r'build_options\[\] = "(.*)"', (ROOT / "src/core/compute/program.c").read_text())
    return str(options)


def expand(path: str, included: set[str]) -> str:
    """Resolves the includes as embedded_expand does."""
    if path in included:
        return ""
    included.add(path)
    text = f"/* file {path} */\n#line 1\n"
    for number, line in enumerate((ROOT / path).read_text().splitlines(), 1):
        if match := re.match(r'#include "(.*)"', line):
            text += f"{expand(match[1], included)}#line {number + 1}\n"
        else:
            text += "\n" if line == "#pragma once" else line + "\n"
    return text


def compilation_unit(path: str) -> str:
    unity = Path(path).with_name("unity.cl")
    return str(unity) if (ROOT / unity).exists() and path in (ROOT / unity).read_text() else path


def possible_dimensions(path: str) -> list[int]:
    """For a file whose callers pass a variable. Some parts exist for one number of axes only."""
    folder, name = Path(path).parts[-2:]
    if folder in ("vision", "flat") or name == "smoke_camera.cl":
        return [2]
    return [3] if folder in ("surface", "sea", "volume") else [2, 3]


def requests_in(code: str) -> list[Program]:
    """What one C file asks program_get for. It names a file in the call, or in a constant that it passes."""
    found = []
    for constant, path in re.findall(r'(?:(\w+)\[\] =\s+)?"(kernels/[\w/]+\.cl)"', code):
        name = constant or re.escape(f'"{path}"')
        passed = set(re.findall(rf"program_get\([^;]*?,\s+{name},\s+([^)]+)\)", code))
        is_fixed = passed and all(word.isdigit() for word in passed)
        counts = [int(word) for word in passed] if is_fixed else possible_dimensions(path)
        found += [Program(compilation_unit(path), count) for count in counts]
    return found


def all_programs() -> list[Program]:
    programs = {program for file in ROOT.glob("src/**/*.c") for program in requests_in(file.read_text())}
    built: set[str] = set()
    for program in programs:
        expand(program.path, built)
    for file in sorted(ROOT.glob("kernels/**/*.cl")):
        if str(file.relative_to(ROOT)) not in built and "__kernel" in file.read_text():
            sys.exit(f"{file} has kernels, but no file of src names it or a file that includes it")
    return sorted(programs)


if __name__ == "__main__":
    print(Program(compilation_unit(sys.argv[1]), int(sys.argv[2])).source(), end="")
