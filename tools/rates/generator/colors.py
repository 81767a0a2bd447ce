"""Colors of surfaces and lights."""

from .dice import Dice
from .vectors import rounded

Codes = list[int]


def surface_codes(dice: Dice, textured: bool) -> Codes:
    """In sRGB. A tint for a texture is pale."""
    return [dice.whole(200 if textured else 70, 245) for _ in range(3)]


def off_by_three(codes: Codes) -> Codes:
    return [code + 3 for code in codes]


def linear(codes: Codes) -> list[float]:
    values = [code / 255 for code in codes]
    return rounded([x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in values])


def light_color(dice: Dice, strength: float = 1) -> list[float]:
    return rounded([strength * dice.between(0.75, 1) for _ in range(3)])


def sky_color(dice: Dice) -> list[float]:
    return [dice.between(0.1, 0.35), dice.between(0.2, 0.45), dice.between(0.3, 0.7)]
