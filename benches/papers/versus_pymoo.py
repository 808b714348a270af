#!/usr/bin/env python3
"""Evaluations a second of our nsga2 and of pymoo's NSGA-II, on one 80 x 20 flow shop and with one population.

    pip install pymoo
    benches/papers/versus_pymoo.py target/release/shopfront

pymoo scores a whole generation with NumPy, and does not weed out copies, which would slow it further.
Our time includes starting the command, reading the instance and writing the result.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize

JOBS, MACHINES, POPULATION = 80, 20, 200
Numbers = NDArray[np.int64]


class FlowShop(Problem):
    """Makespan and total tardiness of a permutation flow shop."""

    def __init__(self, durations: Numbers, dues: Numbers) -> None:
        super().__init__(n_var=JOBS, n_obj=2, xl=0, xu=JOBS - 1, vtype=int)
        self.durations, self.dues = durations, dues

    def values(self, orders: Numbers) -> Numbers:
        ends = np.zeros_like(orders)
        for on_machine in self.durations:
            work = on_machine[orders]
            done = work.cumsum(axis=1)
            ends = done + np.maximum.accumulate(ends - done + work, axis=1)
        return np.column_stack([ends[:, -1], np.maximum(ends - self.dues[orders], 0).sum(axis=1)])

    def _evaluate(self, x: Numbers, out: dict[str, object], *_args: object, **_kwargs: object) -> None:
        out["F"] = self.values(x).astype(float)


def pymoo_rate(shop: FlowShop, evaluations: int) -> float:
    algorithm = NSGA2(
        pop_size=POPULATION,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(prob=0.9),
        mutation=InversionMutation(prob=0.6),
        eliminate_duplicates=False,
    )
    began = time.perf_counter()
    result = minimize(shop, algorithm, ("n_eval", evaluations), seed=1)
    return float(result.algorithm.evaluator.n_eval) / (time.perf_counter() - began)


def shopfront_rate(command: Path, shop: FlowShop, evaluations: int) -> float:
    jobs = [
        {
            "name": str(job),
            "due": int(shop.dues[job]),
            "operations": [{"durations": {f"M{step}": int(shop.durations[step, job])}} for step in range(MACHINES)],
        }
        for job in range(JOBS)
    ]
    machines = [{"name": f"M{step}"} for step in range(MACHINES)]
    with tempfile.TemporaryDirectory() as folder:
        instance, output = Path(folder, "instance.json"), Path(folder, "result.json")
        instance.write_text(json.dumps({"machines": machines, "jobs": jobs}))
        flags = f"--objectives makespan,tardiness --algorithm nsga2 --set population={POPULATION} --threads 1".split()
        call = [str(command), "solve", str(instance), *flags, "--evaluations", str(evaluations), "-o", str(output)]
        began = time.perf_counter()
        done = subprocess.run(call, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - began
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        result = json.loads(output.read_text())

    point = result["front"][0]
    order = [int(operation["job"]) for operation in point["operations"] if operation["step"] == 1]
    if shop.values(np.array([order], dtype=np.int64))[0].tolist() != point["values"]:
        raise SystemExit("the two sides do not score the same problem")
    return float(result["evaluations"]) / seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("command", type=Path, help="a release build of shopfront")
    parser.add_argument("--evaluations", type=int, default=100_000, help="for pymoo; shopfront does ten times as many")
    arguments = parser.parse_args()

    rng = np.random.default_rng(1)
    durations = rng.integers(1, 100, size=(MACHINES, JOBS), dtype=np.int64)
    shop = FlowShop(durations, (durations.sum(axis=0) * rng.uniform(1, 4, size=JOBS)).astype(np.int64))
    ours = shopfront_rate(arguments.command.resolve(), shop, 10 * arguments.evaluations)
    theirs = pymoo_rate(shop, arguments.evaluations)
    print(f"shopfront {ours:,.0f} and pymoo {theirs:,.0f} evaluations a second: {ours / theirs:.0f} times as many")


if __name__ == "__main__":
    main()
