"""Sums up the rows, as text or as JSON."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from .measure import Result, Row
from .work import VISIBLE_CODES, VISIBLE_PIXELS

Summary = dict[str, Any]

_VISIBLE = (f"A regression is visible if at least {VISIBLE_PIXELS} pixels of graycard's exact "
            f"rendering change by {VISIBLE_CODES} codes or more, and the driver's capture changes.")


def _percent(part: int, whole: int) -> float | None:
    return round(100 * part / whole, 1) if whole else None


def _groups(rows: Sequence[Row], keys: Sequence[str]) -> list[tuple[Summary, list[Row]]]:
    """For each profile, the rows by each of the keys in turn, and then all of them."""
    groups = []
    for profile in dict.fromkeys(row.profile for row in rows):
        mine = [row for row in rows if row.profile == profile]
        for key in keys:
            for value in sorted({getattr(row, key) for row in mine}):
                groups.append(({"profile": profile, "of": value},
                               [row for row in mine if getattr(row, key) == value]))
        groups.append(({"profile": profile, "of": "all"}, mine))
    return groups


def _false_alarms(rows: Sequence[Row]) -> list[Summary]:
    table = []
    for label, group in _groups([row for row in rows if not row.regression], ["driver", "family"]):
        count = Counter(row.result for row in group)
        judged = count[Result.PASSED] + count[Result.DRIVER_BUG] + count[Result.FALSE_ALARM]
        told = [row for row in group if row.loose_pixels is not None]
        table.append(label | {
            "captures": judged, "driver_bugs": count[Result.DRIVER_BUG],
            "false_alarms": count[Result.FALSE_ALARM],
            "percent": _percent(count[Result.FALSE_ALARM], judged),
            "loose_percent": _percent(sum(row.loose_pixels or 0 for row in told),
                                      sum(row.pixels or 0 for row in told)),
            "skipped": count[Result.SKIPPED], "errors": count[Result.ERROR]})
    return table


def _catches(rows: Sequence[Row]) -> list[Summary]:
    table = []
    for label, group in _groups([row for row in rows if row.regression],
                                ["regression", "driver", "family"]):
        count = Counter(row.result for row in group)
        visible = count[Result.CAUGHT] + count[Result.MISSED]
        table.append(label | {
            "visible": visible, "caught": count[Result.CAUGHT],
            "percent": _percent(count[Result.CAUGHT], visible),
            "invisible": count[Result.INVISIBLE], "unjudged": count[Result.UNJUDGED],
            "skipped": count[Result.SKIPPED], "errors": count[Result.ERROR]})
    return table


def as_json(rows: Sequence[Row]) -> Summary:
    return {"visible": {"pixels": VISIBLE_PIXELS, "codes": VISIBLE_CODES},
            "false_alarms": _false_alarms(rows), "catches": _catches(rows),
            "rows": [asdict(row) for row in rows]}


def _table(summaries: list[Summary]) -> list[str]:
    cells = [[key.replace("_", " ") for key in summaries[0]]]
    cells += [["-" if value is None else str(value) for value in each.values()]
              for each in summaries]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return ["  ".join(cell.ljust(width) if i < 2 else cell.rjust(width)
                      for i, (cell, width) in enumerate(zip(line, widths))) for line in cells]


def _listing(row: Row) -> list[str]:
    what = " ".join(filter(None, [row.driver, row.profile, row.regression]))
    detail = row.message or f"{row.outside_pixels} of {row.pixels} pixels outside"
    if row.loose_pixels is not None:
        detail += f", {row.loose_pixels} loose"
    return [f"{row.result.replace('_', ' ').upper()} {row.folder} {what}: {detail}",
            f"  {row.family}: {' '.join(row.features)}",
            *(f"  {command}" for command in row.commands), ""]


def as_text(rows: Sequence[Row]) -> str:
    listed = (Result.FALSE_ALARM, Result.DRIVER_BUG, Result.MISSED, Result.ERROR)
    lines = [line for row in rows if row.result in listed for line in _listing(row)]
    skips = Counter(f"{row.driver} {row.message}" for row in rows if row.result == Result.SKIPPED)
    lines += [f"Skipped {count}: {reason}" for reason, count in skips.items()]
    if captured := sum(row.result == Result.CAPTURED for row in rows):
        return "\n".join([*lines, f"{captured} captures are ready; none was validated."])
    lines += ["", "Correct captures", *_table(_false_alarms(rows))]
    if catches := _catches(rows):
        lines += ["", "Small regressions", *_table(catches), _VISIBLE,
                  "It is unjudged if the same driver's correct capture did not pass."]
    return "\n".join(lines).lstrip("\n")
