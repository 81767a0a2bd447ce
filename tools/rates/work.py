"""A seed's folder: its scene, and the captures that are kept from run to run."""

import functools
import hashlib
import json
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import generator, programs
from .programs import Failure, Programs

VISIBLE_PIXELS = 20
VISIBLE_CODES = 2


class CannotDraw(Exception):
    """The driver lacks something that the scene needs."""


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


@functools.cache
def _generator_digest() -> str:
    folder = Path(generator.__file__).parent
    return _digest(file.read_bytes() for file in sorted([*folder.glob("*.py"),
                                                         *folder.glob("glsl/*")]))


def _changed_pixels(a: bytes, b: bytes) -> int:
    return len({i // 4 for i, (x, y) in enumerate(zip(a, b))
                if x != y and abs(x - y) >= VISIBLE_CODES})


class SeedFolder:
    """Its case.json says what was generated. Captures last as long as that stays the same."""

    def __init__(self, work: Path, seed: int, tools: Programs) -> None:
        self.path = work / f"seed-{seed:05}"
        self._tools = tools
        self._note = self.path / "case.json"
        self._case: dict[str, Any] = {}
        if self._note.exists():
            self._case = json.loads(self._note.read_text())
        if self._case.get("generator") != _generator_digest():
            self._generate(seed)
        self.family: str = self._case["family"]
        self.features: list[str] = self._case["features"]
        self.regressions: dict[str, list[str]] = self._case["regressions"]
        self.scene: Path = self.path / self._case["scene"]
        self._exact: bytes | None = None

    def forget_captures(self) -> None:
        shutil.rmtree(self.path / "captures", ignore_errors=True)

    def is_visible(self, regression: str) -> bool:
        """Decided by exact renderings, with no help from the validator."""
        counts: dict[str, int] = self._case.setdefault("changed_pixels", {})
        if regression not in counts:
            self._exact = self._exact or self._tools.render(self.scene, [], self.path)
            changed = self._tools.render(self.scene, self.regressions[regression], self.path)
            counts[regression] = _changed_pixels(self._exact, changed)
            self._save()
        return counts[regression] >= VISIBLE_PIXELS

    def is_unchanged(self, driver: str, mediump: bool, regression: str) -> bool:
        """Whether the driver draws the very same file with the regression as without."""
        before, after = (self.capture(driver, mediump, each)[0] for each in (None, regression))
        return before.read_bytes() == after.read_bytes()

    def capture(self, driver: str, mediump: bool, regression: str | None) -> tuple[Path, list[str]]:
        return self.capture_with(driver, mediump, regression,
                                 self.regressions[regression] if regression else [])

    def capture_with(self, driver: str, mediump: bool, label: str | None,
                     more_changes: list[str]) -> tuple[Path, list[str]]:
        """The image, drawn now unless it is there already, and the command that draws it."""
        name = "-".join(filter(None, [driver, "mediump" if mediump else None, label]))
        image = self.path / "captures" / f"{name}.png"
        changes = [f"{pointer}={file}.png" for pointer, file in self._case["decoded"].items()]
        flags = ["--driver", driver, *self._case["practice"], *(["--mediump"] if mediump else []),
                 *programs.overrides(changes + more_changes)]
        command = self._tools.capture_command(self.scene, image, flags)
        refusal = image.with_suffix(".skipped")
        if not image.exists() and not refusal.exists():
            self._draw(command, refusal)
        if refusal.exists():
            raise CannotDraw(refusal.read_text())
        return image, command

    def _draw(self, command: list[str], refusal: Path) -> None:
        refusal.parent.mkdir(exist_ok=True)
        for file in self._case["decoded"].values():
            if not (self.path / f"{file}.png").exists():
                programs.decode(self.path / file, self.path / f"{file}.png")
        try:
            programs.run(command)
        except Failure as failure:
            _, lacks, what = str(failure).partition(" cannot draw ")
            if not lacks:
                raise
            refusal.write_text(f"cannot draw {what.partition(';')[0]}")

    def _generate(self, seed: int) -> None:
        case = generator.generate(seed)
        facts = {"family": case.family, "scene": case.scene_file, "features": sorted(case.features),
                 "practice": case.practice, "decoded": case.decoded,
                 "regressions": case.regressions}
        content = _digest([json.dumps([facts, list(case.files)]).encode(), *case.files.values()])
        if self._case.get("content") != content:
            if self._note.exists():
                shutil.rmtree(self.path)
            self.path.mkdir(parents=True, exist_ok=True)
            for name, data in case.files.items():
                (self.path / name).write_bytes(data)
            self._case = {**facts, "content": content}
        self._case["generator"] = _generator_digest()
        self._save()

    def _save(self) -> None:
        draft = self._note.with_suffix(".part")
        draft.write_text(json.dumps(self._case, indent=1))
        draft.replace(self._note)
