import copy
import multiprocessing
import pickle
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dcm

STILL = (0, 0, 0)
LEVEL = (0, 0, -9.81)


def feed(live: dcm.Filter, arrays: dict, rows: range) -> pd.DataFrame:
    return pd.DataFrame(live.update(**{k: v[row] for k, v in arrays.items()}).to_dict() for row in rows)


def assert_same(left: pd.DataFrame, right: pd.DataFrame):
    pd.testing.assert_frame_equal(left, right, check_exact=True)


@pytest.mark.parametrize(
    ("scenario", "settings"),
    [
        ("handheld", {"axes": "y,x,-z", "frame": "enu", "mag_offset": np.array([1, 2, 3])}),
        ("flight", {"vehicle": "plane", "trim": [3, -2, 1]}),
        (
            "handheld",
            {"filter": "full", "calibration": Path(__file__).parents[1] / "tools/calibrate/version2.cal"},
        ),
        ("car", {"vehicle": "car", "filter": "light", "scalar": "fixed32"}),
    ],
    ids=str,
)
def test_samples_one_at_a_time_give_the_same_as_a_recording(simulated, arrays_of, scenario, settings):
    arrays = arrays_of(simulated(scenario))
    whole = dcm.estimate(**arrays, **settings)
    live = dcm.Filter(**settings)
    assert_same(feed(live, arrays, range(len(whole))), pd.DataFrame(whole.to_dict()))
    assert live.quaternion.tolist() == whole.quaternion[-1].tolist()


def test_steps_turn_the_attitude_and_a_bad_one_is_left_out():
    live = dcm.Filter()
    assert live.quaternion.tolist() == [1, 0, 0, 0]
    for step in range(101):
        now = live.update((0, 0, np.pi / 2), LEVEL, dt=0.01)
        assert not now.has("badTimeStep")
        if step == 50:
            assert all(
                live.update(STILL, LEVEL, dt=bad).has("badTimeStep") for bad in (0, -1, np.nan, np.inf)
            )
    assert (now.time, now.yaw) == pytest.approx((1, 90), abs=0.01)


def test_a_first_attitude_and_bias_are_taken_and_a_reset_forgets_them():
    live = dcm.Filter(axes="x,-y,-z")
    live.set_attitude([0.5**0.5, 0, 0, 0.5**0.5])
    live.set_gyro_bias([0, 0, 0.1])
    for _ in range(100):
        now = live.update((0, 0, 0.1), (0, 0, 9.81), dt=0.01)
    assert (now.yaw, now.bias_z) == pytest.approx((90, -5.73), abs=0.05)
    live.reset()
    now = live.update(STILL, (0, 0, 9.81), dt=0.01)
    assert (now.time, now.roll, now.yaw, now.bias_z) == pytest.approx((0, 0, 0, 0), abs=1e-6)
    with pytest.raises(ValueError, match="unit length"):
        live.set_attitude([0, 0, 0, 0])
    with pytest.raises(ValueError, match="bias must be"):
        live.set_gyro_bias([0, 0, 5])


def test_a_saved_state_starts_another_filter_and_the_command(command, simulated, handheld, tmp_path):
    live = dcm.Filter(scalar="float")
    feed(live, handheld, range(1000))
    (tmp_path / "state").write_bytes(live.save())
    for state in (live.save(), tmp_path / "state"):
        assert dcm.Filter(scalar="float", state=state).update().bias_x == live.update().bias_x
    first = command("replay", simulated("handheld"), "--scalar=float", "--state", tmp_path / "state").split()[
        1
    ]
    assert float(first.split(",")[10]) == pytest.approx(live.update().bias_x, abs=1e-3)
    with pytest.raises(ValueError, match="state is that of another filter"):
        dcm.Filter(state=live.save())


@pytest.mark.parametrize(("name", "factor"), [("time", 1000), ("acc", 1 / 9.81), ("gyro", 180 / np.pi)])
def test_another_unit_is_refused_until_a_reset(handheld, name, factor):
    live = dcm.Filter()
    with pytest.raises(ValueError, match=f": {name} must"):
        feed(live, {**handheld, name: handheld[name] * factor}, range(2000))
    with pytest.raises(ValueError, match=f": {name} must"):
        live.update(STILL, LEVEL, dt=0.01)
    live.reset()
    feed(live, handheld, range(500))


def test_a_sensor_can_come_alone():
    live = dcm.Filter()
    for _ in range(300):
        live.update(acc=LEVEL)
        live.update(STILL, dt=0.01)
        now = live.update(mag=(0, -20, 44))
    assert (now.time, now.yaw) == pytest.approx((2.99, 90), abs=0.01)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda f: f.update(STILL, LEVEL), TypeError, "either time.*or dt"),
        (lambda f: f.update(STILL, LEVEL, time=1, dt=1), TypeError, "either time.*or dt"),
        (lambda f: f.update(STILL, LEVEL, 0.01), ValueError, "mag must be three numbers"),
        (
            lambda f: f.update([STILL] * 2, LEVEL, dt=0.01),
            ValueError,
            r"gyro must be three numbers.*\(2, 3\)",
        ),
        (lambda f: f.update(STILL, LEVEL, dt=[1, 2]), ValueError, "dt must be one number"),
        (lambda f: dcm.Filter("kalman"), ValueError, "filter 'kalman' is not one of"),
        (lambda f: dcm.Filter(smooth=True), TypeError, "no keyword 'smooth'"),
    ],
)
def test_an_error_says_which_argument_is_wrong(call, error, message):
    with pytest.raises(error, match=message):
        call(dcm.Filter())


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda f: pickle.loads(pickle.dumps(f))])
@pytest.mark.parametrize("rows_before", [0, 1, 1501])
@pytest.mark.parametrize("preset", ["default", "full", "light", "premerlani"])
def test_a_copy_goes_on_bit_for_bit(simulated, arrays_of, duplicate, rows_before, preset):
    arrays = arrays_of(simulated("flight"))
    arrays["time"][1500] += 100  # the next row takes this step back
    live = dcm.Filter(preset, vehicle="plane", frame="enu", declination=5)
    feed(live, arrays, range(rows_before))
    twin = duplicate(live)
    rest = range(rows_before, rows_before + 200)
    assert_same(feed(twin, arrays, rest), feed(live, arrays, rest))


def test_another_process_needs_no_calibration_file(root, tmp_path, handheld):
    path = shutil.copy(root / "tests/tools/calibrate/version1.cal", tmp_path / "device.cal")
    live = dcm.Filter(calibration=path)
    path.unlink()
    feed(live, handheld, range(500))
    sample = {name: array[500] for name, array in handheld.items()}
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        remote = pool.apply(live.update, kwds=sample)
    assert remote.quaternion.tolist() == live.update(**sample).quaternion.tolist()


@pytest.mark.parametrize("version", [1, 2])
def test_a_pickle_of_each_version_loads_and_goes_on(root, version):
    """It was rolled by 30° and turned to a heading of 90°, with frame="enu" and a calibration, for 5 s."""
    live = pickle.loads((root / f"tests/python/fixtures/filter_v{version}.pickle").read_bytes())
    for _ in range(100):
        now = live.update((0.1, 0, 0), (0, -4.905, -8.496), dt=0.01)
    assert (now.time, now.roll, now.pitch, now.yaw) == pytest.approx((6, 30, 0, 0), abs=0.1)


def test_a_damaged_or_later_pickle_is_refused():
    state = dcm.Filter().__getstate__()
    with pytest.raises(ValueError, match="later release"):
        dcm.Filter().__setstate__({**state, "version": state["version"] + 1})
    with pytest.raises(ValueError, match="damaged"):
        dcm.Filter().__setstate__({**state, "stream": (state["stream"][0][:-1], *state["stream"][1:])})
