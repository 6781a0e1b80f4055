"""The solver and the cell functions, within one process."""

import math

import numpy as np
from scipy import optimize, special

from storcap_xl import Bounds, Terms, size_classes, size_random
from storcap_xl.udfs import STORCAP_CN
from tests.benchmarks.measure import Row, best_times, milliseconds
from tests.solver.reference import paper_items

TERMS = Terms(1, 1, 0.1, 0.05)


def slsqp(high, count):
    """The same problem in z, with analytic gradients and a feasible start."""
    sd = np.sqrt((np.sort(high)[::-1].reshape(count, -1) ** 2).sum(axis=1) / 12)

    def density(z):
        return np.exp(-z * z / 2) / math.sqrt(2 * math.pi)

    result = optimize.minimize(
        lambda z: sd @ (z + density(z) - z * special.ndtr(-z)),
        np.full(count, special.ndtri(0.9 ** (1 / count))),
        jac=lambda z: sd * special.ndtr(z),
        bounds=[(special.ndtri(0.95), None)] * count,
        constraints={
            "type": "ineq",
            "fun": lambda z: special.log_ndtr(z).sum() - math.log(0.9),
            "jac": lambda z: density(z) / special.ndtr(z),
        },
        method="SLSQP",
        options={"ftol": 1e-10, "maxiter": 1000},
    )
    return high.sum() / 2 + sd @ result.x


def classes_on_the_papers_items():
    bounds = paper_items()
    for count, target in ((5, 5), (100, 100)):
        times, answers = best_times(
            lambda count=count: size_classes(bounds, TERMS, count).capacity,
            lambda count=count: slsqp(bounds.high, count),
            lambda count=count: size_classes(bounds, TERMS, count, method="fibonacci").capacity,
            repeats=5,
            in_a_row=10,
        )
        assert np.allclose(answers, answers[0], rtol=1e-6), answers
        work = f"CN, `normal`, {count} classes"
        yield Row(
            work,
            "SLSQP",
            times[1] / times[0],
            "× faster",
            at_least=target,
            detail=milliseconds(times[:2]),
        )
        yield Row(
            work,
            "the Fibonacci search",
            times[2] / times[0],
            "× faster",
            detail=milliseconds(times[::2]),
        )


def cell_function_on_tuples():
    high = np.random.default_rng(1).lognormal(1.5, 1, 100_000)
    cells = tuple((0.0, top) for top in high.tolist())
    times, (capacity, array) = best_times(
        lambda: STORCAP_CN(cells, 1, 1, 0.1, 5), lambda: np.asarray(cells), repeats=15
    )
    assert capacity == size_classes(Bounds(*array.T), Terms(1, 1, 0.1), 5).capacity
    yield Row(
        "`STORCAP_CN`, 100,000 rows",
        "`numpy.asarray`",
        times[0] / times[1],
        "× the time",
        3,
        detail=milliseconds(times),
    )


def whole_pallets():
    high = np.random.default_rng(2).lognormal(1.5, 1, 100_000)

    def simulate():
        rng = np.random.default_rng(3)
        return np.concatenate(
            [np.ceil(rng.random((10, len(high))) * high).sum(axis=1) for _ in range(100)]
        )

    times, (capacity, totals) = best_times(
        lambda: size_random(Bounds(0, high), Terms(1, 1, 0.05), "pallets").capacity,
        simulate,
        repeats=7,
    )
    assert abs((totals > capacity).mean() - 0.05) < 3 * math.sqrt(0.05 * 0.95 / 1000)
    yield Row(
        "RAN, `pallets`, 100,000 items",
        "1,000 Monte Carlo draws",
        times[0] / times[1],
        "× the time",
        0.5,
        detail=milliseconds(times),
    )
