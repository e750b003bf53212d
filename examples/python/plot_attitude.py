"""Plots the attitude in a log, and the acceleration in the earth's axes.

dcm simulate handheld --output log.csv
python plot_attitude.py log.csv attitude.png
"""

import argparse

import matplotlib.pyplot as plt
import numpy as np

import dcm

parser = argparse.ArgumentParser(description="Plots the attitude in a log.")
parser.add_argument("log", help="any log that dcm reads")
parser.add_argument("picture", nargs="?", help="where to save the plot (default: show it)")
arguments = parser.parse_args()

result = dcm.estimate(**dcm.read(arguments.log))

figure, (angles, motion) = plt.subplots(2, sharex=True, figsize=(9, 6), layout="constrained")
angles.plot(result.time, np.column_stack([result.roll, result.pitch, result.yaw]))
angles.legend(["roll", "pitch", "yaw"], loc="upper right")
angles.set_ylabel("Attitude (°)")
motion.plot(result.time, result.earth_acceleration, linewidth=0.7)
motion.legend(["north", "east", "down"], loc="upper right")
motion.set_ylabel("Acceleration (m/s²)")
motion.set_xlabel("Time (s)")
if arguments.picture:
    figure.savefig(arguments.picture)
else:
    plt.show()
