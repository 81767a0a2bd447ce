"""What textures show."""

import math
from dataclasses import dataclass

from .dice import Dice
from .vectors import unit

Texel = tuple[int, ...]


@dataclass
class Picture:
    width: int
    height: int
    texels: list[Texel]  # RGB or RGBA codes, row by row from the top.

    def at(self, x: int, y: int) -> Texel:
        """The last row and column go on for ever, as a block's padding does."""
        return self.texels[min(y, self.height - 1) * self.width + min(x, self.width - 1)]


def _code(value: float) -> int:
    return max(0, min(255, int(255 * value + 0.5)))


def _noise(dice: Dice, width: int, height: int, cells: int) -> list[float]:
    """Smooth, from 0 to 1, and seamless when it is tiled."""
    def steps(size: int) -> list[tuple[int, int, float]]:
        places = [divmod(i * cells / size, 1) for i in range(size)]
        return [(int(i), (int(i) + 1) % cells, f * f * (3 - 2 * f)) for i, f in places]

    lattice = [[dice.unit() for _ in range(cells)] for _ in range(cells)]
    across = steps(width)
    rows = [[row[a] + f * (row[b] - row[a]) for a, b, f in across] for row in lattice]
    return [p + f * (q - p) for a, b, f in steps(height) for p, q in zip(rows[a], rows[b])]


def _terrain(dice: Dice, width: int, height: int) -> list[float]:
    octaves = zip(*(_noise(dice, width, height, cells) for cells in (3, 7, 17, 41)))
    return [0.45 * a + 0.28 * b + 0.17 * c + 0.1 * d for a, b, c, d in octaves]


def photograph(dice: Dice, width: int, height: int) -> Picture:
    """Two materials that meet at sharp edges, with shading at every scale, and grain."""
    materials = [[dice.between(0.35, 1) for _ in range(3)] for _ in range(2)]
    texels: list[Texel] = []
    for shade, region in zip(_terrain(dice, width, height), _noise(dice, width, height, 5)):
        light = min(25 + 330 * shade + 20 * dice.unit(), 255)
        red, green, blue = materials[region > 0.5]
        texels.append((int(light * red), int(light * green), int(light * blue)))
    return Picture(width, height, texels)


def checker(dice: Dice, width: int, height: int) -> Picture:
    side = dice.pick([1, 2, 4, 8, 8, 16, 16])
    colors = [tuple(dice.whole(low, low + 90) for _ in range(3)) for low in (10, 165)]
    return Picture(width, height, [colors[(x // side + y // side) % 2]
                                   for y in range(height) for x in range(width)])


def static(dice: Dice, width: int, height: int) -> Picture:
    return Picture(width, height, [(dice.whole(0, 255), dice.whole(0, 255), dice.whole(0, 255))
                                   for _ in range(width * height)])


def foliage(dice: Dice, width: int, height: int) -> Picture:
    """A photograph with holes, whose edges are a few texels wide."""
    colors = photograph(dice, width, height).texels
    cover = _noise(dice, width, height, dice.whole(5, 11))
    return Picture(width, height, [(*color, _code(6 * (alpha - 0.35)))
                                   for color, alpha in zip(colors, cover)])


def relief(dice: Dice, width: int, height: int) -> Picture:
    """Smooth data in each channel: heights, offsets, or roughness and metalness."""
    channels = zip(*(_noise(dice, width, height, cells) for cells in (8, 6, 4)))
    return Picture(width, height, [tuple(_code(0.1 + 0.9 * x) for x in each) for each in channels])


def normal_map(dice: Dice, width: int, height: int) -> Picture:
    heights = _terrain(dice, width, height)
    steepness = dice.between(0.04, 0.2) * math.sqrt(width * height)
    texels = []
    for i, here in enumerate(heights):
        right = heights[i - i % width + (i + 1) % width]
        below = heights[(i + width) % len(heights)]
        normal = unit([steepness * (here - right), steepness * (below - here), 1])
        texels.append(tuple(_code(0.5 + 0.5 * x) for x in normal))
    return Picture(width, height, texels)
