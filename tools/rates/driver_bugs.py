"""The drivers' own bugs, which scenes/driver_bugs shows, and how a scene stays clear of each."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]


class Subject:
    """A generated scene or recording."""

    def __init__(self, file: Path, features: list[str]) -> None:
        self.folder = file.parent
        self.features = set(features)
        self.document: Json = json.loads(file.read_text())

    def samplers(self) -> Iterator[tuple[str, Json]]:
        """With their pointers."""
        for key in ("textures", "samplers"):
            for name, sampler in self.document.get(key, {}).items():
                yield f"/{key}/{name}", sampler


@dataclass(frozen=True)
class Bug:
    name: str
    drivers: tuple[str, ...]
    # The --set values that take away what sets it off; none if the subject has no such thing.
    avoid: Callable[[Subject], list[str]]


def _objects(pointer: str, value: object) -> Iterator[tuple[str, Json]]:
    if isinstance(value, dict):
        yield pointer, value
        for key, inner in value.items():
            yield from _objects(f"{pointer}/{key}", inner)
    elif isinstance(value, list):
        for index, inner in enumerate(value):
            yield from _objects(f"{pointer}/{index}", inner)


def _without_points(subject: Subject) -> list[str]:
    return ["/materials/points/depth_test=never"] if "points" in subject.features else []


def _unfiltered_shadows(subject: Subject) -> list[str]:
    return [f"{pointer}/filter={'nearest' if 'compare' in value else 0}"
            for pointer, value in _objects("", subject.document)
            if ("compare" in value and value["filter"] == "linear")
            or (pointer.endswith("/shadow") and value.get("filter"))]


def _float_target(subject: Subject) -> list[str]:
    blends = subject.features & {"blend", "premultiplied", "multiply"}
    is_met = blends and "srgb8" in subject.features
    return ["/color_pipeline/framebuffer=float16"] if is_met else []


def _unmirrored(subject: Subject) -> list[str]:
    return [f"{pointer}/wrap=repeat" for pointer, sampler in subject.samplers()
            if sampler.get("wrap") == "mirror"]


def _large_textures_clamped(subject: Subject) -> list[str]:
    def is_large(name: str) -> bool:
        file = subject.folder / f"{name}.png"
        return file.exists() and int.from_bytes(file.read_bytes()[20:24]) >= 256  # Its height.

    return [f"{pointer}/wrap=clamp" for pointer, sampler in subject.samplers()
            if is_large(pointer.rpartition("/")[2]) and sampler["wrap"] != "clamp"]


def _isotropic_with(*features: str) -> Callable[[Subject], list[str]]:
    return lambda subject: [f"{pointer}/anisotropy=1" for pointer, sampler in subject.samplers()
                            if "anisotropy" in sampler and subject.features.intersection(features)]


_MESA = ("llvmpipe", "softpipe")

# Where two change the same key, the later one holds.
BUGS = (
    Bug("anisotropic_mirror", _MESA, _isotropic_with("mirror")),
    Bug("anisotropic_odd_size", _MESA, _isotropic_with("npot")),
    Bug("anisotropic_given_level", _MESA, _isotropic_with("displacement", "explicit_level")),
    Bug("point_offset", ("softpipe",), _without_points),
    Bug("shadow_filter", ("softpipe",), _unfiltered_shadows),
    Bug("unclamped_target", ("softpipe",), _float_target),
    Bug("mirror_tie", ("softpipe",), _unmirrored),
    Bug("tile_cache", ("softpipe",), _large_textures_clamped),
)


def met_by(subject: Subject, driver: str) -> dict[str, list[str]]:
    """The changes that avoid each bug that the driver may show on it."""
    found = {bug.name: bug.avoid(subject) for bug in BUGS if driver in bug.drivers}
    return {name: changes for name, changes in found.items() if changes}
