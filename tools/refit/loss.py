"""How good a choice of the tuned numbers is. Less is better.

A reaction keeps its atoms, so its error is made of what is left of the molecules' errors once a
constant for each element is taken off. That rest is compared with a hand-made set's, at equal size.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from madf._basis import pyscf_shells
from madf._check import _peers
from madf._check._report import LIMITS
from madf._elements import number_of

from .. import at_exact
from ..probe.cases import Case
from .core import fitting_set
from .numbers import Numbers
from .open_f import Diatomic
from .training import Species, solved

Surveyed = Sequence[Case | Diatomic]


class Role(NamedTuple):
    energy: str
    hand_made: str
    # The largest size over the hand-made set's: primitive and contracted, by basis
    sizes: dict[str, tuple[float, float]]


ROLES = {
    "j": Role("coulomb", "jfit", {"def2-SVP": (1.0, 0.9), "def2-TZVP": (1.15, 1.0)}),
    "jk": Role("hf", "jkfit", {"def2-SVP": (0.92, 0.75), "def2-TZVP": (0.92, 0.8)}),
    "mp2": Role("mp2", "rifit", {"def2-SVP": (1.0, 0.85), "def2-TZVP": (1.0, 0.85)}),
}
_SURVEYED = {"compact": ("hf", "mp2"), **{name: (role.energy,) for name, role in ROLES.items()}}
_SIZE_POWER = 3.5  # errors fall with this power of the size
_OVERSIZE, _MISS = 10, 20  # the cost of the share by which a set is too large, and of misses
_ORGANIC = {"H": 10, "C": 4, "N": 1, "O": 1}  # sizes are those of such a molecule


class Score(NamedTuple):
    """Over the hand-made set's."""

    error: float
    size: float


def score(
    numbers: Numbers, preset: str, contract: bool, basis: str, molecules: Sequence[Species]
) -> Score:
    def ours(symbol: str) -> list[Any]:
        return fitting_set(basis, symbol, preset, contract, numbers)

    error, size = _measured(ours, ROLES[preset].energy, basis, molecules)
    their_error, their_size = _hand_made(preset, basis, tuple(molecules))
    return Score(error / their_error, size / their_size)


def share_of_misses(numbers: Numbers, preset: str, contract: bool, cases: Surveyed) -> float:
    """Of small molecules in all kinds of bases, those beyond a limit. Far misses count more."""
    excess = []
    for case in cases:
        auxbasis = {
            symbol: fitting_set(basis, symbol, preset, contract, numbers)
            for symbol, basis in case.basis_of_elements().items()
        }
        found = case.errors(auxbasis, mp2="mp2" in _SURVEYED[preset])
        excess.append(max(abs(getattr(found, key)) / LIMITS[key] for key in _SURVEYED[preset]))
    return float(np.mean([each * (each > 1) for each in excess]))


def loss(
    numbers: Numbers, bases: Sequence[str], molecules: Sequence[Species], cases: Surveyed
) -> float:
    terms = []
    for contract in (False, True):
        for preset, role in ROLES.items():
            for basis in bases:
                error, size = score(numbers, preset, contract, basis, molecules)
                oversize = max(0, size / role.sizes[basis][contract] - 1)
                terms.append(np.log(error * size**_SIZE_POWER) + _OVERSIZE * oversize)
    misses = [
        share_of_misses(numbers, preset, contract, cases)
        for preset in _SURVEYED
        for contract in (False, True)
    ]
    return float(np.mean(terms) + _MISS * np.mean(misses))


@cache
def _hand_made(preset: str, basis: str, molecules: tuple[Species, ...]) -> tuple[float, float]:
    @cache
    def theirs(symbol: str) -> list[Any]:
        return pyscf_shells(
            _peers.hand_made(basis, number_of(symbol), ROLES[preset].hand_made) or ()
        )

    return _measured(theirs, ROLES[preset].energy, basis, molecules)


def _measured(
    set_of: Callable[[str], list[Any]], energy: str, basis: str, molecules: Sequence[Species]
) -> tuple[float, float]:
    """The typical error that is left in reactions, and the size."""
    errors = []
    for this in molecules:
        mol, exact = solved(this, basis)
        auxbasis = {symbol: set_of(symbol) for symbol in this.symbols}
        found = at_exact.errors(mol, exact, auxbasis, mp2=energy == "mp2")
        errors.append(getattr(found, energy) * mol.nelectron)
    elements = sorted({symbol for this in molecules for symbol in this.symbols})
    counts = np.array([[this.symbols.count(each) for each in elements] for this in molecules])
    rest = errors - counts @ np.linalg.lstsq(counts, errors, rcond=None)[0]
    size = sum(
        atoms * (2 * L + 1) * (len(rows[0]) - 1)
        for symbol, atoms in _ORGANIC.items()
        for L, *rows in set_of(symbol)
    )
    # Between the mean and the root mean square, so that the worst count but do not rule
    return float(np.sqrt(np.abs(rest).mean() * np.sqrt(np.square(rest).mean()))), size
