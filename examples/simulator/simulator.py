"""An autoregression seen through noise, as a simulator for DIRE.

    dire infer --model ar1.yaml --simulator "python3 simulator.py" series.csv

To use your own model, change simulate and the model file.
"""

import random
import sys


def simulate(rows, rho, sigma, error):
    """Return one series: every value of the first column, then of the next."""
    x, series = 0.0, []
    for _ in range(rows):
        x = rho * x + random.gauss(0, sigma)
        series.append(random.gauss(x, error))
    return series


for header in sys.stdin:
    names = header.strip().split(",")
    while line := sys.stdin.readline().strip():  # an empty line ends the batch
        run = dict(zip(names, map(float, line.split(","))))
        random.seed(int(run.pop("seed")))
        series = simulate(int(run.pop("rows")), **run)
        print(",".join(f"{value:.7g}" for value in series))
    sys.stdout.flush()
