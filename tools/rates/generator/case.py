"""What the generator makes of one seed."""

import json
from dataclasses import dataclass, field
from typing import Any

Json = dict[str, Any]

REGRESSIONS = ("light", "color", "move", "triangle", "bias", "nearest_mips", "msaa_off")


@dataclass
class Case:
    family: str
    scene_file: str = "scene.json"
    files: dict[str, bytes] = field(default_factory=dict)
    features: set[str] = field(default_factory=set)
    # The flags of graycard-twin for this engine's practice.
    practice: list[str] = field(default_factory=list)
    # Files that the engine reads with a decoder of its own, by the pointer that names them.
    decoded: dict[str, str] = field(default_factory=dict)
    # For each of REGRESSIONS that applies, the values of --set that make it.
    regressions: dict[str, list[str]] = field(default_factory=dict)

    def regress(self, name: str, pointer: str, value: object) -> None:
        change = f"{pointer}={json.dumps(value, separators=(',', ':'))}"
        self.regressions.setdefault(name, []).append(change)

    def practice_flag(self, feature: str) -> None:
        self.features.add(feature)
        self.practice.append("--" + feature.replace("_", "-"))

    def set_document(self, document: Json) -> None:
        """One line for each entry of a section, so that the file can be read and searched."""
        def section(value: object) -> str:
            if isinstance(value, dict):
                lines = [f"{json.dumps(key)}: {json.dumps(each)}" for key, each in value.items()]
                return "{\n    " + ",\n    ".join(lines) + "}"
            if isinstance(value, list) and value and isinstance(value[0], dict):
                return "[\n    " + ",\n    ".join(map(json.dumps, value)) + "]"
            return json.dumps(value)

        body = ",\n".join(f'  "{key}": {section(value)}' for key, value in document.items())
        self.files[self.scene_file] = f"{{\n{body}\n}}\n".encode()
