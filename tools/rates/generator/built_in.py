"""Scenes with graycard's own materials."""

import math

from . import colors, meshes
from .case import Case, Json
from .dice import Dice
from .scene import Scene
from .stage import UP, Prop
from .vectors import rotation, rounded, scaled, subtract


class _Builder:
    def __init__(self, dice: Dice, case: Case) -> None:
        self._dice = dice
        self._case = case
        self._shadows = dice.chance(0.3)
        # A sun's shadow map spans the whole scene.
        self._scene = Scene(dice, case, dice.pick([7, 10] if self._shadows else [10, 40, 200]))
        self._stage = self._scene.stage
        self._model = dice.weighted({"pbr": 5, "blinn_phong": 3, "lambert": 2})
        case.features.add(self._model)

    def build(self) -> None:
        dice, stage = self._dice, self._stage
        self._add_lights()
        for prop in stage.solids():
            self._scene.add(prop, self._material(prop, dice.chance(
                0.9 if prop is stage.floor else 0.45)))
        if dice.chance(0.25):
            self._add_decal()
        if dice.chance(0.3):
            self._add_card("mask")
        for topology in ("lines", "points"):
            if dice.chance(0.15):
                self._add_scatter(topology)
        if dice.chance(0.35):
            for _ in range(dice.whole(1, 4)):
                self._add_card(dice.weighted(
                    {"blend": 4, "premultiplied": 1, "additive": 2, "multiply": 1}))
        self._scene.finish()

    def _uses(self, feature: str, probability: float) -> bool:
        used = self._dice.chance(probability)
        if used:
            self._case.features.add(feature)
        return used

    def _add_lights(self) -> None:
        dice, stage = self._dice, self._stage
        kinds = [dice.weighted({"directional": 3, "spot": 1})]
        kinds += [dice.pick(["point", "point", "spot"]) for _ in range(dice.whole(0, 2))]
        self._case.features |= {f"{kind}_light" for kind in kinds}
        lights = [self._light(kind, 0.35 if i else 0.85) for i, kind in enumerate(kinds)]
        if self._shadows:
            self._case.features.add("shadow")
            lights[0]["shadow"] = {"size": dice.pick([256, 512, 512]),
                                   "filter": dice.pick([0, 1, 3, 3]),
                                   "bias": dice.pick([0.001, 0.003])}
        self._case.regress("light", "/lights/0/intensity", round(1.02 * lights[0]["intensity"], 6))
        self._scene.document |= {"lights": lights, "ambient": colors.light_color(dice, 0.14)}
        if stage.samples == 1 and self._uses("srgb8", 0.15):
            self._scene.document["color_pipeline"] = {"framebuffer": "srgb8"}

    def _light(self, kind: str, strength: float) -> Json:
        dice, stage = self._dice, self._stage
        strength *= dice.between(0.8, 1.2) * (math.pi if self._model == "pbr" else 1)
        light: Json = {"type": kind, "color": colors.light_color(dice)}
        if kind == "directional":
            return light | {"direction": scaled(stage.to_sun, -1), "intensity": round(strength, 4)}
        x, y, z = dice.between(-3, 3), dice.between(2.5, 4.5), dice.between(1, 3)
        light |= {"position": stage.at(x, y, z),
                  "intensity": round(0.8 * strength * (x * x + y * y + z * z), 4)}
        if dice.chance(0.4):
            light["range"] = dice.between(9, 16)
        if kind == "spot":
            light |= {"direction": rounded(subtract(stage.target, light["position"])),
                      "inner_angle": dice.between(10, 28), "outer_angle": dice.between(30, 50)}
        return light

    def _map(self, use: str, prop: Prop) -> Json:
        return {"texture": self._scene.textures.get(use), "scale": prop.tiling}

    def _material(self, prop: Prop, textured: bool) -> Json:
        dice = self._dice
        codes = colors.surface_codes(dice, textured)
        if prop is self._stage.hero:
            self._case.regress("color", "/materials/hero/color",
                               colors.linear(colors.off_by_three(codes)))
        material: Json = {"model": self._model, "color": colors.linear(codes)}
        if textured:
            material["color_texture"] = self._map("color", prop)
        if self._uses("normal_map", 0.2):
            material["normal_texture"] = self._map("normal", prop)
        if self._model == "blinn_phong":
            material |= {"specular": [dice.between(0.05, 0.6)] * 3,
                         "shininess": dice.pick([8, 32, 64, 200, 1000])}
        if self._model == "pbr":
            material |= {"metallic": dice.pick([0, 0, 0, 0.5, int(prop in self._stage.props)]),
                         "roughness": dice.pick([0.08, 0.2, 0.35, 0.5, 0.8])}
            if self._uses("roughness_map", 0.12):
                material["metallic_roughness_texture"] = self._map("relief", prop)
        if prop in self._stage.props and self._uses("vertex_colors", 0.15):
            prop.mesh["colors"] = [colors.light_color(dice, 0.4 + 0.6 * u)
                                   for u, _ in prop.mesh["uvs"]]
        return material

    def _add_decal(self) -> None:
        """In the floor's own plane, and held in front of it by a depth bias."""
        dice = self._dice
        self._case.features.add("depth_bias")
        decal = Prop("decal", meshes.floor(1), rotation(UP, dice.between(0, 3)),
                     dice.between(0.5, 1.2),
                     self._stage.at(dice.between(-1, 1), 0, dice.between(0.5, 1.5)), [1, 1])
        bias = {"constant": -dice.pick([1, 4, 16, 200]), "slope": -dice.pick([1, 1, 2])}
        self._scene.add(decal, self._material(decal, dice.chance(0.5))
                        | {"depth_bias": bias, "depth_test": "less_equal"})

    def _add_card(self, alpha_mode: str) -> None:
        dice = self._dice
        self._case.features.add(alpha_mode)
        card = self._stage.card(f"card{len(self._scene.document['objects'])}")
        alpha = 1 if alpha_mode == "mask" else dice.between(0.2, 0.8)
        color = colors.linear(colors.surface_codes(dice, alpha_mode == "mask"))
        material: Json = {"model": dice.pick([self._model, "unlit"]), "alpha_mode": alpha_mode}
        if alpha_mode == "premultiplied":
            color = rounded(scaled(color, alpha))
        elif alpha_mode == "mask" or dice.chance(0.5):
            material["color_texture"] = self._map("foliage", card)
        self._scene.add(card, material | {"color": [*color, alpha]})

    def _add_scatter(self, topology: str) -> None:
        self._case.features.add(topology)
        prop = self._stage.card(topology)
        prop.mesh = meshes.scatter(self._dice, topology)
        prop.size *= 2
        self._scene.add(prop, {"model": "unlit"})


def build(dice: Dice, case: Case) -> None:
    _Builder(dice, case).build()
