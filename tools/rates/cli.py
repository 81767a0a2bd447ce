"""The command line of tools/error-rates."""

import argparse
import functools
import json
import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from . import report
from .generator import FAMILIES, family_of
from .generator.case import REGRESSIONS
from .measure import Plan, Result, Row, measure
from .programs import Programs

DRIVERS = ("llvmpipe", "softpipe", "swiftshader")
_BUILD = Path(os.path.relpath(Path(__file__).parents[2] / "build"))


def _seeds(text: str) -> list[int]:
    seeds: list[int] = []
    for part in text.split(","):
        ends = part.split("-")
        if len(ends) > 2 or not all(map(str.isdecimal, ends)) or int(ends[0]) > int(ends[-1]):
            raise argparse.ArgumentTypeError(f'"{part}" is no seed or range; write as in 0-99,250')
        seeds += range(int(ends[0]), int(ends[-1]) + 1)
    return list(dict.fromkeys(seeds))


def _names(known: Sequence[str] = ()) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        names = list(dict.fromkeys(text.split(",")))
        for name in names:
            if known and name not in known:
                raise argparse.ArgumentTypeError(f'unknown "{name}"; use {", ".join(known)}')
        return names
    return parse


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tools/error-rates",
        description="Draws generated scenes on real drivers, and counts the correct captures that "
        "graycard validate fails and the small regressions that it catches.",
        epilog="Exits 1 if there is a false alarm, and 2 if a program refused or crashed.")
    add = parser.add_argument
    add("--seeds", type=_seeds, default="0-19", help="such as 0-99,250 (default: 0-19)")
    for flag, known in (("drivers", DRIVERS), ("families", FAMILIES), ("regressions", REGRESSIONS)):
        add(f"--{flag}", type=_names(known), default=list(known), metavar="NAMES",
            help=f"some of {','.join(known)} (default: all)")
    add("--profiles", type=_names(), default="portable", metavar="NAMES",
        help="names or files, with commas between (default: portable)")
    add("--rates", choices=["false-alarms", "both"], default="both",
        help="false-alarms leaves out the regressions (default: both)")
    add("--work", type=Path, default=_BUILD / "error-rates", metavar="DIR",
        help="where scenes and captures are kept (default: %(default)s)")
    add("--recapture", action="store_true", help="draw again, as after a change of twin or driver")
    add("--capture-only", action="store_true", help="fill the work folder, and validate nothing")
    add("--graycard", type=Path, default=_BUILD / "graycard", metavar="FILE")
    add("--twin", type=Path, default=_BUILD / "graycard-twin", metavar="FILE")
    add("--validate-flag", action="append", default=[], metavar="FLAG",
        help="a word to add to each validation, as in --validate-flag=--ignore-alpha; repeatable")
    add("--jobs", type=int, default=os.cpu_count() or 1, metavar="N",
        help="seeds at a time (default: every core)")
    add("--json", action="store_true", help="print one JSON object, with every row")
    return parser


def _measure_all(plan: Plan, seeds: list[int], jobs: int) -> list[Row]:
    rows: list[Row] = []
    with ProcessPoolExecutor(jobs) as pool:
        for done, more in enumerate(pool.map(functools.partial(measure, plan), seeds), 1):
            rows += more
            if sys.stderr.isatty():
                print(f"\r{done} of {len(seeds)} seeds", end="\n" * (done == len(seeds)),
                      file=sys.stderr)
    return rows


def main() -> int:
    parser = _parser()
    options = parser.parse_args()
    seeds = [seed for seed in options.seeds if family_of(seed) in options.families]
    if not seeds:
        parser.error("none of these seeds is of those families")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    for program in (options.graycard, options.twin):
        if not program.is_file():
            parser.error(f"{program} does not exist; tools/test builds it")
    tools = Programs(options.graycard.absolute(), options.twin.absolute(),
                     tuple(options.validate_flag))
    plan = Plan(tools, options.work, options.drivers, options.profiles,
                options.regressions if options.rates == "both" else [],
                options.recapture, not options.capture_only)
    try:
        rows = _measure_all(plan, seeds, options.jobs)
    except OSError as error:
        parser.exit(2, f"{error}\n")
    print(json.dumps(report.as_json(rows)) if options.json else report.as_text(rows))
    results = {row.result for row in rows}
    return 2 if Result.ERROR in results else int(Result.FALSE_ALARM in results)
