"""Draws repl.svg, the README's picture, from a real run of the REPL in a pseudo-terminal.

    pip install pyte
    cargo build && python3 docs/images/repl.py target/debug/calcscript
"""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
from html import escape
from itertools import groupby
from pathlib import Path

import pyte

INPUTS = [
    "1/3 + 1/4",
    "60 GB / 250 Mbit/s -> min",
    "wave(x) = e^(-x/4) sin(2x)",
    ":plot wave(x), 0..10",
]
# This one is typed but not entered, so that the picture shows the preview of its result.
LAST_INPUT = "wave(pi / 4)"

COLUMNS, ROWS = 72, 16
CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 14
BACKGROUND = "#1c2128"
# The keys are pyte's names for the terminal's colours.
COLOURS = {
    "default": "#dde3ea",
    "brightblack": "#8b949e",
    "red": "#f47067",
    "green": "#6bc46d",
    "brown": "#e3b341",
    "blue": "#539bf5",
    "brightblue": "#6cb6ff",
    "magenta": "#dcbdfb",
    "cyan": "#56d4dd",
}
# The column and the row of each of a Braille character's dots, from its lowest bit.
BRAILLE_DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


def record(command: str) -> pyte.Screen:
    """Types the inputs, and gives the screen that they leave."""
    terminal, child_end = pty.openpty()
    fcntl.ioctl(child_end, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, COLUMNS, 0, 0))
    environment = {"TERM": "xterm", "LANG": "C.UTF-8", "CALCSCRIPT_HISTORY": ""}
    child = subprocess.Popen(
        [command], stdin=child_end, stdout=child_end, stderr=child_end, env=environment
    )
    # The screen is taller than the command is told, so that nothing scrolls out of sight.
    screen = pyte.Screen(COLUMNS, 100)
    stream = pyte.ByteStream(screen)
    try:
        for keys in ["", *(line + "\r" for line in INPUTS), LAST_INPUT]:
            os.write(terminal, keys.encode())
            while select.select([terminal], [], [], 1.5)[0]:
                # pyte has no dim text, so it is given grey.
                stream.feed(os.read(terminal, 65536).replace(b"\x1b[2m", b"\x1b[90m"))
    finally:
        child.kill()
        child.wait()
    return screen


def is_braille(character: str) -> bool:
    return "\u2800" <= character <= "\u28ff"


def draw_run(cells: list[tuple[int, str]], top: int, colour: str) -> str:
    """Draws characters of one colour, each in its own column whatever the reader's font."""
    letters = [(left, it) for left, it in cells if it.strip() and not is_braille(it)]
    # Few monospaced fonts have Braille, so a plot's dots are drawn as shapes.
    dots = "".join(
        f"M{left + (column + 0.5) * CELL_WIDTH / 2:g} {top + (row + 0.5) * CELL_HEIGHT / 4:g}h.1"
        for left, it in cells
        if is_braille(it)
        for bit, (column, row) in enumerate(BRAILLE_DOTS)
        if ord(it) >> bit & 1
    )
    drawing = f'<path d="{dots}" stroke="{colour}"/>' if dots else ""
    if letters:
        lefts = " ".join(str(left) for left, _ in letters)
        text = escape("".join(it for _, it in letters))
        drawing += f'<text x="{lefts}" y="{top + 14}" fill="{colour}">{text}</text>'
    return drawing


def draw(screen: pyte.Screen) -> str:
    first = next(row for row, line in enumerate(screen.display) if line.startswith(">"))
    rows = range(first, screen.cursor.y + 1)
    width, height = COLUMNS * CELL_WIDTH + 2 * MARGIN, len(rows) * CELL_HEIGHT + 2 * MARGIN
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15" '
        'stroke-width="2.6" stroke-linecap="round">',
        f'<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>',
    ]
    for row in rows:
        cells, top = screen.buffer[row], MARGIN + (row - first) * CELL_HEIGHT
        line = ""
        for colour, run in groupby(range(COLUMNS), lambda column: cells[column].fg):
            placed = [(MARGIN + column * CELL_WIDTH, cells[column].data) for column in run]
            line += draw_run(placed, top, COLOURS[colour])
        lines.append(line)
    return "\n".join([*lines, "</svg>\n"])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    Path(__file__).with_suffix(".svg").write_text(draw(record(sys.argv[1])), encoding="utf-8")
