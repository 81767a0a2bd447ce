"""Textures and their samplers, for scenes and for recordings."""

from typing import Protocol

from . import bc1, jpeg, pictures, png
from .case import Case, Json
from .dice import Dice

_PAINTERS = {
    "color": {pictures.photograph: 6, pictures.checker: 3, pictures.static: 1},
    "foliage": {pictures.foliage: 1},
    "normal": {pictures.normal_map: 1},
    "relief": {pictures.relief: 1},
}


class Textures(Protocol):
    def get(self, use: str) -> object:
        """A sampler's value. `use` is color, foliage, normal or relief."""


def _paint(dice: Dice, case: Case, use: str, kind: str) -> pictures.Picture:
    size_unit = 4 if kind == "dds" else 1
    if dice.chance(0.65):
        may_be_large = use == "color" and kind == "png"  # Compressing in Python is slow.
        width = dice.pick([32, 64, 64, 128, 128, 256] if may_be_large else [32, 64, 64, 128])
        height = dice.pick([width, width, width // 2])
    else:
        width, height = (dice.whole(20, 150) // size_unit * size_unit for _ in range(2))
        case.features.add("npot")
    painter = dice.weighted(_PAINTERS[use])
    case.features.add(painter.__name__)
    return painter(dice, width, height)


def _sampler(dice: Dice, case: Case, pointer: str, anisotropic: bool) -> Json:
    """Also adds the regressions of the sampler that will stand at `pointer`."""
    sampler: Json = {"wrap": dice.weighted({"repeat": 7, "mirror": 2, "clamp": 1})}
    if sampler["wrap"] != "repeat":
        case.features.add(sampler["wrap"])
    if anisotropic:
        sampler |= {"anisotropy": dice.pick([2, 4, 8, 16]), "mip_filter": "linear"}
        case.features.add("anisotropy")
    else:
        for key in ("mag_filter", "min_filter"):
            if dice.chance(0.12):
                sampler[key] = "nearest"
                case.features.add("nearest_texels")
        sampler["mip_filter"] = dice.weighted({"linear": 7, "nearest": 1, "none": 2})
    if sampler["mip_filter"] == "none":
        case.features.add("no_mips")
        return sampler
    sampler["lod_bias"] = dice.weighted({0.0: 10, -0.5: 1, 0.75: 1})
    case.regress("bias", f"{pointer}/lod_bias", sampler["lod_bias"] + 0.5)
    if sampler["mip_filter"] == "linear":
        case.regress("nearest_mips", f"{pointer}/mip_filter", "nearest")
    else:
        case.features.add("nearest_mips")
    return sampler


class _Library:
    """Makes a texture when it is first asked for. A case has two in color, and one of the rest."""

    def __init__(self, dice: Dice, case: Case) -> None:
        self._dice = dice
        self._case = case
        self._anisotropic = dice.chance(0.2)

    def _name(self, use: str) -> str:
        return f"{use}{self._dice.whole(0, 1)}" if use == "color" else use


class SceneTextures(_Library):
    def __init__(self, dice: Dice, case: Case) -> None:
        super().__init__(dice, case)
        self.entries: Json = {}

    def get(self, use: str) -> str:
        name = self._name(use)
        if name not in self.entries:
            entry = _sampler(self._dice, self._case, f"/textures/{name}", self._anisotropic)
            if use in ("normal", "relief"):
                entry["color_space"] = "linear"
            self.entries[name] = {"file": self._add_file(name, use), **entry}
        return name

    def _add_file(self, name: str, use: str) -> str:
        dice, case = self._dice, self._case
        kind = dice.weighted({"png": 7, "jpg": 2, "dds": 1}) if use == "color" else "png"
        picture = _paint(dice, case, use, kind)
        file = f"{name}.{kind}"
        if kind == "png":
            case.files[file] = png.encode(picture)
            return file
        case.features.add("jpeg" if kind == "jpg" else "bc1")
        case.files[file] = (jpeg.encode(picture, dice.whole(1, 4), dice.whole(1, 2))
                            if kind == "jpg" else bc1.dds(picture))
        case.decoded[f"/textures/{name}/file"] = file
        return file


class RecordedTextures(_Library):
    def __init__(self, dice: Dice, case: Case) -> None:
        super().__init__(dice, case)
        self.images: Json = {}
        self.samplers: Json = {}
        self.passes: list[Json] = []

    def get(self, use: str) -> Json:
        name = self._name(use)
        if name not in self.images:
            self.samplers[name] = _sampler(self._dice, self._case, f"/samplers/{name}",
                                           self._anisotropic)
            compressed = use == "color" and self._dice.chance(0.3)
            picture = _paint(self._dice, self._case, use, "dds" if compressed else "png")
            self.images[name] = (self._compressed(name, picture) if compressed
                                 else self._plain(name, picture, use == "color"))
        return {"image": name, "sampler": name}

    def _compressed(self, name: str, picture: pictures.Picture) -> Json:
        self._case.features.add("bc1")
        levels = {f"{name}.{i}.bc1": data for i, data in enumerate(bc1.chain(picture))}
        self._case.files |= levels
        return {"format": "bc1_rgb_srgb_block", "size": [picture.width, picture.height],
                "levels": "all", "contents": [{"file": file} for file in levels]}

    def _plain(self, name: str, picture: pictures.Picture, is_color: bool) -> Json:
        self._case.files[f"{name}.png"] = png.encode(picture)
        self.passes.append({"type": "mipmaps", "image": name})
        return {"file": f"{name}.png", "levels": "all",
                "format": "r8g8b8a8_srgb" if is_color else "r8g8b8a8_unorm"}
