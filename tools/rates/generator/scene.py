"""The part of a JSON scene that does not depend on its materials."""

from . import colors
from .case import Case, Json
from .dice import Dice
from .stage import Prop, Stage
from .textures import SceneTextures
from .vectors import flattened


class Scene:
    def __init__(self, dice: Dice, case: Case, floor_size: float) -> None:
        self._dice = dice
        self._case = case
        self.stage = stage = Stage(dice, case, floor_size, may_be_far=True)
        self.textures = SceneTextures(dice, case)
        self.sky = colors.sky_color(dice)
        self.document: Json = {
            "output": {"width": stage.width, "height": stage.height, "samples": stage.samples,
                       "background": self.sky},
            "camera": {"position": stage.eye, "target": stage.target, "up": stage.up,
                       "fov_y": stage.fov_y, "near": stage.near, "far": stage.far},
            "textures": self.textures.entries, "materials": {}, "objects": [], "meshes": {}}

    def add(self, prop: Prop, material: Json) -> None:
        """Its mesh and its material take the prop's name."""
        document = self.document
        if prop is self.stage.hero:
            self._case.regress("move", f"/objects/{len(document['objects'])}/matrix",
                               flattened(self.stage.moved_hero().matrix()))
        document["meshes"][prop.name] = prop.mesh
        document["materials"][prop.name] = material | ({"cull": "none"} if prop.two_sided else {})
        document["objects"].append({"mesh": prop.name, "material": prop.name,
                                    "matrix": flattened(prop.matrix())})

    def finish(self) -> None:
        dice, case = self._dice, self._case
        if dice.chance(0.2):
            self._add_post()
        if self.textures.entries and dice.chance(0.8):
            case.practice_flag("driver_mips")
        if dice.chance(0.7):
            case.practice_flag("depth24")
        if dice.chance(0.7):
            case.practice_flag("float_matrices")
        place, index = self.stage.lost_triangle()
        case.regress("triangle", f"/meshes/hero/indices/{place}", index)
        if self.stage.samples > 1:
            case.regress("msaa_off", "/output/samples", 1)
        case.set_document(self.document)

    def _add_post(self) -> None:
        dice = self._dice
        passes: list[Json] = [
            {"type": "exposure", "stops": dice.between(-0.3, 1)},
            {"type": "bloom", "threshold": dice.between(0.4, 1), "sigma": dice.between(1, 3),
             "intensity": dice.between(0.2, 0.8)},
            {"type": "blur", "sigma": dice.between(0.4, 1.2)},
            {"type": "tonemap", "operator": dice.pick(["reinhard", "aces", "pbr_neutral"])}]
        chosen = [each for each, odds in zip(passes, (0.4, 0.4, 0.15, 0.8)) if dice.chance(odds)]
        self.document["post"] = chosen
        self._case.features |= {f"post_{each['type']}" for each in chosen}
        if chosen and dice.chance(0.6) and "color_pipeline" not in self.document:
            self.document["color_pipeline"] = {"framebuffer": "float16"}
            self._case.features.add("float16")
