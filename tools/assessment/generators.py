"""The fitting set that each generator gives for a case, and the energies that it is judged by."""

from __future__ import annotations

import hashlib
import warnings
from functools import cache
from typing import Any, NamedTuple

from pyscf import gto
from pyscf.lib.exceptions import BasisNotFoundError

import madf
from madf._basis import pyscf_shells
from madf._check import _peers

from ..autoaux import autoaux_by_name
from . import bases
from .cases import Case
from .molecules import G2, molecule

ALL_PURPOSE = ("standard", "compact", "tight")
CONTRACTED = " contracted"
PRESETS = (
    *ALL_PURPOSE,
    "compact contracted",
    "jk",
    "jk contracted",
    "j",
    "j contracted",
    "mp2",
    "mp2 contracted",
)
OTHERS = ("autoaux", "etb", "rifit", "jkfit", "jfit")
GUIDE = "autoaux"  # converges the four-component SCF, where exact integrals would cost too much

AuxBasis = dict[str, list[Any]]


class Generated(NamedTuple):
    shells: list[Any]
    warned: bool


def role(generator: str) -> str:
    """What a set is made for: "mp2" and all below it, "hf" and below, or "coulomb"."""
    name = generator.removesuffix(CONTRACTED)
    return {"jk": "hf", "jkfit": "hf", "j": "coulomb", "jfit": "coulomb"}.get(name, "mp2")


def measured_on(case: Case) -> list[str]:
    """The generators that a case is measured with, if they cover its elements."""
    wanted = [*PRESETS, *OTHERS]
    if case.molecule not in G2 or case.basis not in ("cc-pVDZ", "cc-pVTZ"):
        wanted.remove("etb")
    if case.has_spinors:  # no MP2 is run with them
        return [name for name in wanted if not name.startswith(("mp2", "rifit"))]
    return wanted


def auxbasis(case: Case, generator: str, **options: Any) -> AuxBasis:
    """The set as PySCF takes it. It is empty where no hand-made set covers the molecule."""
    if generator == "etb":
        return _peers.even_tempered(case.mol())
    found = {}
    for symbol in molecule(case.molecule).elements:
        if generator in PRESETS:
            shells = generated(case.basis, symbol, case.relativistic, generator, **options).shells
        else:
            shells = published(bases.published_name(case.basis, symbol), symbol, generator)
        if not shells:
            return {}
        found[symbol] = shells
    return found


def warned(case: Case, generator: str) -> str:
    """Whether madf warned for any element: "yes" or "no". Empty for the sets of others."""
    if generator not in PRESETS:
        return ""
    elements = molecule(case.molecule).elements
    sets = [generated(case.basis, symbol, case.relativistic, generator) for symbol in elements]
    return "yes" if any(found.warned for found in sets) else "no"


def fingerprint(fitting_set: AuxBasis) -> str:
    """A digest that changes with the set, but not with its last digits."""
    text = ";".join(
        f"{symbol} {shell[0]} " + " ".join(f"{x:.4e}" for row in shell[1:] for x in row)
        for symbol, shells in sorted(fitting_set.items())
        for shell in shells
    )
    return hashlib.sha256(text.encode()).hexdigest()[:10]


@cache
def generated(
    basis: str, symbol: str, relativistic: bool, generator: str, **options: Any
) -> Generated:
    """One of madf's sets for one element."""
    atom = bases.build(basis, [(symbol, (0, 0, 0))], spin=None)
    preset = generator.removesuffix(CONTRACTED)
    if preset != generator:
        options["contract"] = True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", madf.MadfWarning)
        fit = madf.generate(atom, preset=preset, relativistic=relativistic, **options)
    return Generated(fit.to_pyscf()[symbol], bool(fit[symbol].warnings))


@cache
def published(basis: str, symbol: str, generator: str) -> list[Any]:
    if generator == "autoaux":
        return pyscf_shells(autoaux_by_name(basis, gto.charge(symbol)))
    if (basis, generator) == ("cc-pVDZ", "jkfit"):  # PySCF has it; the Exchange does not
        try:
            return gto.basis.load("cc-pVDZ-JKFIT", symbol)
        except BasisNotFoundError:
            return []
    return pyscf_shells(_peers.hand_made(basis, gto.charge(symbol), generator) or ())
