"""Uses the live page in a browser, on a substituted port. LIVE names the page, and DCM the command.

MINUTES sets how long the board runs at 1 kHz.
"""

import csv
import json
import math
import os
import random
import struct
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from board import LEVEL, Board, degrees_between, rotation
from browser import Browser

HERE = Path(__file__).resolve().parent
SESSION = "(await started).session"
SI = {"gyro_unit": math.degrees(1), "force_unit": 1}


class LiveTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.browser = Browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)
        cls.browser.call("Emulation.setDeviceMetricsOverride", width=900, height=600, deviceScaleFactor=1, mobile=False)
        cls.browser.call("Page.addScriptToEvaluateOnNewDocument", source=(HERE / "port.js").read_text())
        cls.browser.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=folder.name)

    def setUp(self):
        self.browser.open(Path(os.environ["LIVE"]).resolve())
        self.ask("void await started")

    def tearDown(self):
        self.ask(f"{SESSION}.recorder = null")  # or the page asks before it is left
        problems, self.browser.problems = self.browser.problems, []
        self.assertEqual(problems, [])

    def ask(self, expression):
        return self.browser.evaluate(f"(async () => {expression})()")

    def text(self, selector):
        self.browser.wait_for_frames()
        return self.browser.text(selector)

    def click(self, selector):
        self.browser.wait_for_frames()
        self.browser.click(selector)

    def send(self, text, seconds):
        self.ask(f"fakePort.play({json.dumps(text)}, {seconds})")

    def play(self, board):
        self.send(*board.take())

    def download(self, button, name):
        file = self.folder / name
        file.unlink(missing_ok=True)
        self.click(button)
        deadline = time.monotonic() + 60
        while not (file.exists() and file.stat().st_size) and time.monotonic() < deadline:
            self.browser.wait_for_frames()
        return file

    def done_steps(self):
        self.browser.wait_for_frames()
        return self.ask("[...document.querySelectorAll('li.done')].map(({id}) => id)")

    def attitude(self):
        return self.ask(f"{SESSION}.engine.estimate().attitude")

    def connect(self, board):
        """Joins in the middle of a line."""
        self.click("#connect")
        text, seconds = board.hold(3).take()
        self.send(text[17:], seconds)

    def lay_still(self, board):
        self.connect(board)
        self.click("#start-rest")
        self.play(board.hold(6))

    def tip_and_turn(self, board, topple=90):
        board.turn((0, 90, 0)).hold(2, tremor=2).turn((0, 0, topple)).hold(2, tremor=2)
        self.play(board.turn((-topple, 0, 0)).hold(2).turn((0, 0, 90)).hold(2))

    def set_up(self, board):
        self.lay_still(board)
        self.tip_and_turn(board)
        self.assertEqual(self.done_steps(), ["rest", "axes"], self.text("#missing"))
        for _ in range(8):
            if self.ask(f"{SESSION}.setup.active !== null"):
                self.play(board.tumble(15))

    def rest_on_six_sides(self, board):
        self.click("#start-sides")
        for turn in ((0, 0, 0), (0, 88, 0), (0, -93, 0), (85, 0, 0), (-90, 0, 0)):
            self.play(board.lay(rotation(turn)).hold(3))
        self.assertIn("Still to face up: underside.", self.text("#missing"))
        self.play(board.lay(rotation((180, 0, 0))).hold(3))

    def assert_follows(self, board):
        for turn in ((0, 0, 0), (40, -30, 100), (-100, 20, -60)):
            self.play(board.lay(rotation(turn)).hold(6))
            self.assertLess(degrees_between(self.attitude(), board.attitude), 1)

    def test_the_steps_end_within_a_degree_and_the_code_and_the_file_give_the_same(self):
        board = Board()
        self.set_up(board)
        self.rest_on_six_sides(board)
        self.assertEqual(self.done_steps(), ["rest", "axes", "iron", "sides"])
        self.assertIn("Gyro: −y, −x, −z, right-handed, in deg/s", self.text("#found-axes"))
        self.assert_follows(board)

        # A new connection starts a new filter, as the program and the command do.
        self.click("#connect")
        self.click("#connect")
        self.click("#record")
        lines, seconds = board.hold(5).tumble(10).lay(rotation((20, 30, 140))).hold(8).take()
        self.send(lines, seconds)
        shown = self.attitude()
        self.assertLess(degrees_between(shown, board.attitude), 1)
        self.assertEqual(self.ask("document.querySelectorAll('.doubtful').length"), 0)

        log, calibration = self.download("#record", "log.csv"), self.download("#save", "device.cal")
        (self.folder / "page_code.hpp").write_text(self.text("#code"))
        program = self.folder / "pasted"
        flags = ["-std=c++11", "-Wall", "-Wextra", "-Werror", f"-I{HERE.parents[2] / 'include'}", f"-I{self.folder}"]
        subprocess.run(["g++", *flags, HERE / "pasted.cpp", "-o", program], check=True)
        *compiled, uncertainty = map(float, subprocess.check_output([program], input=log.read_text(), text=True).split())
        self.assertLess(degrees_between(compiled, shown), 0.1)
        self.assertLess(math.degrees(uncertainty), 10)

        self.assertLess(degrees_between(replayed(log, calibration), shown), 0.3)
        log.write_text("time_us,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z\r\n" + lines)
        self.assertLess(degrees_between(replayed(log, calibration), board.attitude), 1)

    def test_a_motioncal_board_with_left_handed_axes_gets_its_packet(self):
        board = Board(imu_axes="x,y,-z", compass_axes="-x,y,-z", lines="Uni", **SI)
        self.set_up(board)
        self.rest_on_six_sides(board)
        self.assertIn("Gyro: x, y, −z, left-handed, in rad/s", self.text("#found-axes"))
        self.assert_follows(board)
        self.click("#send")
        packet = bytes(self.ask("fakePort.written"))
        crc = 0xFFFF
        for bit in (byte >> i & 1 for byte in packet for i in range(8)):
            crc = crc >> 1 ^ (0xA001 if (crc ^ bit) & 1 else 0)
        self.assertEqual((len(packet), packet[:2], crc), (68, bytes([117, 84]), 0))
        numbers = struct.unpack("<16f", packet[2:66])
        expected = [*board.force_offset, *map(math.radians, board.gyro_bias), *board.hard_iron]
        for number, truth, limit in zip(numbers, expected, [0.02] * 3 + [0.001] * 3 + [0.3] * 3, strict=False):
            self.assertAlmostEqual(number, truth, delta=limit)
        strength, xx, yy, zz, xy, xz, yz = numbers[9:]
        for i, row in enumerate(((xx, xy, xz), (xy, yy, yz), (xz, yz, zz))):
            for k, column in enumerate(board.soft_iron):
                undone = sum(a * b for a, b in zip(row, column, strict=True)) * math.hypot(*board.earth_field)
                self.assertAlmostEqual(undone / strength, i == k, delta=0.01)
        self.assertIn("not confirmed", self.text("#take-away-note"))
        self.send("Cal1:" + ",".join(f"{number:.3f}" for number in numbers[:10]) + "\r\n", 0.01)
        self.assertIn("has confirmed", self.text("#take-away-note"))

    def test_raw_lines_from_a_gyro_that_reads_low_south_of_the_equator(self):
        board = Board(lines="Raw", earth_field=(24, 0, -50), gyro_unit=1.147 * math.degrees(1), force_unit=1, rate=50)
        self.set_up(board)
        self.assertIn("as measured", self.text("#found-axes"))
        self.assertNotIn("setHardIron", self.text("#code"))
        self.click("#south")
        self.assertIn("south of the equator", self.text("#found-iron"))
        self.assertIn("setHardIron", self.text("#code"))
        self.rest_on_six_sides(board)
        self.assert_follows(board)

    def test_a_left_handed_magnetometer_is_asked_about(self):
        board = Board(compass_axes="x,y,-z")
        self.set_up(board)
        self.click("#north")
        self.assertIn("Magnetometer: x, y, −z, left-handed", self.text("#found-iron"))

    def test_a_topple_to_the_wrong_side_is_found_out_on_six_axes_in_counts(self):
        board = Board(compass_axes=None, gyro_unit=1 / 16.384, force_unit=9.80665 / 4096)
        self.lay_still(board)
        self.tip_and_turn(board, topple=-90)
        self.assertIn("went to the left", self.text("#missing"))
        self.assertEqual(self.done_steps(), ["rest"])
        self.play(board.hold(1))
        self.tip_and_turn(board)
        self.assertRegex(self.text("#found-axes"), r"in 0.06103\d+ deg/s.\n.*in 0.000244\d+ g.\nThere is no magnetometer")
        self.assertIn("drifts", self.text("#caution"))

    def test_a_poor_fit_is_not_offered(self):
        board = Board()
        self.connect(board)
        self.click("#start-rest")
        self.play(board.move(6, lambda _: (0, 0, 15), shake=0))
        self.assertEqual(self.done_steps(), [])
        self.play(board.hold(6))
        self.tip_and_turn(board)
        self.play(board.turn((0, 0, 720), 10).turn((15, 0, 0)).turn((0, 0, 720), 10))
        self.assertRegex(self.text("#missing"), r"\d+ % is covered. Most is missing with its top toward")
        for field in ((20, 0, 44), (26, 5, 52), (14, -5, 37)) * 4:
            board.earth_field = field
            self.play(board.tumble(5))
        self.assertEqual(self.done_steps(), ["rest", "axes"])
        self.assertIn("steel", self.text("#missing"))
        self.assertIn("NOT calibrated", self.text("#code"))
        self.assertNotIn("magnetometer_offset", self.download("#save", "device.cal").read_text())

    def test_trouble_on_the_line_gets_a_plain_message_and_loses_no_step(self):
        board = Board()
        self.lay_still(board)
        self.tip_and_turn(board)
        self.ask("fakePort.fail('NetworkError')")
        self.assertIn("unplugged", self.text("#message"))
        self.ask("fakePort.isBusy = true")
        self.click("#connect")
        self.assertIn("Serial Monitor", self.text("#message"))
        self.ask("fakePort.isBusy = false")
        self.click("#connect")
        self.send("", 3)
        self.assertIn("silent", self.text("#message"))
        chance = random.Random(2)
        self.ask("fakePort.fail('FramingError')")
        self.send(chance.randbytes(9000).decode("latin-1"), 3)
        self.assertIn("baud rate", self.text("#message"))
        self.ask("(byId('baud').value = 9600, byId('baud').dispatchEvent(new Event('change')), (await started).queue)")
        self.assertEqual(self.ask("fakePort.baudRate"), 9600)
        markup = "<img src=x onerror=run=1></pre>"
        self.send(f"\r\n{markup}\r\n{'x' * 100000}\r\n", 3)
        self.assertIn("no samples", self.text("#message"))
        self.assertIn(markup, self.text("#said"))
        self.assertEqual(self.ask("[document.images.length, typeof run]"), [0, "undefined"])

        self.ask("fakePort.fail('NetworkError')")
        self.assertIn("unplugged", self.text("#message"))
        self.ask("(fakePort.plugIn(), (await started).queue)")
        self.assertEqual(self.done_steps(), ["rest", "axes"])
        text, seconds = board.tumble(120).take()
        self.send("".join(chr(chance.randrange(256)) if chance.random() < 0.001 else letter for letter in text), seconds)
        self.assertIn("noise on the line", self.text("#message"))
        self.assertEqual(self.done_steps(), ["rest", "axes", "iron"], self.text("#missing"))
        self.rest_on_six_sides(board)
        self.assert_follows(board)
        self.assertIn("Connected: 100 samples a second", self.text("#message"))

    def test_without_web_serial_the_simulated_board_is_turned_and_set_up(self):
        self.browser.evaluate("location.search = '?no-serial'")
        while self.browser.evaluate("document.readyState !== 'complete' || 'serial' in navigator"):
            pass
        self.ask("void await started")
        self.assertIn("no Web Serial", self.text("#message"))
        self.click("#simulate")
        wait = "{ const page = await started; for (let i = 0; i < %d; ++i) fakePort.milliseconds += 1000, page.tick(); }"
        truth = "(await started).simulation.attitude"
        self.browser.wait_for_frames()
        self.browser.drag("#hand", 0.4, 0.7)
        self.ask(wait % 2)
        self.assertGreater(degrees_between(self.ask(truth), LEVEL), 20)
        self.click("#guided")
        self.ask(wait % 100)
        self.click("#start-sides")
        self.ask(wait % 45)
        self.assertEqual(self.done_steps(), ["rest", "axes", "iron", "sides"], self.text("#missing"))
        self.assertLess(degrees_between(self.attitude(), self.ask(truth)), 2)
        self.assertIsNone(self.ask("(await started).sessions.real.setup.findings.rest"))

    def test_a_phone_needs_no_sideways_scrolling(self):
        with self.browser.phone(360, 740):
            self.setUp()
            self.browser.touch("#simulate", (0.5, 0.5))
            self.browser.touch("#start-rest", (0.5, 0.5))
            self.assertIn("flat", self.text("#task"))
            self.assertEqual(self.ask("document.documentElement.scrollWidth"), 360)

    def test_a_thousand_lines_a_second_take_constant_memory(self):
        board = Board()
        self.lay_still(board)
        self.tip_and_turn(board)
        board.rate = 1000
        rows = [line.partition(",")[2] for line in board.turn((0, 0, 360), 4).take()[0].splitlines(keepends=True)]
        self.ask(f"void (globalThis.rows = {json.dumps(rows)}, globalThis.stamp = 0)")
        minute = """{ for (let i = 0; i < 15; ++i) {
            await fakePort.play(rows.map((row) => `${(stamp += 1000) % 2 ** 32},${row}`).join(""), 4); } }"""
        sizes = []
        minutes = int(os.environ.get("MINUTES", "6"))
        for _ in range(minutes):
            self.ask(minute)
            self.browser.call("HeapProfiler.collectGarbage")
            engine = self.ask(f"{SESSION}.engine.memory.buffer.byteLength")
            sizes.append(self.browser.call("Runtime.getHeapUsage")["usedSize"] + engine)
        print(f"from {sizes[1]:.0f} to {sizes[-1]:.0f} bytes", end=" ", flush=True)
        # The heap swings by about a megabyte. Keeping one number of each line would take more than this.
        self.assertLess(sizes[-1] - sizes[1], 1_800_000)
        self.assertGreater(self.ask(f"{SESSION}.samples"), minutes * 60_000)


def replayed(log, calibration):
    """The last attitude that the command gives."""
    command = [os.environ["DCM"], "replay", log, "--calibration", calibration, "--scalar", "float"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    last = list(csv.DictReader(result.stdout.splitlines()))[-1]
    return [float(last[f"q{part}"]) for part in "wxyz"]


if __name__ == "__main__":
    unittest.main(verbosity=2)
