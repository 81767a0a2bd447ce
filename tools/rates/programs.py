"""Runs graycard, its twin and ImageMagick."""

import json
import os
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_TIMEOUT_SECONDS = 600


class Failure(Exception):
    """A program refused or crashed."""

    def __init__(self, message: str, command: Sequence[str]) -> None:
        super().__init__(message)
        self.command = shlex.join(command)


def run(command: Sequence[str], statuses: Sequence[int] = (0,)) -> subprocess.CompletedProcess[str]:
    # The jobs fill the cores, so llvmpipe needs no threads of its own.
    environment = os.environ | {"LP_NUM_THREADS": "0"}
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace",
                              env=environment, timeout=_TIMEOUT_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Failure(str(error), command) from error
    if done.returncode not in statuses:
        lines = [line for line in done.stderr.splitlines()
                 if line.strip() and not line.startswith("WARNING")]
        message = " ".join(lines) if done.returncode > 0 else f"signal {-done.returncode}"
        raise Failure(message or done.stdout.strip() or f"status {done.returncode}", command)
    return done


def overrides(changes: Sequence[str]) -> list[str]:
    return [word for change in changes for word in ("--set", change)]


def decode(source: Path, target: Path) -> None:
    """By another decoder than graycard's, to 8-bit RGB."""
    run(["convert", str(source), "-strip", f"PNG24:{target}"])


@dataclass(frozen=True)
class Programs:
    graycard: Path
    twin: Path
    validate_flags: tuple[str, ...] = ()

    def render(self, scene: Path, changes: Sequence[str], scratch: Path) -> bytes:
        """graycard's exact rendering, as RGBA codes."""
        raw = scratch / "exact.raw"
        run([str(self.graycard), "render", str(scene), "-o", str(raw), "--threads", "1",
             *overrides(changes)])
        codes = raw.read_bytes()
        raw.unlink()
        return codes

    def capture_command(self, scene: Path, capture: Path, flags: Sequence[str]) -> list[str]:
        return [str(self.twin), str(scene), "-o", str(capture), *flags]

    def validate_command(self, scene: Path, capture: Path, profile: str) -> list[str]:
        return [str(self.graycard), "validate", str(scene), str(capture), "--profile", profile]

    def validate(self, scene: Path, capture: Path, profile: str,
                 changes: Sequence[str] = ()) -> dict[str, Any]:
        command = [*self.validate_command(scene, capture, profile), "--json", "--threads", "1",
                   *overrides(changes), *self.validate_flags]
        try:
            verdict: dict[str, Any] = json.loads(run(command, (0, 1)).stdout)
        except json.JSONDecodeError as error:
            raise Failure("its output is not JSON", command) from error
        return verdict
