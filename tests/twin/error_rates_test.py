"""tools/error-rates and its generator. tests/twin/CMakeLists.txt gives it the programs."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from pathlib import Path
from typing import Any

from rates import driver_bugs, generator, programs
from rates.generator import bc1, jpeg, pictures, png
from rates.generator.dice import Dice
from rates.work import SeedFolder

TOOLS = programs.Programs(Path(os.environ["GRAYCARD_PROGRAM"]),
                          Path(os.environ["GRAYCARD_TWIN_PROGRAM"]))
ROOT = Path(__file__).parents[2]
SCRIPT = ROOT / "tools/error-rates"

# Built-in materials with MSAA, whose llvmpipe capture passes.
MSAA_SEED = "4"


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class Generator(InFolder):
    def test_a_seed_gives_the_same_case_again(self) -> None:
        for seed in (0, 1, 3):
            self.assertEqual(generator.generate(seed), generator.generate(seed))
            self.assertNotEqual(generator.generate(seed).files, generator.generate(seed + 20).files)

    def test_families_have_their_shares(self) -> None:
        self.assertEqual(Counter(map(generator.family_of, range(7, 107))),
                         {"built_in": 50, "shaders": 35, "recordings": 15})

    def test_each_family_renders_and_shows_its_regressions(self) -> None:
        for seed in (0, 1, 17):
            folder = SeedFolder(self.folder, seed, TOOLS)
            visible = set(filter(folder.is_visible, folder.regressions))
            self.assertGreaterEqual(visible, {"color", "move"}, seed)

    def test_graycard_reads_back_each_kind_of_file(self) -> None:
        picture = pictures.photograph(Dice(1), 44, 36)
        expected = [code for texel in picture.texels for code in (*texel, 255)]
        for name, data, limit in (("a.png", png.encode(picture), 0),
                                  ("a.jpg", jpeg.encode(picture, 1, 1), 3),
                                  ("b.jpg", jpeg.encode(picture, 3, 2), 6),
                                  ("a.dds", bc1.dds(picture), 6)):
            (self.folder / name).write_bytes(data)
            raw = self.folder / "texels.raw"
            programs.run([str(TOOLS.graycard), "convert", str(self.folder / name), str(raw)])
            errors = [abs(a - b) for a, b in zip(expected, raw.read_bytes(), strict=True)]
            self.assertLessEqual(sum(errors) / len(errors), limit, name)


class DriverBugs(InFolder):
    def test_each_fails_on_its_drivers_alone(self) -> None:
        capture = self.folder / "capture.png"
        for bug in driver_bugs.BUGS:
            scene = ROOT / f"scenes/driver_bugs/{bug.name}.json"
            sound = "swiftshader" if "llvmpipe" in bug.drivers else "llvmpipe"
            for driver in (*bug.drivers, sound):
                command = TOOLS.capture_command(scene, capture, ["--driver", driver])
                try:
                    drawn = programs.run(command)
                except programs.Failure as failure:
                    if "; install " not in str(failure):
                        raise
                    continue
                if "Mesa 22.3." not in drawn.stdout + drawn.stderr:
                    self.skipTest("another Mesa has other bugs")
                self.assertEqual(TOOLS.validate(scene, capture, "portable")["passed"],
                                 driver not in bug.drivers, (bug.name, driver))


@unittest.skipUnless(shutil.which("convert"), "ImageMagick is not installed")
class Tool(InFolder):
    def measure(self, *flags: str) -> tuple[int, list[dict[str, Any]]]:
        done = subprocess.run(
            [sys.executable, SCRIPT, "--graycard", TOOLS.graycard, "--twin", TOOLS.twin, "--json",
             "--work", self.folder, "--seeds", MSAA_SEED, "--jobs", "1", *flags],
            capture_output=True, text=True)
        rows = json.loads(done.stdout)["rows"]
        if "; install " in rows[0]["message"]:
            self.skipTest(rows[0]["message"])
        return done.returncode, rows

    def test_judges_the_captures_that_it_kept(self) -> None:
        flags = ("--drivers", "llvmpipe", "--regressions", "move")
        status, rows = self.measure(*flags)
        self.assertEqual((status, [row["result"] for row in rows]), (0, ["passed", "caught"]))

        captures = Path(rows[0]["folder"]) / "captures"
        shutil.copy(captures / "llvmpipe.png", captures / "llvmpipe-move.png")
        status, rows = self.measure(*flags)
        self.assertEqual((status, [row["result"] for row in rows]), (0, ["passed", "invisible"]))

        scene = Path(rows[0]["folder"]) / "scene.json"
        programs.run([str(TOOLS.graycard), "render", str(scene), "-o",
                      str(captures / "llvmpipe-move.png")])
        status, rows = self.measure(*flags)
        self.assertEqual((status, [row["result"] for row in rows]), (0, ["passed", "missed"]))

        self.measure(*flags, "--recapture", "--capture-only")
        shutil.copy(captures / "llvmpipe-move.png", captures / "llvmpipe.png")
        status, rows = self.measure(*flags)
        self.assertEqual((status, [row["result"] for row in rows]),
                         (1, ["false_alarm", "unjudged"]))

    def test_a_failure_is_the_drivers_only_if_it_goes_with_the_bug(self) -> None:
        # It has points, which softpipe moves.
        flags = ("--seeds", "1000", "--drivers", "softpipe", "--rates", "false-alarms")
        status, (row,) = self.measure(*flags)
        if row["result"] == "passed":
            self.skipTest("another Mesa has other bugs")
        self.assertEqual((status, row["result"]), (0, "driver_bug"))
        self.assertIn("point_offset", row["message"])

        captures = Path(row["folder"]) / "captures"
        shutil.copy(captures / "softpipe.png", next(captures.glob("softpipe-without-*.png")))
        status, (row,) = self.measure(*flags)
        self.assertEqual((status, row["result"]), (1, "false_alarm"))

    def test_errors_that_meet_in_rare_ways_pass(self) -> None:
        # Slivers' shadows, lines over a clipped floor, normal maps, and a highlight's pole.
        for driver, seeds in (("swiftshader", "1020,1022,1036,1073"), ("llvmpipe", "1031,1079")):
            _, rows = self.measure("--seeds", seeds, "--drivers", driver, "--rates", "false-alarms")
            self.assertEqual({row["result"] for row in rows}, {"passed"}, rows)

    def test_what_a_driver_cannot_draw_is_skipped(self) -> None:
        status, rows = self.measure("--drivers", "softpipe")
        self.assertEqual((status, [row["result"] for row in rows]), (0, ["skipped"]))

    def test_a_refusal_is_an_error(self) -> None:
        status, rows = self.measure("--drivers", "llvmpipe", "--rates", "false-alarms",
                                    "--profiles", "no-such-profile")
        self.assertEqual((status, [row["result"] for row in rows]), (2, ["error"]))


if __name__ == "__main__":
    unittest.main()
