"""What every family looks at: a floor, a hero in the middle and props around it."""

import math
from dataclasses import dataclass, replace

from . import meshes
from .case import Case, Json
from .dice import Dice
from .vectors import (Matrix, Vector, add, applied, cross, dot, placement, product, rotation,
                      rounded, scaled, subtract, unit, view_axes, view_matrix)

UP = [0.0, 1.0, 0.0]


@dataclass
class Prop:
    name: str
    mesh: Json
    turn: Matrix
    size: float
    position: Vector
    tiling: list[float]
    two_sided: bool = False

    def matrix(self) -> Matrix:
        return placement(self.turn, self.size, self.position)


class Stage:
    def __init__(self, dice: Dice, case: Case, floor_size: float, may_be_far: bool) -> None:
        self._dice = dice
        self._case = case
        self.width, self.height = dice.whole(160, 320), dice.whole(160, 256)
        self.samples = 4 if dice.chance(0.3) else 1
        if self.samples > 1:
            case.features.add("msaa")
        self.origin: Vector = [0, 0, 0]
        if may_be_far and dice.chance(0.15):
            reach = dice.pick([1000, 3000, 8000])
            self.origin = [dice.between(-reach, reach), dice.between(0, 200),
                           dice.pick([-1, 1]) * dice.between(reach / 2, reach)]
            case.features.add("far_from_origin")

        self.eye = self.at(dice.between(-1.5, 1.5), dice.pick([0.25, 0.6, 1.2, 2, 3]),
                           dice.between(3.8, 5.5))
        self.target = self.at(dice.between(-0.3, 0.3), dice.between(0.5, 0.9), 0)
        self.up = [dice.between(-0.3, 0.3) if dice.chance(0.3) else 0, 1, 0]
        self.fov_y = dice.between(38, 65)
        self.near, self.far = dice.pick([0.05, 0.1, 0.1, 0.3]), dice.pick([100, 300, 1000])
        self.axes = view_axes(subtract(self.target, self.eye), self.up)
        self.to_sun = rounded(unit([dice.between(-1, 1), dice.between(0.6, 1.3),
                                    dice.between(-0.2, 1)]))

        tiles = round(floor_size * dice.between(0.3, 1.2), 2)
        self.floor = Prop("floor", meshes.floor(dice.pick([1, 1, 2, 12])),
                          rotation(UP, dice.pick([0, dice.between(0, 3)])), floor_size,
                          self.origin, [tiles, tiles])
        hero = meshes.ball(2 * dice.whole(7, 18), dice.pick([0, 0.08, 0.15]))
        self.hero = Prop("hero", hero, self._any_turn(), dice.between(0.7, 1),
                         self.at(dice.between(-0.3, 0.3), dice.between(0.6, 1.1), 0), [2, 1])
        self.props = [self._prop(i) for i in range(dice.whole(2, 4))]

    def at(self, x: float, y: float, z: float) -> Vector:
        return rounded(add(self.origin, [x, y, z]))

    def solids(self) -> list[Prop]:
        return [self.floor, self.hero, *self.props]

    def card(self, name: str) -> Prop:
        """Upright, and in front of the hero's side."""
        dice = self._dice
        position = self.at(dice.pick([-1, 1]) * dice.between(0.7, 1.6), dice.between(0.4, 1.3),
                           dice.between(0.5, 1.8))
        return Prop(name, meshes.card(), rotation(UP, dice.between(-0.9, 0.9)),
                    dice.between(0.35, 0.7), position, [1, 1], two_sided=True)

    def half_extent(self) -> tuple[float, float]:
        """Of the view, across and up, one unit ahead."""
        half_height = math.tan(math.radians(self.fov_y / 2))
        return half_height * self.width / self.height, half_height

    def view_projection(self) -> Matrix:
        x, y = self.half_extent()
        depth = self.near - self.far
        projection = [[1 / x, 0, 0, 0], [0, 1 / y, 0, 0],
                      [0, 0, (self.far + self.near) / depth, -1],
                      [0, 0, 2 * self.far * self.near / depth, 0]]
        return product(projection, view_matrix(self.axes, self.eye))

    def moved_hero(self) -> Prop:
        """A quarter of a pixel to the right, at its center's distance."""
        ahead = dot(subtract(self.eye, self.hero.position), self.axes[2])
        pixel = 2 * ahead * self.half_extent()[1] / self.height
        return replace(self.hero, position=add(self.hero.position, scaled(self.axes[0], pixel / 4)))

    def lost_triangle(self) -> tuple[int, int]:
        """A place in the hero's indices, and a value that collapses a triangle in view."""
        indices, positions = self.hero.mesh["indices"], self.hero.mesh["positions"]
        to_eye = unit(subtract(self.eye, self.hero.position))

        def area_in_view(first: int) -> float:
            a, b, c = (positions[i] for i in indices[first:first + 3])
            normal = applied(self.hero.turn, cross(subtract(b, a), subtract(c, a)))
            return round(dot(normal, to_eye), 6)

        by_area = sorted(range(0, len(indices), 3), key=area_in_view)
        first = self._dice.pick(by_area[-len(by_area) // 5:])
        return first, indices[first + 1]

    def _any_turn(self) -> Matrix:
        dice = self._dice
        return rotation([dice.between(-1, 1), 1, dice.between(-1, 1)], dice.between(0, 6))

    def _prop(self, index: int) -> Prop:
        dice = self._dice
        kind = dice.weighted({"box": 4, "ball": 2, "ring": 2, "dense": 1, "slivers": 2})
        size, turn = dice.between(0.35, 0.7), self._any_turn()
        if kind == "box":
            mesh, turn = meshes.box(), rotation(UP, dice.pick([0, dice.between(0, 3)]))
        elif kind == "slivers":
            mesh, turn = meshes.slivers(dice), rotation(UP, 0)
        elif kind == "dense":
            mesh, size = meshes.ring(64), size * 0.7
        else:
            mesh = meshes.ball(20) if kind == "ball" else meshes.ring(24)
        if kind in ("dense", "slivers"):
            self._case.features.add(kind)
        position = self.at((1 if index % 2 else -1) * dice.between(1.2, 2.2),
                           size * dice.pick([1, 1, 0.6]),
                           dice.between(-0.5, 1.2) if index < 2 else dice.between(-5, -1.5))
        return Prop(f"{kind}{index}", mesh, turn, size, position, [1, 1], kind == "slivers")
