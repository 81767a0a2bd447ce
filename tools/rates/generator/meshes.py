"""Meshes about the size of the unit sphere, with the keys that a scene gives them."""

import math
from collections.abc import Callable

from .case import Json
from .dice import Dice
from .vectors import Vector, add, cross, rounded, scaled, subtract, unit

Surface = Callable[[float, float], Vector]


def _empty() -> Json:
    return {"positions": [], "normals": [], "tangents": [], "uvs": [], "indices": []}


def _add_patch(mesh: Json, surface: Surface, columns: int, rows: int) -> Json:
    """Seen from the front, u runs to the right and v down."""
    first = len(mesh["positions"])
    for row in range(rows + 1):
        for column in range(columns + 1):
            u, v = column / columns, row / rows
            inside = min(max(v, 0.001), 0.999)  # A pole has no tangent.
            here = surface(u, inside)
            right = subtract(surface(u + 1e-4, inside), here)
            down = subtract(surface(u, inside + 1e-4), here)
            mesh["positions"].append(rounded(surface(u, v), 5))
            mesh["normals"].append(rounded(unit(cross(down, right)), 3))
            mesh["tangents"].append([*rounded(unit(right), 3), 1])
            mesh["uvs"].append(rounded([u, v], 5))
            if row < rows and column < columns:
                a = first + row * (columns + 1) + column
                b = a + columns + 1
                mesh["indices"] += [a, b, a + 1, a + 1, b, b + 1]
    return mesh


def _plane(corner: Vector, right: Vector, down: Vector) -> Surface:
    return lambda u, v: add(corner, scaled(right, u), scaled(down, v))


def floor(cells: int) -> Json:
    return _add_patch(_empty(), _plane([-1, 0, -1], [2, 0, 0], [0, 0, 2]), cells, cells)


def card() -> Json:
    return _add_patch(_empty(), _plane([-1, 1, 0], [2, 0, 0], [0, -2, 0]), 1, 1)


def box() -> Json:
    mesh = _empty()
    for axis in range(3):
        for sign in (1, -1):
            out = [sign * (i == axis) for i in range(3)]
            right = [float(i == (axis + 1) % 3) for i in range(3)]
            down = cross(right, out)
            corner = subtract(out, add(right, down))
            _add_patch(mesh, _plane(corner, scaled(right, 2), scaled(down, 2)), 1, 1)
    return mesh


def ball(segments: int, lumpiness: float = 0) -> Json:
    def surface(u: float, v: float) -> Vector:
        around, down = math.tau * u, math.pi * v
        radius = 1 + lumpiness * math.sin(3 * around) * math.sin(3 * down) * math.sin(down)
        return scaled([math.sin(down) * math.sin(around), math.cos(down),
                       math.sin(down) * math.cos(around)], radius)

    return _add_patch(_empty(), surface, segments, segments // 2)


def ring(segments: int) -> Json:
    def surface(u: float, v: float) -> Vector:
        reach = 0.72 + 0.28 * math.sin(math.tau * v)
        return [reach * math.sin(math.tau * u), 0.28 * math.cos(math.tau * v),
                reach * math.cos(math.tau * u)]

    return _add_patch(_empty(), surface, segments, segments // 2)


def slivers(dice: Dice) -> Json:
    """Blades of grass, from a hundredth of a pixel wide to about two."""
    mesh = _empty()
    for _ in range(dice.whole(20, 60)):
        tip = [dice.between(-1, 1), dice.between(0, 1), dice.between(-0.5, 0.5)]
        width = dice.pick([0.0004, 0.004, 0.015, 0.06])
        down = [dice.between(-0.5, 0.5), -1 - tip[1], dice.between(-0.2, 0.2)]
        _add_patch(mesh, _plane(tip, [width, 0, 0], down), 1, 1)
    return mesh


def scatter(dice: Dice, topology: str) -> Json:
    """Lines or points, in colors."""
    count = 2 * dice.whole(6, 30) if topology == "lines" else dice.whole(40, 200)
    return {"topology": topology,
            "positions": [[dice.between(-1, 1) for _ in range(3)] for _ in range(count)],
            "colors": [[dice.between(0.1, 1) for _ in range(3)] for _ in range(count)]}
