"""Refit the tuned numbers on the training cases, and rewrite fortran/src/base/madf_tuning.f90.

The search starts from the numbers in that file, which change only for better ones. A trial takes
several minutes on all cases. Trials are kept under build/refit/, so a stopped run resumes; delete
that folder when the core has changed.
"""

from __future__ import annotations

import argparse
import json
from typing import Any

import numpy as np
from scipy.optimize import differential_evolution

from ..probe.cases import cases
from ..progress import Progress
from . import numbers, open_f, training
from .loss import ROLES, Surveyed, loss, score

_POPULATION = 8
_SPREAD, _REACH = 0.15, 1.0  # of a number's logarithm: at the start, and at most
# These set lengths or stand in an exponent, so that a little goes far.
_STIFF = {"bond_stretch": 0.25, "contact_stretch": 0.4, "error_power": 0.3}
# No training error tells of these: they say how tight `tight` is, what heavy atoms may cost, and
# how well a requested error is met. Judge them by the survey's and the assessment's tables.
_CHOSEN = ("price_tight", "diluting_electrons", "error_power")


def main() -> None:
    start = numbers.read()
    parser = argparse.ArgumentParser(prog="python -m tools.refit", description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=start, metavar="NAME", help="refit these numbers alone"
    )
    parser.add_argument("--generations", type=int, default=20, help=f"of {_POPULATION} trials")
    parser.add_argument("--bases", nargs="+", choices=training.BASES, default=training.BASES)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth case")
    parser.add_argument("--dry-run", action="store_true", help="leave the file as it is")
    parser.add_argument("--score", action="store_true", help="only judge the present numbers")
    args = parser.parse_args()
    molecules = training.species()[:: args.every]
    best = start if args.score else _search(start, args)
    for name in best:
        if best[name] != start[name]:
            print(f"{name}: {start[name]:g} -> {best[name]:g}")
    print("Errors in reactions, and sizes, over the hand-made set's:")
    for preset in ROLES:
        for contract in (False, True):
            scores = {
                basis: score(best, preset, contract, basis, molecules) for basis in args.bases
            }
            cells = (f"{basis} {own.error:.2f} at {own.size:.2f}" for basis, own in scores.items())
            print(f"  {preset + ' contracted' * contract:15}", *cells, sep="  ")
    if best != start and not args.dry_run:
        numbers.write(best)


def _search(start: numbers.Numbers, args: argparse.Namespace) -> numbers.Numbers:
    names = args.only or [name for name in start if name not in _CHOSEN]
    molecules = training.species()[:: args.every]
    surveyed: Surveyed = (*cases("training")[:: 4 * args.every], *open_f.DIATOMICS[:: args.every])
    progress = Progress("refit/trials")
    known = progress.read()

    def moved(steps: Any) -> numbers.Numbers:
        values = (
            start[n] * np.exp(s * _STIFF.get(n, 1)) for n, s in zip(names, steps, strict=True)
        )
        return start | {n: float(f"{value:.2e}") for n, value in zip(names, values, strict=True)}

    def judged(steps: Any) -> float:
        key = json.dumps([moved(steps), args.bases, args.every])
        if key not in known:
            known[key] = loss(moved(steps), args.bases, molecules, surveyed)
            progress.add(key, known[key])
            print(f"loss {known[key]:.3f}", flush=True)
        return float(known[key])

    # Sets change by whole shells, so the loss has no gradient to follow.
    population = np.random.default_rng(0).normal(0, _SPREAD, (_POPULATION, len(names)))
    population[0] = 0
    bounds = [(-_REACH, _REACH)] * len(names)
    found = differential_evolution(
        judged, bounds, maxiter=args.generations, init=population, polish=False, tol=0, seed=0
    )
    return moved(found.x) if found.fun < judged(population[0]) else start


if __name__ == "__main__":
    main()
