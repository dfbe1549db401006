#!/usr/bin/env python3
"""Writes a first corpus and a dictionary for the fuzz targets, from the tests and the manual."""

import json
import re
from pathlib import Path

FUZZ = Path(__file__).resolve().parent
ROOT = FUZZ.parent
SPACED_TOKENS = """if then else for in while loop sum product of break continue return not true false .. ..= == != ~== <= >= && || << >>
+= *= 10^ e- 2^63 approx( f(x)= _let _in _if _then _else _fun _true <=> ... -> to km/h °C kg m^2 @ =>"""
TOKENS = SPACED_TOKENS.split()


def sources() -> list[str]:
    found = [path.read_text() for path in ROOT.glob("examples/*.calc")]
    for path in ROOT.glob("tests/data/cases/*.txt"):
        lines = path.read_text().splitlines()
        found += [line.split(" ==>")[0].replace("⏎", "\n") for line in lines if " ==>" in line]
    return found + re.findall(r"\| `([^`]*)` →", (ROOT / "docs/builtins.md").read_text())


def main() -> None:
    for target in ("parse", "eval"):
        folder = FUZZ / "corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        for number, source in enumerate(sources()):
            (folder / f"seed-{number}").write_text(source)
    folder = FUZZ / "corpus/restore"
    folder.mkdir(exist_ok=True)
    for path in ROOT.glob("tests/data/sessions/*.json"):
        (folder / path.stem).write_text(json.loads(path.read_text())["session"])
    builtins = re.findall(r"(?m)^\| `(\w+\(?)", (ROOT / "docs/builtins.md").read_text())
    (FUZZ / "corpus/words").write_text("".join(f'"{word}"\n' for word in TOKENS + builtins))


if __name__ == "__main__":
    main()
