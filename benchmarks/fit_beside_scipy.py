#!/usr/bin/env python3
"""Times `cellfarm analyze fit`, which needs no guess, beside one SciPy least_squares fit from a good guess.

Usage: fit_beside_scipy.py FOLDER [COMMAND...]

FOLDER holds fit-set.csv and fit-set-best.csv. COMMAND runs cellfarm; the default is the launcher in this repository.
All times are CPU time, over every thread, so other work on the machine hardly changes them.
"""

import csv
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

# Idle BLAS threads spin, which would count against SciPy.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import scipy
from scipy.optimize import least_squares

COPIES = 6
NEAR_BEST = 1.01


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def impedance(p, s):
    """Two arcs, and a Warburg element when there is a ninth parameter."""
    z = p[0] * s + p[1] + p[2] / (1 + p[2] * p[3] * s ** p[4]) + p[5] / (1 + p[5] * p[6] * s ** p[7])
    return z + p[8] * np.sqrt(2 / s) if len(p) > 8 else z


def scipy_chi2(points, guess):
    s = 2j * np.pi * points[:, 0]
    z = points[:, 1] + 1j * points[:, 2]
    magnitude = np.abs(z)

    def residuals(p):
        error = (impedance(p, s) - z) / magnitude
        return np.concatenate([error.real, error.imag])

    upper = np.full(len(guess), np.inf)
    upper[[4, 7]] = 1
    return 2 * least_squares(residuals, guess, bounds=(0, upper), x_scale=guess).cost


def run_cellfarm(command, table, circuit):
    """The fits, and the CPU seconds of the whole process."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        [*command, "analyze", "fit", str(table), "--circuit", circuit, "--json"], capture_output=True, check=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return json.loads(done.stdout)["fits"], after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_copies(rows, path):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0].keys())
        writer.writeheader()
        for copy in range(COPIES):
            writer.writerows({**row, "spectrum": f"{row['spectrum']}/{copy}"} for row in rows)


def compare(command, table, copies, spectra, known):
    circuit = known[0]["circuit"]
    best = {row["spectrum"]: float(row["chi2_best"]) for row in known}
    guesses = {row["spectrum"]: np.array(row["initial_guess"].split(), float) for row in known}
    start = time.process_time()
    theirs = {name: scipy_chi2(np.array(spectra[name]), guess) for name, guess in guesses.items()}
    scipy_s = time.process_time() - start
    fits, once_s = run_cellfarm(command, table, circuit)
    _, copies_s = run_cellfarm(command, copies, circuit)
    count = len(best)
    print(f"{circuit}: CPU ms a spectrum, and fits within 1 % of the best known chi2")
    print(f"  SciPy {scipy.__version__} from a guess, the fit alone: {1e3 * scipy_s / count:.1f} ms,",
          f"{sum(theirs[name] <= NEAR_BEST * best[name] for name in best)} of {count}")
    print(f"  cellfarm, the whole process on {count} spectra: {1e3 * once_s / count:.1f} ms,",
          f"{sum(fit['chi2'] <= NEAR_BEST * best[fit['spectrum']] for fit in fits)} of {count}")
    print(f"  cellfarm, each further spectrum: {1e3 * (copies_s - once_s) / ((COPIES - 1) * count):.1f} ms")


def main():
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    command = sys.argv[2:] or [str(Path(__file__).resolve().parent.parent / "cellfarm")]
    # The launcher builds on its first run, which must not be timed.
    subprocess.run([*command, "--help"], stdout=subprocess.DEVNULL, check=True)
    rows = read_rows(folder / "fit-set.csv")
    spectra = defaultdict(list)
    for row in rows:
        spectra[row["spectrum"]].append([float(row[key]) for key in ("frequency_hz", "real_ohm", "imag_ohm")])
    by_circuit = defaultdict(list)
    for row in read_rows(folder / "fit-set-best.csv"):
        by_circuit[row["circuit"]].append(row)
    with tempfile.TemporaryDirectory() as scratch:
        copies = Path(scratch) / "copies.csv"
        write_copies(rows, copies)
        for known in by_circuit.values():
            compare(command, folder / "fit-set.csv", copies, spectra, known)


if __name__ == "__main__":
    main()
