# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The timing benchmark's plot: how many telegrams have more than a given error."""

import bisect
import math

LEFT, RIGHT, TOP, BOTTOM = 80, 730, 70, 370
ERROR_TICKS = ["1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms"]
SHARE_TICKS = ["100 %", "10 %", "1 %", "0.1 %"]
COLOURS = ["#0072b2", "#009e73", "#e69f00", "#d55e00"]
POINTS = 250


def x_of(error_us):
    return LEFT + (RIGHT - LEFT) * math.log10(error_us) / (len(ERROR_TICKS) - 1)


def y_of(share):
    decades = -math.log10(share) if share else math.inf
    return TOP + (BOTTOM - TOP) * min(decades / (len(SHARE_TICKS) - 1), 1)


def text(x, y, words, anchor="middle", more=""):
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{more}>{words}</text>'


def path(points, colour, width=1):
    steps = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{steps}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def axes():
    for decade, label in enumerate(ERROR_TICKS):
        x = x_of(10 ** decade)
        yield path([(x, TOP), (x, BOTTOM)], "#ddd")
        yield text(x, BOTTOM + 20, label)
    for decade, label in enumerate(SHARE_TICKS):
        y = y_of(10 ** -decade)
        yield path([(LEFT, y), (RIGHT, y)], "#ddd")
        yield text(LEFT - 8, y + 4, label, "end")
    yield text((LEFT + RIGHT) / 2, BOTTOM + 45, "Error of the first byte's stamp")
    yield text(-(TOP + BOTTOM) / 2, 20, "Telegrams with a larger error",
               more=' transform="rotate(-90)"')
    yield f'<circle cx="{x_of(50):.0f}" cy="{y_of(0.01):.0f}" r="4"/>'
    yield text(x_of(50) + 8, y_of(0.01) - 6, "target", "start")


def curve(errors_us):
    for step in range(POINTS + 1):
        error_us = 10 ** (step * (len(ERROR_TICKS) - 1) / POINTS)
        y = y_of(1 - bisect.bisect(errors_us, error_us) / len(errors_us))
        yield x_of(error_us), y
        if y == BOTTOM:
            return


def draw(series):
    """An SVG document for a dictionary of labels and their sorted errors in microseconds."""
    parts = ['<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 430" width="760" '
             'font-family="sans-serif" font-size="13">',
             '<rect width="760" height="430" fill="white"/>',
             text(LEFT, 24, "Stamp error under load, on simulated UARTs in an emulator", "start",
                  ' font-size="16"'),
             *axes()]
    x = LEFT
    for (label, errors_us), colour in zip(series.items(), COLOURS):
        parts += [path(curve(errors_us), colour, 2), path([(x, 46), (x + 18, 46)], colour, 3),
                  text(x + 23, 50, label, "start")]
        x += 45 + 6.5 * len(label)
    return "\n".join(parts + ["</svg>\n"])
