"""The command line: python -m tools.assessment STEP..."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable

from madf._errors import MadfError

from . import (
    accd,
    agreement,
    chemistry,
    conditioning,
    dimers,
    measure,
    periodic,
    properties,
    report,
    scan,
    speed,
)
from .cases import SETS, Case, cases
from .generators import OTHERS, PRESETS


def _chosen(args: argparse.Namespace) -> list[Case]:
    every = dict.fromkeys(case for name in args.sets for case in cases(name))
    return [case for case in every if not args.bases or case.basis in args.bases]


STEPS: dict[str, Callable[[argparse.Namespace], None]] = {
    "exact": lambda args: measure.run_exact(_chosen(args)),
    "energies": lambda args: measure.run(_chosen(args), args.generators),
    "agreement": lambda _: agreement.run(),
    "accd": lambda _: accd.run(),
    "scan": lambda _: scan.run(),
    "chemistry": lambda _: chemistry.run(),
    "properties": lambda _: properties.run(),
    "conditioning": lambda _: conditioning.run(),
    "dimers": lambda _: dimers.run(),
    "periodic": lambda _: periodic.run(),
    "speed": lambda _: speed.run(),
    "report": lambda _: report.write(),
}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m tools.assessment",
        description="Measure fitting errors, and write the manual's tables from them. "
        "A step skips what is recorded, unless the fitting set has changed.",
    )
    parser.add_argument("steps", nargs="+", choices=[*STEPS, "all"])
    generators = (*PRESETS, *OTHERS)
    parser.add_argument(
        "--generators", nargs="+", choices=generators, default=generators, help="for energies"
    )
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS, help="for exact, energies")
    bases = sorted({case.basis for name in SETS for case in cases(name)})
    parser.add_argument("--bases", nargs="+", choices=bases, help="for exact, energies")
    args = parser.parse_args()
    try:
        for step in STEPS if "all" in args.steps else args.steps:
            STEPS[step](args)
    except MadfError as error:
        sys.exit(f"assessment: {error}")


if __name__ == "__main__":
    main()
