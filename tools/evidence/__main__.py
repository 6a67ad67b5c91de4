"""Measure what a lower and a higher value of a tuned number do, and write that below the number.

The sets and the values are those of its present evidence. Sets and errors are cached, so a
stopped run resumes.
"""

from __future__ import annotations

import argparse
import sys
from fnmatch import fnmatchcase

from madf._errors import MadfError
from madf._options import Options

from ..bench.sets import options
from ..bench.study import CORES, parallel
from . import core, effects, source

_USUAL_SETS, _USUAL_FACTOR = ("jk", "j", "mp2"), 1.5


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.evidence", description=__doc__)
    parser.add_argument("names", nargs="+", metavar="NAME", help="margin, 'presets.jk.*', or all")
    parser.add_argument("--sets", nargs="+", help="as the bench names them: j 'jk contracted'")
    parser.add_argument("--values", nargs=2, type=float, metavar=("LOWER", "HIGHER"))
    parser.add_argument("--dry-run", action="store_true", help="leave the source as it is")
    parser.add_argument("--workers", type=int, default=CORES, help="default: one for each core")
    args = parser.parse_args()
    for name in args.sets or ():
        try:
            Options(**options(name))
        except (MadfError, SyntaxError, TypeError, ValueError) as error:
            parser.error(f"{name} is none of madf's sets: {error}")
    known, plans = source.read(), {}
    for pattern in args.names:
        chosen = [n for n in known.values() if pattern == "all" or fnmatchcase(n.name, pattern)]
        if not chosen:
            parser.error(f"there is no number {pattern}; there are {', '.join(known)}")
        for number in chosen:
            values = args.values or _values(number)
            if not values[0] < number.value < values[1] or (
                number.whole and any(v % 1 for v in values)
            ):
                kind = "whole number" if number.whole else "value"
                parser.error(f"{number.name} is {number.value:g}: give a lower and a higher {kind}")
            sets = args.sets or (number.trials[0].sets if number.trials else _USUAL_SETS)
            plans[number.name] = [source.Trial(tuple(sets), value) for value in values]
    core.compiled()
    try:
        for name, trials in parallel(_measured, list(plans.items()), args.workers, "numbers"):
            print(f"{name} = {known[name].value:g}", *map(source.line, trials), sep="\n  ")
            if not args.dry_run:
                source.write(name, trials)
    except MadfError as error:
        sys.exit(f"evidence: {error}")


def _values(number: source.Number) -> list[float]:
    """Those tried before, as long as the number lies between them."""
    tried, value = [trial.value for trial in number.trials], number.value
    if len(tried) == 2 and tried[0] < value < tried[1]:
        return tried
    if number.whole:
        return [value - 1, value + 1]
    return sorted(float(f"{value * _USUAL_FACTOR**power:.2g}") for power in (-1, 1))


def _measured(name: str, trials: list[source.Trial]) -> tuple[str, list[source.Trial]]:
    key = name.replace(".", "%")
    return name, [t._replace(outcome=effects.outcome(t.sets, f"{key}={t.value:g}")) for t in trials]


if __name__ == "__main__":
    main()
