"""Makes outlines.inc from Natural Earth's countries, as the npm package world-atlas 2.0.2 has them.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python3 src/report/make_outlines.py package/countries-50m.json >src/report/outlines.inc
"""

import json
import math
import string
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Point = tuple[float, float]

UNITS_PER_DEGREE = 100
# How far a line may stray, in degrees: within Europe and around it, and elsewhere.
FINE, COARSE = 0.015, 0.25
# Five bits each; the second half says that more follow. outlines.c reads them.
DIGITS = string.digits + string.ascii_letters + "+-"
LINE_LENGTH = 96


def tolerance_at(point: Point) -> float:
    return FINE if -32 < point[0] < 50 and 27 < point[1] < 72 else COARSE


def distance_to_segment(point: Point, start: Point, end: Point) -> float:
    across, up = end[0] - start[0], end[1] - start[1]
    along = (point[0] - start[0]) * across + (point[1] - start[1]) * up
    share = min(max(along / (across**2 + up**2 or 1), 0), 1)
    return math.dist(point, (start[0] + share * across, start[1] + share * up))


def simplified(line: list[Point]) -> list[Point]:
    """By Douglas and Peucker. Neighbours share an arc, so they still meet afterwards."""
    strays = [distance_to_segment(p, line[0], line[-1]) / tolerance_at(p) for p in line]
    worst = strays.index(max(strays))
    if strays[worst] <= 1:
        return [line[0], line[-1]]
    return simplified(line[: worst + 1])[:-1] + simplified(line[worst:])


def unwrapped(line: list[Point]) -> list[Point]:
    """Goes on past 180 degrees, and does not jump across the world."""
    points = line[:1]
    for longitude, latitude in line[1:]:
        points.append((longitude + 360 * round((points[-1][0] - longitude) / 360), latitude))
    return points


def arcs_of(topology: dict[str, Any]) -> Iterator[list[Point]]:
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    for steps in topology["arcs"]:
        x, y, line = 0, 0, []
        for across, up in steps:
            x, y = x + across, y + up
            line.append((x * scale[0] + origin[0], y * scale[1] + origin[1]))
        yield simplified(unwrapped(line))


def rings_of(topology: dict[str, Any]) -> Iterator[list[Point]]:
    """The outer ones: a hole is another country's."""
    arcs = list(arcs_of(topology))
    for country in topology["objects"]["countries"]["geometries"]:
        polygons = country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]
        for outer, *_ in polygons:
            lines = [arcs[index] if index >= 0 else arcs[~index][::-1] for index in outer]
            ring = unwrapped([point for line in lines for point in line[1:]])
            shift = 360 if min(longitude for longitude, _ in ring) < -190 else 0
            if len(ring) >= 3 and country["properties"]["name"] != "Antarctica":
                yield [(longitude + shift, latitude) for longitude, latitude in ring]


def encoded(number: int) -> str:
    rest, text = 2 * number if number >= 0 else -2 * number - 1, ""
    while rest >= 32:
        text += DIGITS[32 + rest % 32]
        rest //= 32
    return text + DIGITS[rest]


def main() -> None:
    text = ""
    for ring in rings_of(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))):
        text += encoded(len(ring))
        last = (0, 0)
        for longitude, latitude in ring:
            point = (round(longitude * UNITS_PER_DEGREE), round(latitude * UNITS_PER_DEGREE))
            text += encoded(point[0] - last[0]) + encoded(point[1] - last[1])
            last = point
    text += encoded(0)
    print("/* Countries from Natural Earth (public domain). Made by make_outlines.py. */")
    for start in range(0, len(text), LINE_LENGTH):
        print(f'"{text[start : start + LINE_LENGTH]}",')


if __name__ == "__main__":
    main()
