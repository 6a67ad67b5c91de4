"""The fixed training cases, and what a change does to the sets' size and errors there."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from statistics import fmean, geometric_mean

from ..bench.cache import cached
from ..bench.case import Case, counts
from ..bench.errors import errors
from ..bench.results import LIMITS
from ..bench.sets import FittingSet, judged
from ..bench.studies import training
from ..bench.survey import cases as survey
from . import core

# Few elements, since their sets cost most, in every kind of bond that the model has
_REACTING = (
    "[H][H] H3+ C O [OH-] [OH3+] C#C [C-]#[O+] CO OO F FF (HF)2 CF Cl ClCl "
    "[Li][H] [Li][Li] [Li]O [Li]Cl [AlH3] [AlH2]F Al3- Br FBr"
)
_TRIPLE_ZETA = "O [C-]#[O+]"
# A relativistic basis, and one in which the neighbours' functions correlate the core
_UNUSUAL = "GaH in x2c-SV(P)all-2c", "CH3+ in asigmaDZ"
# Completion and polarisation act in valence, minimal and unpolarised bases.
_INCOMPLETE = (
    "F2 in ccECP-cc-pVDZ; FH in CRENBL; Br2 in CRENBL ECP; ScH in CRENBS; HgF2 in CRENBS; "
    "AuH2- in CRENBS ECP; IF in BFD-VDZ; Ne2 in SZV-GTH; He2 in DZV-GTH; LiH in LANL2DZ; "
    "NaH in Scaled MINI; KH in 6-31G-Blaudeau; PH3 in DZ + Rydberg (Dunning-Hay); N2 in 3-21G; "
    "NaF in Grimme vDZP; AgH in SZV-MOLOPT-SR-GTH"
)
_EMPTY_VALENCE_S = "PdH2", "STO-3G"  # on which that rule was chosen


@cache
def cases(standard: bool) -> tuple[list[Case], dict[Case, int]]:
    """All of them; and with their electrons, those that share sets and so can form reactions."""
    surveyed = {str(case): case for case in training.surveyed()}
    if standard:
        incomplete = [surveyed[name] for name in _INCOMPLETE.split("; ")]
        return [*incomplete, survey.case(*_EMPTY_VALENCE_S)], {}
    reacting, larger = (
        [case for case in training.molecules(basis) if case.molecule.name in names.split()]
        for basis, names in zip(training.BASES, (_REACTING, _TRIPLE_ZETA), strict=True)
    )
    electrons = {case: case.mol().nelectron for case in reacting}
    return [*reacting, *larger, *(surveyed[name] for name in _UNUSUAL)], electrons


@cache
def scores(name: str, change: str) -> dict[str, float]:
    """The number of functions, the mean error over its limit, and the mean that reactions keep."""
    every, reacting = cases(name.startswith("standard"))
    energies, size, found = judged(name), 0, {}
    for case in every:
        own = FittingSet({s: core.shells(b, s, name, change) for s, b in case.bases.items()})
        size += sum(counts(own.shells[symbol])[0] for symbol in case.molecule.symbols)
        measure = partial(errors, case, own.shells, energies)
        found[case] = cached("errors", (case.key, own.fingerprint, energies), measure)
    used = [max(abs(each[e]) / LIMITS[e] for e in energies) for each in found.values()]
    if not reacting:
        return {"size": size, "error": fmean(used)}
    totals = [found[case][energies[0]] * electrons for case, electrons in reacting.items()]
    left = training.left_in_reactions(list(reacting), totals)
    return {"size": size, "error": fmean(used), "reactions": fmean(left)}


def outcome(names: Sequence[str], change: str) -> str:
    """In words. Several sets' changes are averaged."""
    pairs = [(scores(name, change), scores(name, "")) for name in names]
    if all(new == old for new, old in pairs):
        return "the same sets"
    shared = (key for key in pairs[0][0] if all(key in new for new, _ in pairs))
    ratios = {key: geometric_mean(new[key] / old[key] for new, old in pairs) for key in shared}
    return ", ".join(f"{key} {round(100 * (x - 1), 1) + 0:+.1f} %" for key, x in ratios.items())
