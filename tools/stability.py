"""Are the optimised sets the same under other BLAS kernels? python -m tools.stability

A seeded sample of atoms, presets and contraction is generated once under each of OpenBLAS's
kernels. The processor must be able to run them all. Sets are cached, so a stopped run resumes.
"""

from __future__ import annotations

import argparse
import ctypes
import os
import random

import numpy as np

import madf
from madf import _core
from madf._basis import Centre
from madf._generate import fit_centre
from madf._options import PRESETS, Options

from .bench import pages
from .bench.cache import cached, this_madf
from .bench.study import CORES, parallel
from .sweep import inputs

SETS = 1000
KERNELS = ("SkylakeX", "Haswell", "Nehalem")
TOLERANCE = 1e-3  # of an exponent

Made = tuple[str, list[float]] | None  # shells and exponents; None if the basis is refused


def jobs(count: int) -> list[tuple[Centre, Options]]:
    """A tenth more than asked, since some bases are refused."""
    draw = random.Random(1)
    given = inputs.read(inputs.sample_pairs(count + count // 10, seed=1))
    centres = [given.centres[key] for key in given.keys.values()]
    draw.shuffle(centres)
    return [
        (c, Options(preset=draw.choice(PRESETS[1:]), contract=draw.random() < 0.5)) for c in centres
    ]


def made_under(kernel: str, place: int, centre: Centre, options: Options) -> tuple[int, Made]:
    def generate() -> Made:
        try:
            atom = fit_centre(centre, options)
        except madf.InputError:
            return None
        return atom.shells, np.concatenate(list(atom.values())).tolist()

    in_use = ctypes.CDLL(_core.__file__).openblas_get_corename  # NumPy and PySCF bring other BLAS
    in_use.restype = ctypes.c_char_p
    if in_use().decode() != kernel:
        raise SystemExit(f"stability: asked for the kernel {kernel}, and got {in_use().decode()}")
    return place, cached(f"stability/{this_madf()}", (kernel, centre, options), generate)


def spread(versions: list[Made]) -> float:
    """The largest relative difference of an exponent; infinite if the shells differ."""
    sets = [each for each in versions if each]
    if len(sets) < len(versions) or len({(shells, len(kept)) for shells, kept in sets}) > 1:
        return np.inf
    return float(np.ptp(np.log([kept for _, kept in sets]), axis=0).max())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.stability", description=__doc__)
    parser.add_argument("--sets", type=int, default=SETS)
    parser.add_argument("--kernels", nargs="+", default=KERNELS)
    args = parser.parse_args()
    work, made = jobs(args.sets), []
    for kernel in args.kernels:
        os.environ["OPENBLAS_CORETYPE"] = kernel  # which a new process reads
        tasks = [(kernel, place, *job) for place, job in enumerate(work)]
        made.append(dict(parallel(made_under, tasks, CORES, kernel, fresh=True)))
    versions = [(job, [own[place] for own in made]) for place, job in enumerate(work)]
    found = [(spread(own), job) for job, own in versions if any(own)][: args.sets]
    for difference, (centre, options) in found:
        if difference > TOLERANCE:
            preset = options.preset + " contracted" * options.contract
            print(f"{centre.label} in {centre.name}, {preset}: {difference:.2g}")
    spreads = np.array([difference for difference, _ in found])
    counts = (np.isfinite(spreads).sum(), (spreads <= TOLERANCE).sum(), (spreads == 0).sum())
    header = ("Sets", "Same shells", f"Exponents within {100 * TOLERANCE:g} %", "Identical")
    largest = f"{100 * spreads[np.isfinite(spreads)].max():.2f} %"
    table = pages.table((*header, "Largest difference"), [(len(spreads), *counts, largest)], 0)
    print(table)
    if (args.sets, args.kernels) == (SETS, KERNELS):
        pages.write({"stability": table})


if __name__ == "__main__":
    main()
