"""Captures and validates one seed."""

import shlex
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path

from . import driver_bugs
from .programs import Failure, Programs
from .work import CannotDraw, SeedFolder


class Result(StrEnum):
    PASSED = "passed"
    FALSE_ALARM = "false_alarm"
    # It fails, and passes once the scene is drawn without what sets off a known bug.
    DRIVER_BUG = "driver_bug"
    CAUGHT = "caught"
    MISSED = "missed"
    INVISIBLE = "invisible"
    # The correct capture did not pass, so a failure of the changed one would prove nothing.
    UNJUDGED = "unjudged"
    SKIPPED = "skipped"
    ERROR = "error"
    CAPTURED = "captured"


@dataclass(frozen=True)
class Plan:
    tools: Programs
    work: Path
    drivers: list[str]
    profiles: list[str]
    regressions: list[str]
    recapture: bool
    validates: bool


@dataclass(frozen=True)
class Row:
    """One capture under one profile."""

    seed: int
    family: str
    folder: str
    features: list[str]
    driver: str
    profile: str
    regression: str | None = None
    result: Result = Result.ERROR
    message: str = ""
    pixels: int | None = None
    outside_pixels: int | None = None
    loose_pixels: int | None = None
    worst: object = None
    commands: list[str] = field(default_factory=list)


def _known_bugs(plan: Plan, folder: SeedFolder, row: Row, mediump: bool) -> list[str]:
    """Those that may be why a correct capture fails, if it passes without them."""
    bugs = driver_bugs.met_by(driver_bugs.Subject(folder.scene, folder.features), row.driver)
    if not bugs:
        return []
    changes = [change for each in bugs.values() for change in each]
    try:
        image, _ = folder.capture_with(row.driver, mediump, "-".join(["without", *bugs]), changes)
    except CannotDraw:
        return []
    passes = plan.tools.validate(folder.scene, image, row.profile, changes)["passed"]
    return list(bugs) if passes else []


def _judge(plan: Plan, folder: SeedFolder, row: Row) -> Row:
    # No other profile allows built-in materials in half precision.
    mediump = row.profile == "mobile" and row.family == "built_in"
    try:
        if row.regression and not folder.is_visible(row.regression):
            return replace(row, result=Result.INVISIBLE)
        image, drawing = folder.capture(row.driver, mediump, row.regression)
        if row.regression and folder.is_unchanged(row.driver, mediump, row.regression):
            return replace(row, result=Result.INVISIBLE)
        if not plan.validates:
            return replace(row, result=Result.CAPTURED)
        verdict = plan.tools.validate(folder.scene, image, row.profile)
        is_alarm = not verdict["passed"] and not row.regression
        bugs = _known_bugs(plan, folder, row, mediump) if is_alarm else []
    except CannotDraw as reason:
        return replace(row, result=Result.SKIPPED, message=str(reason))
    except Failure as failure:
        return replace(row, result=Result.ERROR, message=str(failure), commands=[failure.command])
    if row.regression:
        result = Result.MISSED if verdict["passed"] else Result.CAUGHT
    elif bugs:
        result = Result.DRIVER_BUG
    else:
        result = Result.PASSED if verdict["passed"] else Result.FALSE_ALARM
    validating = plan.tools.validate_command(folder.scene, image, row.profile)
    return replace(row, result=result, message=" or ".join(bugs), pixels=verdict["pixels"],
                   outside_pixels=verdict["outside_pixels"], worst=verdict.get("worst"),
                   loose_pixels=verdict.get("loose_pixels"),
                   commands=[shlex.join(drawing), shlex.join(validating)])


def measure(plan: Plan, seed: int) -> list[Row]:
    folder = SeedFolder(plan.work, seed, plan.tools)
    if plan.recapture:
        folder.forget_captures()
    rows = []
    for driver in plan.drivers:
        for profile in plan.profiles:
            blank = Row(seed, folder.family, str(folder.path), folder.features, driver, profile)
            correct = _judge(plan, folder, blank)
            rows.append(correct)
            for name in plan.regressions:
                if name not in folder.regressions or correct.result == Result.SKIPPED:
                    continue
                row = replace(blank, regression=name, result=Result.UNJUDGED)
                can_judge = correct.result in (Result.PASSED, Result.CAPTURED)
                rows.append(_judge(plan, folder, row) if can_judge else row)
    return rows
