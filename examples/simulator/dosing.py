"""Injections at a file's own times, as a simulator for DIRE.

    dire infer --model dosing.yaml --simulator "python3 dosing.py" series.csv

To use your own model, change simulate and the model file.
"""

import csv
import math
import random
import sys


def simulate(design, rate, sigma):
    """Return one series. A dose is given just after its row's measurement."""
    level, before, series = 0.0, design[0]["t"], []
    for row in design:
        level *= math.exp(-rate * (row["t"] - before))
        series.append(random.gauss(level, sigma))
        level, before = level + row["dose"], row["t"]
    return series


def read_table():
    """Return the lines up to the next empty one, each as a dict of numbers."""
    lines = iter(lambda: sys.stdin.readline().strip(), "")
    return [{name: float(x) for name, x in row.items()} for row in csv.DictReader(lines)]


while sys.stdin.readline():  # "protocol 2"
    design = read_table()
    for run in read_table():
        random.seed(int(run.pop("seed")))
        del run["rows"]
        print(",".join(f"{value:.7g}" for value in simulate(design, **run)))
    sys.stdout.flush()
