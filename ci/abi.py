"""Holds the C headers to bindings/c/abi.txt, to which a release may only add.

The compiler supplies the facts: prototypes, constants and the place of each field on a 64-bit
machine. tests/c_api.rs checks that the library exports just those prototypes.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
BASELINE = ROOT / "bindings/c/abi.txt"
HEADING = "# What programs rely on. Lines are only ever added, by `python ci/abi.py --record`."
START = '#include <stdio.h>\n#include "texblock_vulkan.h"\n'


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def tidy(declaration: str) -> str:
    return " ".join(re.sub(r"\b(struct|extern) ", "", declaration).split())


def layout_program(code: str) -> str:
    """Prints each field's offset and size, and the size of each struct that may not grow."""
    lines = []
    for name, body in re.findall(r"typedef struct (txb_\w+) \{(.*?)\}", code, re.DOTALL):
        if "struct_size" not in body:
            lines.append(f'printf("struct {name}: %zu bytes\\n", sizeof({name}));')
        for declaration in body.split(";")[:-1]:
            field = re.findall(r"\(\*(\w+)\)|(\w+)(?:\[\d+\])?$", declaration)[0]
            field = "".join(field)
            text = f"field {name}.{field}: {tidy(declaration)}, at %zu, %zu bytes"
            place = f"offsetof({name}, {field}), sizeof((({name} *)0)->{field})"
            lines.append(f'printf("{text}\\n", {place});')
    return START + "int main(void) {\n" + "\n".join(lines) + "\n}\n"


def facts(include: Path, folder: Path) -> set[str]:
    sdk = os.environ.get("TEXBLOCK_VULKAN_SDK", "/usr")
    compiler = ["gcc", f"-I{include}", "-isystem", f"{sdk}/include"]
    source, program, prototypes = folder / "abi.c", folder / "abi", folder / "prototypes"
    source.write_text(START)
    code, macros = (output(*compiler, "-E", flag, source) for flag in ("-P", "-dM"))
    source.write_text(layout_program(code))
    output(*compiler, "-aux-info", prototypes, source, "-o", program)

    functions = re.findall(r"\*/ (extern [^(]*\btxb_\w+ \(.*);", prototypes.read_text())
    types = re.findall(r"typedef ([^;{}]*\btxb_\w+[^;{}]*);", code)
    constants = re.findall(r"#define (TXB_(?!VERSION_)\w+ \S.*)", macros)
    kinds = {"function": functions, "type": types, "constant": constants}
    declared = {f"{kind} {tidy(it)}" for kind, found in kinds.items() for it in found}
    return declared | set(output(program).splitlines())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", action="store_true", help="add what is new to the baseline")
    parser.add_argument("--include", type=Path, default=ROOT / "include", help="the headers")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        current = facts(arguments.include, Path(folder))
    baseline = set(BASELINE.read_text().splitlines()) - {HEADING}

    for line in sorted(baseline - current):
        print(f"changed or gone: {line}")
    if baseline - current:
        return 1
    if arguments.record:
        BASELINE.write_text("\n".join([HEADING, *sorted(current)]) + "\n")
        return 0
    for line in sorted(current - baseline):
        print(f"not yet in the baseline; add it with --record: {line}")
    return 1 if current - baseline else 0


if __name__ == "__main__":
    sys.exit(main())
