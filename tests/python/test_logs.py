"""`read`, `check` and `calibrate` do what the command does."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest

import dcm


@pytest.fixture
def hobby_log(simulated, tmp_path):
    """Writes a scenario as a chip with z up prints it: in deg/s and g, under titles that give no unit."""

    def write(scenario, **factors):
        log = pd.read_csv(simulated(scenario), comment="#")
        factors = {"gyr": 180 / np.pi, "acc": 1 / 9.80665, "mag": 1, **factors}
        table = {"t": log["time"]}
        for sensor, factor in factors.items():
            for axis, sign in zip("xyz", (1, -1, -1)):
                table[sensor[0] + axis] = log[f"{sensor}_{axis}"] * sign * factor
        path = tmp_path / f"{scenario}.csv"
        pd.DataFrame(table).to_csv(path, index=False)
        return path

    return write


def test_a_log_is_read_as_the_command_reads_it(command, hobby_log):
    path = hobby_log("handheld")
    path.with_name("index.csv").write_text("log,declination\nhandheld,12.5\n")
    log = dcm.read(path, axes="x,-y,-z", frame="enu")
    assert log.setup["gyro_unit"] == ("deg/s", "data")
    assert log.setup["declination"] == (12.5, "file")
    assert log.setup["acc_axes"] == ("x,-y,-z", "user")
    assert log.reference is None
    assert any("gyro_unit deg/s" in note for note in log.notes)
    assert pickle.loads(pickle.dumps(log)).setup == log.setup
    printed = pd.read_csv(io.StringIO(command("replay", path, "--axes=x,-y,-z", "--frame=enu")))
    np.testing.assert_allclose(dcm.estimate(**log).quaternion, printed[["qw", "qx", "qy", "qz"]], 0, 1e-9)


def test_every_sensor_and_the_reference_are_read(simulated, arrays_of):
    log = dcm.read(simulated("car"))
    expected = arrays_of(simulated("car"))
    del expected["airspeed"]
    assert log.keys() == expected.keys()
    for name, array in expected.items():
        np.testing.assert_array_equal(log[name], array)
    assert np.linalg.norm(log.reference, axis=1) == pytest.approx(1)


def test_what_cannot_be_read_raises(hobby_log, tmp_path):
    with pytest.raises(FileNotFoundError):
        dcm.read(tmp_path / "absent.csv")
    (tmp_path / "poem.txt").write_bytes(b"Roses are r\xe9d\n")
    with pytest.raises(ValueError, match="poem"):
        dcm.check(tmp_path / "poem.txt")
    with pytest.raises(ValueError, match="give acc_unit g/35"):
        dcm.read(hobby_log("handheld", acc=353 / 9.80665))


def test_a_check_gives_the_commands_text_and_keywords_that_cure(command, simulated, handheld):
    assert str(dcm.check(simulated("handheld"))) == command("check", simulated("handheld"))
    handheld["mag"] = handheld["mag"][:, [1, 0, 2]] * [1, 1, -1]
    handheld["gyro"] = np.degrees(handheld["gyro"])
    diagnosis = dcm.check(handheld)
    assert diagnosis.has_fault
    assert diagnosis.keywords == {"gyro_unit": "deg/s", "mag_axes": "y,x,-z"}
    assert not dcm.check(handheld, **diagnosis.keywords).has_fault


def test_a_calibration_holds_in_any_axes_and_adds_to_a_file(command, hobby_log, simulated, tmp_path):
    path = hobby_log("tumble")
    calibration = dcm.calibrate(path)
    assert calibration.text == command("calibrate", path, "--output=-")
    expected = dcm.estimate(**dcm.read(simulated("tumble")), calibration=dcm.calibrate(simulated("tumble")))
    log = dcm.read(path, axes="x,-y,-z")
    np.testing.assert_allclose(
        dcm.estimate(**log, calibration=calibration).yaw[:200], expected.yaw[:200], atol=0.2
    )

    del log["turned"]
    with pytest.raises(ValueError, match="made with axes x,-y,-z"):
        dcm.estimate(**log, calibration=dcm.calibrate(path, axes="x,-y,-z"))

    calibration.save(tmp_path / "device.cal")
    resting = dcm.calibrate(hobby_log("rest"))
    with pytest.warns(UserWarning, match="(?s)no longer holds.*gyro_offset"):
        resting.save(tmp_path / "device.cal")
    assert "magnetometer_offset" in (tmp_path / "device.cal").read_text()
    with pytest.raises(ValueError, match="left as it is"):
        calibration.save(path)
    with pytest.raises(ValueError, match="nothing could be fitted"):
        dcm.calibrate(simulated("walk"), without="mag")
