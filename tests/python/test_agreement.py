"""`estimate` gives what `dcm replay` prints."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import Rotation

import dcm


@pytest.fixture
def assert_agrees(command, arrays_of):
    def compare(path, **settings) -> dcm.Estimates:
        options = []
        for name, value in settings.items():
            text = ",".join(map(str, value)) if isinstance(value, tuple) else value
            options.append("--" + name.replace("_", "-") + ("" if value is True else f"={text}"))
        printed = pd.read_csv(io.StringIO(command("replay", path, *options)), dtype=str)
        result = dcm.estimate(**arrays_of(path), **settings)

        assert list(result.to_dict()) == list(printed)
        assert result.status.tolist() == printed["status"].tolist()
        for name, cells in printed.drop(columns="status").items():
            decimals = max((len(cell.partition(".")[2]) for cell in cells.dropna()), default=0)
            np.testing.assert_allclose(
                getattr(result, name), cells.astype(float), rtol=0, atol=10.0**-decimals, err_msg=name
            )
        np.testing.assert_allclose(
            result.quaternion, printed[["qw", "qx", "qy", "qz"]].astype(float), 0, 1e-9
        )
        return result

    return compare


@pytest.mark.filterwarnings("ignore:.*this filter takes no")
@pytest.mark.parametrize(
    ("scenario", "settings"),
    [
        ("handheld", {}),
        ("handheld", {"smooth": True}),
        ("handheld", {"filter": "starlino", "scalar": "float"}),
        ("handheld", {"frame": "enu", "axes": "y,x,-z", "declination": -12.5}),
        ("handheld", {"gyro_range": 40, "acc_range": 1.05, "mag_offset": (3, -2, 1.5)}),
        ("handheld", {"trim": (0, 0, 20), "level": 2}),
        ("handheld", {"filter": "full", "frame": "enu", "acc_latency": 0.01, "mag_latency": 0.03}),
        ("car", {"vehicle": "car", "lever_arm": (-1, 0.5, -1)}),
        ("car", {"smooth": True, "lever_arm": (-1, 0.5, -1), "acc_latency": 0.02, "mag_latency": 0.03}),
        ("flight", {"vehicle": "plane", "gps_delay": 0.3}),
        ("flight", {"vehicle": "plane", "smooth": True, "frame": "nwu"}),
        ("flight", {"vehicle": "plane", "filter": "light", "scalar": "fixed32"}),
        ("flight", {"filter": "premerlani", "scalar": "fixed16"}),
        ("car", {"vehicle": "car"}),
        ("copter", {"vehicle": "copter", "gyro_noise": 0.004, "gyro_bias_walk": 1e-4}),
    ],
    ids=str,
)
def test_every_column_agrees(assert_agrees, simulated, scenario, settings):
    assert_agrees(simulated(scenario), **settings)


@pytest.mark.parametrize("name", ["version1.cal", "version2.cal"])
def test_a_calibration_file_is_applied(assert_agrees, simulated, root, name):
    assert_agrees(simulated("handheld"), calibration=root / "tests/tools/calibrate" / name)


@pytest.mark.parametrize("smooth", [{}, {"smooth": True}], ids=str)
@pytest.mark.filterwarnings("ignore:.*does not fit the vehicle")  # the heading below is made up
def test_bad_rows_and_the_other_sensors_agree(assert_agrees, simulated, tmp_path, smooth):
    log = pd.read_csv(simulated("car"), comment="#", dtype=str)
    log.loc[::50, "external_heading"] = "0.3"
    log.loc[500, ["gyr_x", "gyr_y", "gyr_z"]] = None
    log.loc[600, "acc_y"] = "nan"
    log.loc[700, "gyr_z"] = "inf"
    log.loc[800, "time"] = log.loc[799, "time"]
    log.loc[900, "time"] = "5000"
    log.drop(index=range(1500, 1600)).to_csv(tmp_path / "log.csv", index=False)
    result = assert_agrees(tmp_path / "log.csv", vehicle="car", **smooth)
    assert all(result.has(flag).any() for flag in ("badAccelerometer", "badGyro", "badTimeStep", "gap"))


def test_the_quaternion_is_the_true_attitude_for_scipy(simulated, handheld):
    truth = pd.read_csv(simulated("handheld"), comment="#")[["ref_qx", "ref_qy", "ref_qz", "ref_qw"]]
    found = Rotation.from_quat(dcm.estimate(**handheld).quaternion, scalar_first=True)
    assert np.degrees((found * Rotation.from_quat(np.array(truth)).inv()).magnitude()[500:]).max() < 3


def test_every_option_of_the_filter_is_a_keyword(command):
    section = command("replay", "--help").partition("The filter")[2].partition("\n\n")[0]
    options = {name.replace("-", "_") for name in re.findall(r"^ +--([a-z-]+)", section, re.MULTILINE)}
    settings = {
        name for name in dcm.Settings.__annotations__ if not name.endswith(("axes", "unit", "turned"))
    }
    assert options - {"filter", "smooth", "level"} == settings


def test_every_option_for_reading_is_a_keyword(command):
    options = set(re.findall(r"^ +--([a-z-]+)", command("check", "--help"), re.MULTILINE))
    keywords = {name.replace("_", "-") for name in dcm.LogSettings.__annotations__}
    assert options - {"filter", "smooth", "level", "options"} == keywords
