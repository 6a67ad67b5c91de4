"""Errors in the reaction energies of a folder, which holds reactions.csv and species.xyz."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from statistics import fmean

from pyscf.data import nist

from madf._errors import InputError

from ..case import Case, lines_of, read_molecules
from ..pages import mean_and_worst, table
from ..results import Result, Results
from ..sets import HAND_MADE, beside_hand_made, label
from ..study import Job

KJ_PER_MOL = nist.HARTREE2J * nist.AVOGADRO / 1000
KCAL_PER_MOL = KJ_PER_MOL / 4.184


def total_error(row: Result) -> float:
    """In hartree, in the energies that the set is made for."""
    return 1e-6 * row.electrons * sum(row.errors[energy] for energy in row.judged)


def combined(
    rows: Results, weights: Mapping[str, float], value: Callable[[Result], float] = total_error
) -> float | None:
    """The weighted sum over the molecules of those names. None if one has no row."""
    values = {row.molecule: value(row) for row in rows.where(molecule=weights)}
    return (
        sum(weights[name] * values[name] for name in weights)
        if len(values) == len(weights)
        else None
    )


def weights(reaction: str) -> dict[str, float]:
    """Of a line such as "-1 CO -1 H2 +1 H2CO"."""
    words, found = reaction.split(), dict.fromkeys(reaction.split()[1::2], 0.0)
    for weight, name in zip(words[::2], words[1::2], strict=True):
        found[name] += float(weight)
    return found


def jobs(folder: Path) -> Iterator[Job]:
    """A reaction is the group of its species."""
    species = read_molecules(folder / "species.xyz")
    sets = [name for preset in HAND_MADE for name in beside_hand_made(preset)]
    for row in csv.DictReader(lines_of(path := folder / "reactions.csv")):
        try:
            basis, reaction = row["basis"].strip(), row["reaction"].strip()
            molecules = [species[name] for name in weights(reaction)]
        except (AttributeError, KeyError, ValueError) as error:
            fault = "a basis, and a reaction of weights and names from species.xyz"
            raise InputError(f"{path}: each row needs {fault}, but one is {row}") from error
        yield from (Job(reaction, Case(molecule, basis), sets) for molecule in molecules)


def summary(results: Results) -> dict[str, str]:
    rows, results = [], results.where(study="reactions")
    for basis in results.distinct("basis"):
        for preset, hand_made in HAND_MADE.items():
            theirs = _figures(results.where(basis=basis, set=hand_made))
            for name in beside_hand_made(preset):
                ours = _figures(results.where(basis=basis, set=name))
                if both := [(ours[key], theirs[key]) for key in ours if key in theirs]:
                    own, other = (list(zip(*side, strict=True)) for side in zip(*both, strict=True))
                    ratios = [fmean(a) / fmean(b) for a, b in zip(own, other, strict=True)]
                    ratios.insert(1, max(own[0]) / max(other[0]))
                    cells = (len(both), mean_and_worst(own[0], 4), *(f"{x:.2f}" for x in ratios))
                    rows.append([basis, label(name), *cells])
    header = ("Reactions", "Mean / worst (kcal/mol)", "Mean", "Worst", "Functions", "Primitives")
    return {"reactions, over the hand-made set's": table(("", "Set", *header), rows, 2)}


def _figures(results: Results) -> dict[str, tuple[float, float, float]]:
    """By reaction: the error, and the functions and primitives for each orbital function."""
    found = {}
    for reaction in results.distinct("group"):
        own = results.where(group=reaction)
        if (error := combined(own, weights(reaction))) is not None:
            nao, *sizes = (
                sum(column)
                for column in zip(*((r.nao, r.naux, r.primitives) for r in own), strict=True)
            )
            found[reaction] = KCAL_PER_MOL * abs(error), sizes[0] / nao, sizes[1] / nao
    return found
