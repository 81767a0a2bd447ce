"""Chooses among the pieces of the shaders in glsl/, and gives each its uniforms."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from . import colors
from .case import Case, Json
from .dice import Dice
from .stage import Prop, Stage
from .textures import Textures
from .vectors import flattened, placement, rotation, rounded, scaled

_GLSL = Path(__file__).parent / "glsl"

# The empty name is the choice of no piece.
_DEFORMATIONS = {"": 5, "SKINNING": 2, "WAVES": 2, "DISPLACEMENT": 1}
_PATTERNS = {"": 5, "TEXTURE": 8, "EXPLICIT_LEVEL": 1, "TRIPLANAR": 1, "DEPENDENT_READ": 2,
             "PARALLAX": 2, "GRID": 2, "BRICKS": 2, "CHECKER": 1, "INTEGER_NOISE": 2,
             "SINE_NOISE": 1}
_NORMALS = {"": 8, "TANGENT_NORMALS": 2, "DERIVATIVE_NORMALS": 1, "FLAT_NORMALS": 1}
_REFLECTIONS = {"": 1, "GGX": 5, "BLINN_PHONG": 2, "TOON": 2}
_TONE_MAPS = {"": 2, "REINHARD": 1, "FILMIC": 1}
_DITHERS = {"": 6, "GRADIENT_DITHER": 1, "ORDERED_DITHER": 1}

# The samplers that a piece reads, and their textures' uses.
_MAPS = {
    "DISPLACEMENT": {"height_map": "relief"},
    "TEXTURE": {"color_map": "color"},
    "EXPLICIT_LEVEL": {"color_map": "color"},
    "TRIPLANAR": {"color_map": "color"},
    "DEPENDENT_READ": {"color_map": "color", "relief_map": "relief"},
    "PARALLAX": {"color_map": "color", "relief_map": "relief"},
    "TANGENT_NORMALS": {"normal_map": "normal"},
    "DERIVATIVE_NORMALS": {"normal_map": "normal"},
}


@dataclass
class Piece:
    defines: Json = field(default_factory=dict)
    uniforms: Json = field(default_factory=dict)

    def __or__(self, other: "Piece") -> "Piece":
        return Piece(self.defines | other.defines, self.uniforms | other.uniforms)


def add_shader(case: Case, name: str) -> str:
    """Copies a file of glsl/ into the case, with all that it includes, and returns its name."""
    text = (_GLSL / name).read_text()
    case.files[name] = text.encode()
    for included in re.findall(r'#include "(.*)"', text):
        add_shader(case, included)
    return name


class Pieces:
    def __init__(self, dice: Dice, case: Case, stage: Stage, textures: Textures) -> None:
        self._dice = dice
        self._case = case
        self._stage = stage
        self._textures = textures

    def one_of(self, weights: dict[str, int]) -> Piece:
        name = self._dice.weighted(weights)
        return self.maybe(name, 1) if name else Piece()

    def maybe(self, name: str, probability: float, value: float = 1) -> Piece:
        if not self._dice.chance(probability):
            return Piece()
        self._case.features.add(name.lower())
        maps = _MAPS.get(name, {})
        return Piece({name: value}, {key: self._textures.get(use) for key, use in maps.items()})

    def vertex(self, prop: Prop) -> Piece:
        """For mesh.vert, without its matrices."""
        dice = self._dice
        piece = Piece(uniforms={"tiling": prop.tiling})
        if prop is self._stage.hero or prop.name.startswith(("ball", "ring", "dense")):
            piece |= self.one_of(_DEFORMATIONS)
            piece.uniforms["motion"] = [dice.between(0.02, 0.07), dice.between(2, 4),
                                        dice.between(0, dice.pick([5, 600]))]
        if "SKINNING" in piece.defines:
            bend = dice.between(0.2, 0.5)
            piece.uniforms["bones"] = [
                flattened(placement(rotation([0.3, 0.5, 1], bend * i), 1, [0, 0.1 * i, 0]))
                for i in (-1, 0, 1)]
        return piece

    def surface(self, prop: Prop, may_discard: bool) -> tuple[Piece, colors.Codes]:
        """For surface.glsl, with its tint in sRGB."""
        dice, is_floor = self._dice, prop is self._stage.floor
        piece = self.one_of(_PATTERNS | {"": 0} if is_floor else _PATTERNS) | self.one_of(_NORMALS)
        if may_discard and not is_floor:
            piece |= self.maybe("DISCARD", 0.1)
        codes = colors.surface_codes(dice, "color_map" in piece.uniforms)
        return piece | self.paint(codes, prop in self._stage.props), codes

    def paint(self, codes: colors.Codes, may_be_metal: bool) -> Piece:
        finish = [self._dice.pick([0.06, 0.12, 0.25, 0.4, 0.7]),
                  int(may_be_metal and self._dice.chance(0.25))]
        return Piece(uniforms={"tint": colors.linear(codes), "finish": finish})

    def lighting(self, sky: list[float]) -> Piece:
        """For lighting.glsl, without the camera and the shadow map."""
        dice, stage = self._dice, self._stage
        lights = Piece(uniforms={
            "to_sun": stage.to_sun, "sun_color": colors.light_color(dice, dice.between(0.7, 1)),
            "lamp_position": stage.at(dice.between(-2, 2), dice.between(1.5, 3), 2),
            "lamp_color": colors.light_color(dice, dice.between(0.5, 2.5)), "sky_color": sky})
        return lights | self.one_of(_REFLECTIONS) | self.maybe("FOG", 0.3, dice.between(0.01, 0.06))

    def display(self) -> Piece:
        return self.one_of(_TONE_MAPS) | self.one_of(_DITHERS)


def brighter_sun(lighting: Piece) -> list[float]:
    return rounded(scaled(lighting.uniforms["sun_color"], 1.02))
