import _thread
import pickle
import signal
import sys
import threading

import numpy as np
import pandas as pd
import pytest

import dcm

STILL = np.zeros((20, 3))
LEVEL = np.tile([0, 0, -9.81], (20, 1))


def assert_same(left: dcm.Estimates, right: dcm.Estimates):
    pd.testing.assert_frame_equal(
        pd.DataFrame(left.to_dict()), pd.DataFrame(right.to_dict()), check_exact=True
    )


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        pd.DataFrame,
        read_only,
        lambda a: a[::-1].copy()[::-1],
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        lambda a: a.astype(">f8"),
        lambda a: np.frombuffer(b"?" + a.tobytes(), offset=1).reshape(a.shape),
        lambda a: pd.DataFrame(a).astype("Float64"),
        lambda a: np.ma.array(np.nan_to_num(a, nan=7), mask=np.isnan(a)),
    ],
)
def test_any_form_of_array_gives_the_same(handheld, convert):
    expected = dcm.estimate(**handheld)
    converted = {name: convert(handheld[name]) for name in ("gyro", "acc", "mag")}
    assert_same(dcm.estimate(time=handheld["time"], **converted), expected)


@pytest.mark.parametrize("dtype", [np.float32, np.int16])
def test_other_number_types_are_converted(dtype):
    result = dcm.estimate(STILL.astype(dtype), np.tile([0, -7, -7], (20, 1)).astype(dtype), rate=100)
    assert result.roll[-1] == pytest.approx(45, abs=0.1)


STEPS = pd.to_timedelta(np.arange(20) * 10, unit="ms")


@pytest.mark.parametrize(
    "time",
    [
        STEPS,
        STEPS.to_numpy().astype("m8[ms]"),
        (pd.Timestamp("2024-05-01") + STEPS).to_numpy(),
        pd.Series(pd.Timestamp("2024-05-01", tz="UTC") + STEPS),
    ],
)
def test_dates_and_durations_become_seconds(time):
    assert dcm.estimate(STILL, LEVEL, time=time).time == pytest.approx(np.arange(20) / 100)


def test_a_column_can_be_empty_at_first_or_throughout():
    time = np.r_[np.nan, np.nan, np.arange(18) / 100]
    result = dcm.estimate(STILL, LEVEL, time=time)
    np.testing.assert_array_equal(result.time, time)
    np.testing.assert_array_equal(result.wind_n, np.full(20, np.nan), strict=True)


def test_a_rate_stands_for_even_stamps(handheld):
    del handheld["time"]
    assert_same(
        dcm.estimate(**handheld, rate=100),
        dcm.estimate(**handheld, time=np.arange(len(handheld["acc"])) / 100),
    )


def test_a_row_of_nan_is_no_sample_and_a_partial_one_is_bad():
    mag = np.full((20, 3), np.nan)
    assert_same(dcm.estimate(STILL, LEVEL, mag, rate=100), dcm.estimate(STILL, LEVEL, rate=100))
    mag[10, 0] = 20
    mag[5] = (20, 0, 44)
    assert dcm.estimate(STILL, LEVEL, mag, rate=100).has("badMagnetometer").argmax() == 10


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("rows", [0, 1])
def test_the_shortest_recordings(rows, smooth):
    result = dcm.estimate(STILL[:rows], LEVEL[:rows], rate=100, smooth=smooth)
    assert (len(result), result.quaternion.shape, result.status.shape) == (rows, (rows, 4), (rows,))


@pytest.mark.parametrize("smooth", [False, True])
def test_arbitrary_numbers_leave_a_rotation(handheld, smooth):
    random = np.random.default_rng(1)
    for array in handheld.values():
        spoiled = random.random(array.shape) < 0.002
        array[spoiled] = random.choice([np.nan, np.inf, -np.inf, 0, 1e300, -1e-300], spoiled.sum())
    handheld["gyro"][100:200] = 1e6
    result = dcm.estimate(**handheld, smooth=smooth)
    assert np.linalg.norm(result.quaternion, axis=1) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("wrong", "error", "message"),
    [
        ({"gyro": STILL.T}, ValueError, r"gyro must have the shape \(N, 3\), not \(3, 20\): transpose"),
        ({"acc": LEVEL[0]}, ValueError, r"acc must have the shape \(N, 3\), not \(3,\)"),
        ({"acc": None}, TypeError, "acc must be"),
        ({"mag": LEVEL[:5]}, ValueError, "mag has 5 rows, and gyro has 20"),
        ({"mag": [[1, 2, 3], [1, 2]]}, ValueError, "mag must hold real numbers"),
        ({"mag": LEVEL * 1j}, ValueError, "mag must hold real numbers"),
        ({"mag": [["a", "b", "c"]] * 20}, ValueError, "mag must hold real numbers"),
        ({"airspeed": LEVEL}, ValueError, r"airspeed must have the shape \(N,\)"),
        ({"rate": None}, TypeError, "either time, in seconds, or rate"),
        ({"time": np.arange(20)}, TypeError, "either time, in seconds, or rate"),
        ({"rate": None, "time": np.arange(19)}, ValueError, "time has 19 rows"),
        ({"rate": None, "time": 0.01}, ValueError, "time must have the shape"),
        ({"rate": 0}, ValueError, "rate must be a positive"),
        ({"rate": np.nan}, ValueError, "rate must be a positive"),
        ({"filter": "kalman"}, ValueError, "filter 'kalman' is not one of default, "),
        ({"filter": "light", "smooth": True}, ValueError, "^smooth is a filter of its own.*leave out filter"),
        ({"frame": "NED"}, ValueError, "frame 'NED' is not one of"),
        ({"vehicle": 3}, TypeError, "vehicle cannot be 3"),
        ({"gps_delay": 200}, ValueError, "^gps_delay is 200, and must be from 0 to 1.5 seconds"),
        ({"declination": "east"}, TypeError, "declination cannot be 'east'"),
        ({"mag_offset": (1, 2)}, TypeError, "mag_offset cannot be"),
        ({"mag_offset": (1, 2, np.nan)}, ValueError, "mag_offset must be finite"),
        ({"level": 1, "acc": LEVEL * 2}, ValueError, "^level: the accelerometer does not read 1 g"),
        ({"axes": "x,x,z"}, ValueError, "^axes 'x,x,z' does not name"),
        ({"declinaton": 3}, TypeError, "no keyword 'declinaton'; the settings are .*declination"),
        ({"calibration": "no-such.cal"}, FileNotFoundError, "no-such.cal"),
        ({"calibration": 0}, TypeError, "calibration must be the path"),
        ({"calibration": __file__}, ValueError, "line 1: this is not a calibration file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_error_says_which_argument_is_wrong(wrong, error, message):
    with pytest.raises(error, match=message):
        dcm.estimate(**{"gyro": STILL, "acc": LEVEL, "rate": 100, **wrong})


@pytest.mark.parametrize(("name", "factor"), [("time", 1000), ("acc", 1 / 9.81), ("gyro", 180 / np.pi)])
def test_another_unit_is_refused(handheld, name, factor):
    handheld[name] *= factor
    with pytest.raises(ValueError, match=f": {name} must"):
        dcm.estimate(**handheld)


def test_another_unit_can_be_stated(handheld):
    expected = dcm.estimate(**handheld).quaternion
    handheld["gyro"], handheld["acc"] = np.degrees(handheld["gyro"]), handheld["acc"] / 9.80665
    found = dcm.estimate(**handheld, gyro_unit="deg/s", acc_unit="g").quaternion
    np.testing.assert_allclose(found, expected, atol=1e-6)


def test_a_sensor_that_is_never_used_gives_a_warning():
    with pytest.warns(match="every sample of the magnetometer"):
        dcm.estimate(STILL, LEVEL, LEVEL * 1e12, rate=100)


@pytest.mark.parametrize(("frame", "sign"), [("ned", 1), ("nwu", -1)])
@pytest.mark.parametrize("smooth", [False, True])
def test_linear_acceleration_is_in_the_axes_of_the_frame(frame, sign, smooth):
    """Rolled onto its right side and facing north, the device is shaken along its own y, which points down."""
    push = np.r_[np.zeros(300), 2 * np.sin(np.arange(500) * np.pi / 10)]
    acc = np.outer(push - 9.80665, [0, 1, 0])
    acc[-1] = np.nan
    result = dcm.estimate(np.zeros((800, 3)), acc, rate=100, frame=frame, smooth=smooth)
    np.testing.assert_allclose(
        result.linear_acceleration[:-1], np.outer(sign * push, [0, 1, 0])[:-1], atol=0.05
    )
    np.testing.assert_allclose(
        result.earth_acceleration[:-1], np.outer(sign * push, [0, 0, 1])[:-1], atol=0.05
    )
    assert np.isnan(result.earth_acceleration[-1]).all()


def test_a_column_that_the_filter_lacks_is_nan_and_not_listed():
    result = dcm.estimate(STILL, LEVEL, rate=100, filter="starlino")
    assert "gyro_gain_x" not in result.to_dict()
    np.testing.assert_array_equal(result.gyro_gain_x, np.full(20, np.nan), strict=True)
    assert np.isnan(dcm.Filter("starlino").update().gyro_gain_x)


@pytest.fixture
def ctrl_c():
    """A process that was started in the background ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_stops_the_smoother(monkeypatch):
    """The native code lets the other thread run, and must itself raise what that asks for."""
    replay = dcm._native.replay
    outcomes = []

    def interrupted(request, samples, numbers, flags, accelerations):
        flags[:] = 1 << 31
        threading.Timer(0.3, _thread.interrupt_main).start()
        try:
            return replay(request, samples, numbers, flags, accelerations)
        finally:
            outcomes.append(flags[-1])

    monkeypatch.setattr(dcm._native, "replay", interrupted)
    rows = np.tile(LEVEL, (300_000, 1))
    with pytest.raises(KeyboardInterrupt):
        dcm.estimate(rows * 0, rows, rate=100, smooth=True)
    assert outcomes == [1 << 31]


def test_flags_are_those_of_the_status(handheld):
    result = dcm.estimate(**handheld)
    assert result.has("settling")[0]
    for flag in dcm.FLAGS:
        assert result.has(flag).tolist() == [flag in words.split("|") for words in result.status]
    with pytest.raises(ValueError, match=r"no flag 'at_rest'.*atRest"):
        result.has("at_rest")


def test_a_result_can_be_pickled(handheld):
    result = dcm.estimate(**handheld)
    assert_same(pickle.loads(pickle.dumps(result)), result)


def test_other_threads_run_meanwhile(monkeypatch):
    """With no forced switches, this thread gets to run only if the other lets go of the interpreter."""
    stages = []
    started = threading.Event()
    replay = dcm._native.replay

    def watched(*arguments, **keywords):
        started.set()
        written = replay(*arguments, **keywords)
        stages.append("finished")
        return written

    monkeypatch.setattr(dcm._native, "replay", watched)
    rows = np.tile(LEVEL, (50_000, 1))
    worker = threading.Thread(target=lambda: dcm.estimate(rows * 0, rows, rate=100))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker.start()
        assert started.wait(60)
        stages.append("ran meanwhile")
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert stages == ["ran meanwhile", "finished"]
