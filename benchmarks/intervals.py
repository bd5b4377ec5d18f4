"""How often the 90% intervals hold the truth, and how often the advice points the right way."""

import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from simulated_stocks import simulate

import xlstock

CASES = (
    "Monthly lengths alone",
    "Catch table, with L∞, K and M from a study",
    "Monthly lengths from gillnets",
)


def trial(case: int, seed: int) -> Counter[str]:
    truth, random = simulate(seed, gillnets=case == 2), np.random.default_rng(seed)
    settings = {"l50": truth.l50, "lw_a": 0.01, "lw_b": 3, "yield_t": 100}
    with tempfile.TemporaryDirectory() as folder:
        path = truth.save(Path(folder) / "stock.csv")
        if case == 1:  # with errors of the sizes that xlstock assumes
            size, pace, death = random.normal(size=3)
            settings["linf"], settings["m"] = truth.linf * np.exp(0.05 * size), truth.m * np.exp(0.3 * death)
            settings["k"] = truth.k * np.exp(0.15 * (0.7 * pace - 0.7 * size))
            rows = zip(truth.edges, truth.edges[1:], truth.counts.sum(axis=0), strict=False)
            path.write_text(
                "\n".join(["length,catch", *(f"{a:g}-{b:g},{n}" for a, b, n in rows)]), encoding="utf-8"
            )
        stock = xlstock.assess(path, **settings).stocks[0]
    if not (stock.advice and stock.intervals):
        return Counter({"no advice": 1, "no advice, on a stock that needed a cut": int(truth.advised < 1)})
    values = {"linf": truth.linf, "k": truth.k, "z": truth.m + truth.f, "advice_f_factor": truth.advised}
    tally = Counter(advised=1)
    for name, value in values.items():
        low, high = getattr(stock.intervals, name)
        tally[f"holds {name}"] = int(low <= value <= (high or np.inf))
    right = (stock.advice.f_factor < 1) == (truth.advised < 1)
    sureness = re.split("[.,]", stock.intervals.text)[0].removeprefix("The direction of the advice is ")
    tally.update({"right": right, sureness: 1, f"{sureness}, and right": right})
    tally["raise, where a cut was needed"] = int(stock.advice.action == "raise" and truth.advised < 1)
    tally["needed a cut"] = int(truth.advised < 1)
    return tally


def main(first_seed: int = 3000, stocks: int = 120) -> None:
    with ProcessPoolExecutor() as pool:
        for case, name in enumerate(CASES):
            total = sum(pool.map(trial, [case] * stocks, range(first_seed, first_seed + stocks)), Counter())
            print(
                name,
                *(f"  {key}: {n} ({n / total['advised']:.0%})" for key, n in sorted(total.items())),
                sep="\n",
                flush=True,
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
