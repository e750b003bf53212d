"""What ships beside the code: the types, the example and the manual."""

import importlib.metadata
import re
import shutil
import subprocess
import sys

import matplotlib.image

import dcm


def test_the_distribution_has_the_commands_version(command):
    assert importlib.metadata.version("dcm-attitude") in command("--version").split()


def test_the_installed_types_know_every_column_and_catch_a_mistake(tmp_path):
    columns = [name for name in dcm.Filter("full").update().to_dict() if name != "status"]
    lines = ["import dcm", "dcm.estimate([], [], rate=1, declinaton=3)", "now = dcm.Filter().update()"]
    lines += [f"{name}: float = now.{name}" for name in columns]
    (tmp_path / "user.py").write_text("\n".join(lines))
    mypy = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "user.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert re.findall(r"user.py:(\d+): error", mypy.stdout) == ["2"], mypy.stdout + mypy.stderr


def test_the_example_draws_a_picture(root, simulated, tmp_path):
    example = root / "examples/python/plot_attitude.py"
    subprocess.run([sys.executable, example, simulated("handheld"), tmp_path / "plot.png"], check=True)
    pixels = matplotlib.image.imread(tmp_path / "plot.png")
    assert (abs(pixels[..., 0] - pixels[..., 2]) > 0.2).mean() > 0.01  # the lines alone are coloured


def test_the_manuals_code_runs(root, command, simulated, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "logs").mkdir()
    for name, scenario in {"logs/a.csv": "handheld", "turning.csv": "tumble"}.items():
        shutil.copy(simulated(scenario), name)
    command("simulate", "handheld", "--output", tmp_path / "walk.csv")
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text("utf-8"), re.DOTALL)
    names = {}
    exec("\n".join(blocks), names)
    # The example with z up and the live one are given the same motion.
    assert abs(names["now"].roll - names["result"].roll[-1]) < 1
