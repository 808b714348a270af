"""Writes expected.json: point sets, and what moocore and NumPy make of them.

pip install moocore==0.3.2 && python3 tests/measures/record.py
"""

import json
from pathlib import Path

import moocore
import numpy as np

rng = np.random.default_rng(4)


def sphere(count, objectives, radius):
    """Whole-numbered points of which few dominate another."""
    points = np.abs(rng.normal(size=(count, objectives)))
    return np.rint(radius * points / np.linalg.norm(points, axis=1, keepdims=True)).astype(int)


def fronts(objectives):
    corner = np.full(objectives, 90)
    some = sphere(12, objectives, 80)
    on, beyond = some.copy(), some.copy()
    on[::2, 0] = 90
    beyond[::2, -1] = 95
    yield "spread", sphere(40, objectives, 80), corner
    yield "repeated", np.vstack([some, some[:5], some[:1]]), corner
    yield "tied and dominated", rng.integers(0, 5, (30, objectives)) * 20, corner
    yield "on the reference point", np.vstack([on, corner]), corner
    yield "beyond the reference point", beyond, corner
    yield "all beyond", some + 100, corner
    yield "one point", some[:1], corner
    yield "negative fractions", np.round(sphere(15, objectives, 800) / 7 - 60, 2), corner + 0.5


def measured(name, front, corner):
    objectives = front.shape[1]
    reference = moocore.filter_dominated(np.vstack([sphere(8, objectives, 75), front[:2]]).astype(float))
    case = {"name": f"{name}, {objectives} objectives", "front": front.tolist(), "corner": corner.tolist()}
    scale = 100 / np.where(np.ptp(reference, axis=0) > 0, np.ptp(reference, axis=0), 100)
    nearest = np.linalg.norm(front[:, None] - reference[None], axis=2).min(axis=1)
    return case | {
        "reference": reference.tolist(),
        "non_dominated": len(moocore.filter_dominated(front)),
        "hypervolume": moocore.hypervolume(front, ref=corner),
        "epsilon": moocore.epsilon_additive(front, ref=reference),
        "igd_plus": moocore.igd_plus(front, ref=reference),
        "d1_r": moocore.igd(front * scale, ref=reference * scale),
        "gd": np.linalg.norm(nearest) / len(front),
        "sp": np.linalg.norm(np.ptp(front, axis=0) * scale),
        "rho": len(set(map(tuple, front.tolist())) & set(map(tuple, reference.tolist()))),
    }


def lattice(objectives, count):
    """Thousands of points near a plane, by a formula that the test repeats."""
    rows = [
        [(index * index * step + index) % 10007 for step in (31, 577, 4099)[: objectives - 1]] for index in range(count)
    ]
    points = [[*row, 30021 - sum(row) + index % 7] for index, row in enumerate(rows)]
    return {
        "objectives": objectives,
        "count": count,
        "hypervolume": moocore.hypervolume(points, ref=[31000] * objectives),
    }


def attained(radius):
    methods = [
        [moocore.filter_dominated(sphere(8, 2, radius) + rng.integers(0, 4, (8, 2))) for _ in range(5)] for _ in "ab"
    ]
    stacked = [
        np.vstack([np.c_[run, np.full(len(run), index + 1)] for index, run in enumerate(runs)]) for runs in methods
    ]
    surfaces = moocore.eaf(stacked[0][:, :2], sets=stacked[0][:, 2])
    rectangles = moocore.eafdiff(*stacked, intervals=5, rectangles=True)
    return {
        "first": [run.astype(int).tolist() for run in methods[0]],
        "second": [run.astype(int).tolist() for run in methods[1]],
        "surfaces": [
            surfaces[np.isclose(surfaces[:, 2], 20 * level), :2].astype(int).tolist() for level in range(1, 6)
        ],
        "rectangles": np.minimum(rectangles, 1000).round().astype(int).tolist(),
    }


sections = {
    "fronts": [measured(*case) for objectives in (2, 3, 4) for case in fronts(objectives)],
    "large": [lattice(objectives, 3000) for objectives in (2, 3, 4)],
    "attainment": [attained(radius) for radius in (12, 50)],
}
lines = (
    f'"{key}": [\n' + ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases) + "\n]"
    for key, cases in sections.items()
)
Path(__file__).with_name("expected.json").write_text("{" + ",\n".join(lines) + "}\n")
