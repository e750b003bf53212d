"""Uses the pages of `dcm report` in a browser, as a person would. DCM names the command."""

import csv
import math
import os
import subprocess
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path

from browser import Browser

TITLES = "[...document.querySelectorAll('.plot h3')].map((title) => title.textContent)"
RANGES = "player.plots.map(({chart}) => chart.xAxisRange())"
MODEL = "byId('model').toDataURL()"
ROLL_PLOT = ".plot:nth-child(2) .chart"


def dcm(*arguments: str | Path, log: str | None = None) -> str:
    command = [os.environ["DCM"], *map(str, arguments)]
    return subprocess.run(command, input=log, capture_output=True, text=True, check=True).stdout


def changed(log: str, change: Callable[[int, str, str], str]) -> str:
    """With each cell as `change(row, column, cell)` gives it."""
    header, *rows = log.splitlines()
    names = header.split(",")
    cells = ([change(i, *pair) for pair in zip(names, row.split(","), strict=True)] for i, row in enumerate(rows))
    return "\n".join([header, *map(",".join, cells), ""])


class PageTest(unittest.TestCase):
    folder: Path
    browser: Browser
    flight: str

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.browser = Browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)
        cls.flight = dcm("simulate", "flight", "--rate", "100")

    def tearDown(self) -> None:
        problems, self.browser.problems = self.browser.problems, []
        self.assertEqual(problems, [])

    def show(self, log: str, *options: str, name: str = "log.csv") -> None:
        (self.folder / name).write_text(log, encoding="utf-8")
        dcm("report", self.folder / name, "--output", self.folder / "page.html", *options)
        self.browser.open(self.folder / "page.html")

    def text(self, selector: str) -> str:
        return self.browser.text(selector)

    def figures(self, selector: str) -> list[float]:
        texts = self.browser.evaluate(f"[...document.querySelectorAll({selector!r})].map((node) => node.textContent)")
        return [float(text.replace("−", "-").replace("–", "nan").rstrip("°")) for text in texts]

    def go_to(self, time: float) -> None:
        self.browser.evaluate(
            f"new Promise((done) => {{ addEventListener('hashchange', done); location.hash = 't={time}'; }}).then(() => 0)"
        )

    def test_a_flight_has_every_plot_and_each_is_drawn(self) -> None:
        self.show(self.flight, "--vehicle", "plane")
        self.assertEqual(
            [title.split(" (")[0] for title in self.browser.evaluate(TITLES)][:9],
            ["Status", "Roll", "Pitch", "Yaw", "Tilt error", "Heading error", "Acceleration", "Gyro bias", "Wind"],
        )
        coloured = self.browser.evaluate(
            """[...document.querySelectorAll('.chart canvas:first-child')].map((canvas) =>
                 new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer)
                   .filter((pixel) => Math.abs((pixel & 255) - (pixel >> 16 & 255)) > 60).length)"""
        )
        self.assertGreater(min(coloured[1:9]), 500)
        self.assertIn("RMS tilt error", self.text("#errors"))
        self.assertRegex(self.text("#error-span"), r"from \d+\.\d s to 135\.0 s")
        self.assertEqual([math.isnan(wind) for wind in self.figures(".plot:nth-child(9) output")], [True, True])

    def test_a_click_shows_the_attitude_that_replay_gives(self) -> None:
        self.show(self.flight, "--vehicle", "plane")
        before = self.browser.evaluate(MODEL)
        self.browser.click(ROLL_PLOT, at=0.2)
        time = float(self.text("#clock").split()[0])
        self.assertTrue(15 < time < 30, time)
        self.assertTrue(self.browser.evaluate(MODEL) != before)
        rows = list(csv.DictReader(dcm("replay", "-", "--vehicle", "plane", log=self.flight).splitlines()))
        for place, angle in enumerate(["roll", "pitch", "yaw"], start=1):
            shown = self.text(f"#angles div:nth-child({place}) dd span").replace("−", "-").rstrip("°")
            self.assertAlmostEqual(float(shown), float(rows[round(time * 100)][angle]), delta=0.5)

    def test_the_plots_zoom_together_and_the_model_plays_and_turns(self) -> None:
        self.show(self.flight)
        whole = self.browser.evaluate(RANGES)
        self.browser.drag(ROLL_PLOT, 0.4, 0.6)
        zoomed = self.browser.evaluate(RANGES)
        self.assertEqual(zoomed, [zoomed[0]] * len(whole))
        self.assertTrue(40 < zoomed[0][0] < zoomed[0][1] < 90, zoomed[0])
        self.browser.click("#unzoom")
        self.assertEqual(self.browser.evaluate(RANGES), whole)

        before = self.browser.evaluate(MODEL)
        self.browser.drag("#model", 0.3, 0.7)
        self.assertTrue(self.browser.evaluate(MODEL) != before)

        self.browser.click("#play")
        self.browser.wait_for_frames(4)
        self.assertEqual(self.text("#play"), "Pause")
        self.browser.click("#play")
        self.assertEqual(self.text("#play"), "Play")
        self.assertGreater(self.browser.evaluate("player.time"), 0)

    def test_the_figures_of_the_plots_are_the_models_with_a_slow_reference_too(self) -> None:
        whole = dcm("simulate", "tumble", "--rate", "400", "--duration", "200")
        self.show(changed(whole, lambda i, name, cell: "" if name.startswith("ref_") and i % 40 else cell))
        rows = list(csv.DictReader(dcm("replay", self.folder / "log.csv").splitlines()))
        for row in rows[8011::4999]:
            self.go_to(float(row["time"]))
            model = self.figures("#angles dd span")
            plots = self.figures(".plot output")
            self.assertEqual(plots[1:6:2], model)
            self.assertFalse(any(map(math.isnan, plots[:10])), plots)
            self.assertAlmostEqual(model[1], float(row["pitch"]), delta=0.5)
            self.assertAlmostEqual(plots[2], model[1], delta=plots[6] + 1)
            drawn = "player.plots[2].linesInView.at(-1).series.at(player.time)"
            self.browser.press(*"++++++")
            self.assertAlmostEqual(self.browser.evaluate(drawn), model[1], delta=0.5)

    def test_a_heading_that_cannot_be_trusted_is_called_so(self) -> None:
        tumble = dcm("simulate", "tumble", "--rate", "100")
        iron = changed(tumble, lambda _, name, cell: str(float(cell) + 300) if name == "mag_x" and cell else cell)
        blind = changed(iron, lambda _, name, cell: "" if name.startswith("ref_") else cell)
        self.show(blind, "--filter", "light")
        self.go_to(30)
        self.assertIn("The heading cannot be trusted", self.text("#caution"))
        self.assertNotIn("No flag", self.text("#raised"))
        self.show(self.flight, "--vehicle", "plane")
        self.go_to(100)
        self.assertEqual(self.text("#caution"), "")

    def test_an_impact_is_pointed_to_and_saturation_is_not_denied(self) -> None:
        self.show(changed(self.flight, lambda i, name, cell: "-170" if (i, name) == (6000, "acc_x") else cell))
        self.assertNotIn("saturation", self.text("#confirmed"))
        self.assertIn("Accelerometer saturated", self.text("#moments"))
        self.assertRegex(self.text("#moments a"), r"Hardest knock, 17\.\d g: 60\.00 s")
        self.browser.click("#moments a")
        self.assertEqual(self.browser.evaluate("[player.time, player.range]"), [60, [55, 65]])

    def test_the_keys_step_finely_and_zoom_and_play_keeps_to_the_zoom(self) -> None:
        self.show(self.flight)
        self.go_to(50)
        self.browser.evaluate("byId('scrubber').focus()")
        self.browser.press("ArrowRight", "ArrowRight", "ArrowLeft")
        self.assertAlmostEqual(self.browser.evaluate("player.time"), 50.1)
        self.browser.press(*"+++++++++-")
        start, end = self.browser.evaluate("player.range")
        self.assertTrue(49.8 < start < 50.1 < end < 50.4, (start, end))
        self.browser.press(" ")
        self.browser.evaluate("(async () => { while (player.frameRequest) await new Promise(requestAnimationFrame); })()")
        self.assertEqual(self.browser.evaluate("player.time"), end)
        self.go_to(100)
        self.assertEqual(self.browser.evaluate("player.time"), 100)
        self.browser.press("0")
        self.assertEqual(self.browser.evaluate("player.range[0]"), 0)

    def test_a_finger_taps_scrolls_and_pinches(self) -> None:
        with self.browser.phone(390, 800):
            self.show(self.flight)
            self.assertEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 390)
            self.browser.touch(ROLL_PLOT, (0.55, 0.55))
            time = self.browser.evaluate("player.time")
            self.assertTrue(50 < time < 70, time)
            self.browser.touch(ROLL_PLOT, (0.45, 0.2), (0.65, 0.9))
            start, end = self.browser.evaluate("player.range")
            self.assertTrue(30 < start < time < end < 90, (start, end))
            before = self.browser.box(ROLL_PLOT)["y"]
            self.browser.touch(ROLL_PLOT, (0.3, 0.3), rise=200)
            after = self.browser.evaluate(f"document.querySelector({ROLL_PLOT!r}).getBoundingClientRect().y")
            self.assertLess(after, before - 100)
            self.assertEqual(self.browser.evaluate("player.time"), time)

    def test_a_phone_on_its_side_shows_the_controls_beside_the_plots(self) -> None:
        for width, height in ((844, 390), (667, 375)):
            with self.browser.phone(width, height):
                self.show(self.flight)
                self.browser.box(".plot:nth-child(4)")
                play = self.browser.evaluate("byId('play').getBoundingClientRect().toJSON()")
                self.assertTrue(0 < play["top"] < play["bottom"] < height, play)

    def test_learned_values_and_resets_are_those_that_replay_gives(self) -> None:
        lines = dcm("simulate", "tumble", "--rate", "100").splitlines(keepends=True)
        log = "".join(lines[:4000] + lines[4300:])
        self.show(log, "--filter", "full")
        self.assertEqual(
            self.browser.evaluate(TITLES)[-4:],
            ["Hard iron (µT)", "Gyro gain error (%)", "Latency (ms)", "Compass offset (°)"],
        )
        rows = list(csv.DictReader(dcm("replay", "-", "--filter", "full", log=log).splitlines()))
        shown = float(self.text("#learned td:nth-child(2)").replace("−", "-"))
        self.assertAlmostEqual(shown, float(rows[-1]["hard_iron_x"]), delta=0.01)
        resets = [f"{float(row['time']):.2f} s" for row in rows if row["reset_z"]]
        self.assertGreater(len(resets), 1)
        listed = "[...document.querySelectorAll('#reset-list td:first-child')].map((cell) => cell.textContent)"
        self.assertEqual(self.browser.evaluate(listed), resets)

    def test_a_fault_is_on_top_with_its_cure(self) -> None:
        self.show(dcm("simulate", "handheld", "--duration", "30"), "--gyro-unit", "deg/s")
        self.assertIn("fault", self.browser.evaluate("byId('check').className"))
        self.assertIn("--gyro-unit", self.text("#fix"))

    def test_text_from_the_log_stays_text(self) -> None:
        header, *rows = self.flight.splitlines()[:200]
        title = "</script><img src=x onerror=run=1>"
        name = "<img src=x onerror=run=1>{{data}}.csv"
        self.show("\n".join([f"{header},{title}", *(f"{row},<!--" for row in rows), ""]), name=name)
        self.assertEqual(self.text("#name"), name)
        self.assertIn(title, self.text("#notes"))
        self.assertEqual(self.browser.evaluate("[document.images.length, typeof run]"), [0, "undefined"])

    def test_odd_logs_give_pages_that_work(self) -> None:
        header = "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z\n"
        self.show(header + "0,0,0,0,0,0,-9.8\n", "--filter", "starlino")
        self.assertIn("1 row", self.text("#facts"))
        stamps = ["nan", "0", "0.01", "0.01", "1e30", "0.02", "5", "5.01"]
        self.show(header + "".join(f"{stamp},nan,0,0,0,0,-9.8\n" for stamp in stamps), "--vehicle", "car")
        self.browser.click("#scrubber")
        self.assertIn("Gyro sample rejected", self.text("#raised"))

    def test_an_hour_at_a_kilohertz_stays_light(self) -> None:
        page = self.folder / "hour.html"
        simulate = [os.environ["DCM"], "simulate", "handheld", "--duration", "3600", "--rate", "1000"]
        with subprocess.Popen(simulate, stdout=subprocess.PIPE) as source:
            command = [os.environ["DCM"], "report", "-", "--output", str(page)]
            subprocess.run(command, stdin=source.stdout, capture_output=True, check=True)
        print(f"the page has {page.stat().st_size} bytes", end=" ", flush=True)
        self.assertLess(page.stat().st_size, 2_500_000)
        self.browser.open(page)
        self.assertIn("3,600,000 rows", self.text("#facts"))


if __name__ == "__main__":
    unittest.main(verbosity=2)
