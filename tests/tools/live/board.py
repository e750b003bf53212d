"""A simulated board in a hand, and the lines that it prints. It shares nothing with the page."""

import math
import random
from dataclasses import dataclass, field

GRAVITY = 9.80665
LEVEL = (1.0, 0.0, 0.0, 0.0)


def product(a, b):
    (p, q, r, s), (w, x, y, z) = a, b
    return (
        p * w - q * x - r * y - s * z,
        p * x + q * w + r * z - s * y,
        p * y - q * z + r * w + s * x,
        p * z + q * y - r * x + s * w,
    )


def inverse(q):
    return (q[0], -q[1], -q[2], -q[3])


def rotation(degrees):
    angle = math.hypot(*degrees)
    half = math.radians(angle) / 2
    return (math.cos(half), *(math.sin(half) * part / (angle or 1) for part in degrees))


def degrees_between(a, b):
    w, *rest = product(inverse(a), b)
    return math.degrees(2 * math.atan2(math.hypot(*rest), abs(w)))


def in_sensor(axes, body):
    """`axes` names the sensor's axes that point forward, right and down."""
    reading = [0.0] * 3
    for name, value in zip(axes.split(","), body, strict=True):
        reading["xyz".index(name[-1])] = -value if name[0] == "-" else value
    return reading


@dataclass
class Board:
    imu_axes: str = "-y,-x,-z"
    compass_axes: str | None = "y,-x,z"
    gyro_unit: float = 1  # deg/s
    force_unit: float = GRAVITY
    earth_field: tuple = (20, 0, 44)
    lines: str = "Logger"
    rate: int = 100
    seed: int = 1
    attitude: tuple = field(default_factory=lambda: rotation((0, 0, 35)))

    gyro_bias = (1.5, -0.8, 0.6)  # deg/s
    force_offset = (0.25, -0.15, 0.3)
    force_gain = (1.015, 0.99, 1.02)
    hard_iron = (40, -35, 27.8)
    soft_iron = ((1.1, 0.05, -0.04), (0.05, 0.92, 0.06), (-0.04, 0.06, 0.98))

    def __post_init__(self):
        self.random = random.Random(self.seed)
        self.samples = 0
        self.printed = []

    def hold(self, seconds, tremor=0.0):
        """`tremor` is in deg/s."""
        return self.move(seconds, lambda t: [tremor * math.sin(pace * t) for pace in (51, 43, 37)], shake=tremor / 20)

    def turn(self, degrees, seconds=1.5):
        """About an axis of the body, smoothly, with a hand's wobble."""

        def rate(t):
            phase = 2 * math.pi * t / seconds
            return [part / seconds * (1 - math.cos(phase)) + 8 * math.sin(2 * phase) for part in degrees]

        return self.move(seconds, rate, shake=0.5)

    def tumble(self, seconds):
        phases = [self.random.uniform(0, 7) for _ in range(3)]
        paces = (0.31, 0.47, 0.73)
        return self.move(seconds, lambda t: [110 * math.sin(a * t + b) for a, b in zip(paces, phases, strict=True)], 0.5)

    def lay(self, attitude):
        w, *axis = product(inverse(self.attitude), attitude)
        scale = math.copysign(degrees_between(self.attitude, attitude), w) / (math.hypot(*axis) or 1)
        return self.turn([part * scale for part in axis], 2)

    def move(self, seconds, rate_at, shake):
        for i in range(round(seconds * self.rate)):
            rate = rate_at((i + 0.5) / self.rate)
            self.attitude = product(self.attitude, rotation([part / self.rate for part in rate]))
            self.samples += 1
            self.printed.append(self.line(rate, [shake * math.sin(pace * i / self.rate) for pace in (9, 11, 13)]))
        return self

    def take(self):
        """What it has printed since the last call, and in how many seconds."""
        lines, self.printed = self.printed, []
        return "".join(lines), len(lines) / self.rate

    def in_body(self, earth):
        return product(product(inverse(self.attitude), (0, *earth)), self.attitude)[1:]

    def line(self, rate, acceleration):
        noise = self.random.gauss
        rate = in_sensor(self.imu_axes, rate)
        force = in_sensor(self.imu_axes, self.in_body((*acceleration[:2], acceleration[2] - GRAVITY)))
        gyro = [(rate[i] + self.gyro_bias[i] + noise(0, 0.08)) / self.gyro_unit for i in range(3)]
        force = [(force[i] * self.force_gain[i] + self.force_offset[i] + noise(0, 0.03)) / self.force_unit for i in range(3)]
        true = in_sensor(self.compass_axes or "x,y,z", self.in_body(self.earth_field))
        iron = [
            sum(a * b for a, b in zip(row, true, strict=True)) + offset + noise(0, 0.4)
            for row, offset in zip(self.soft_iron, self.hard_iron, strict=True)
        ]
        if self.lines == "Logger":
            stamp = (2**32 - 5_000_000 + self.samples * 1_000_000 // self.rate) % 2**32
            fields = [f"{part:.2f}" if self.compass_axes and self.samples % 2 else "" for part in iron]
            return ",".join([str(stamp), *(f"{part:.4f}" for part in gyro + force), *fields]) + "\r\n"
        counts = [a * 8192 / GRAVITY for a in force] + [math.degrees(g) * 16 for g in gyro] + [m * 10 for m in iron]
        raw = "Raw:" + ",".join(str(round(count)) for count in counts) + "\r\n"
        return raw if self.lines == "Raw" else raw + "Uni:" + ",".join(f"{x:.4f}" for x in force + gyro + iron) + "\r\n"
