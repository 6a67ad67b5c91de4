"""Errors in counterpoise Hartree-Fock interaction energies, where atoms only touch."""

from __future__ import annotations

from typing import Any

import numpy as np
from pyscf import gto, scf

from .. import at_exact
from . import bases, markdown
from .generators import PRESETS, fingerprint, generated, published
from .results import label
from .tables import DIMERS

BASES = ("def2-SVP", "def2-TZVP")
GENERATORS = ("jk", "jk contracted", "jkfit")
# In angstrom: near the measured distance of two atoms; and of a hydrogen halide, the bond length
# and the distance of the two halogens
_RARE_GASES = {"He": 2.97, "Ne": 3.10, "Ar": 3.76, "Kr": 4.01, "Xe": 4.36}
_HALIDES = {"F": (0.92, 2.76), "Cl": (1.28, 3.80), "Br": (1.42, 4.10), "I": (1.61, 4.50)}
_DONOR, _ACCEPTOR = 171, 87  # degrees from the axis, on opposite sides
_SIGNS = 2625.5 * np.array([1, -1, -1])  # kJ/mol, for the dimer and its two parts

Monomer = list[tuple[str, tuple[float, ...]]]


def monomers() -> dict[str, tuple[Monomer, Monomer]]:
    def halide(symbol: str, length: float, height: float, degrees: float) -> Monomer:
        x, z = length * np.sin(np.radians(degrees)), length * np.cos(np.radians(degrees))
        return [(symbol, (0, 0, height)), ("H", (x, 0, height + z))]

    found: dict[str, tuple[Monomer, Monomer]] = {
        f"{symbol}2": ([(symbol, (0, 0, 0))], [(symbol, (0, 0, distance))])
        for symbol, distance in _RARE_GASES.items()
    }
    for symbol, (length, distance) in _HALIDES.items():
        acceptor = halide(symbol, length, 0, 180 - _ACCEPTOR)
        found[f"(H{symbol})2"] = acceptor, halide(symbol, length, distance, -_DONOR)
    return found


def measure(name: str, basis: str, generator: str) -> tuple[float, float]:
    """The exact interaction energy and its error, in kJ/mol."""
    own = _fitting_set(name, basis, generator)
    fitting_set = own | {f"GHOST-{symbol}": shells for symbol, shells in own.items()}
    energies, errors = [], []
    for part, mol in enumerate(_calculations(name, basis)):
        exact = _solved(f"dimers/{name}_{basis}_{part}", mol)
        energies.append(exact.hf)
        errors.append(1e-6 * mol.nelectron * at_exact.errors(mol, exact, fitting_set).hf)
    return float(_SIGNS @ energies), float(_SIGNS @ errors)


def run() -> None:
    """Add the rows whose set is new or has changed."""
    recorded = DIMERS.read()
    for key in ((n, b, g) for n in monomers() for b in BASES for g in GENERATORS):
        digest = fingerprint(_fitting_set(*key))
        if recorded.get(key, {}).get("fingerprint") != digest:
            energy, error = measure(*key)
            DIMERS.add(key, fingerprint=digest, energy=f"{energy:.3f}", error=f"{error:.3f}")


def table() -> str:
    recorded = DIMERS.read()
    rows = []
    for name in monomers():
        cells = [name]
        for basis in BASES:
            own = [recorded[name, basis, generator] for generator in GENERATORS]
            errors = (f"{abs(float(row['error'])):.3f}" for row in own)
            cells += [f"{float(own[0]['energy']):.2f}", *errors]
        rows.append(cells)
    titles = [title for basis in BASES for title in (basis, *map(label, GENERATORS))]
    return markdown.table(["", *titles], rows)


def _fitting_set(name: str, basis: str, generator: str) -> dict[str, list[Any]]:
    return {
        symbol: generated(basis, symbol, False, generator).shells
        if generator in PRESETS
        else published(basis, symbol, generator)
        for symbol, _ in monomers()[name][0]
    }


def _calculations(name: str, basis: str) -> list[Any]:
    """The dimer, and each part in the dimer's basis."""
    first, second = monomers()[name]
    dimer = bases.build(basis, first + second)
    ghosts = [[(f"ghost-{symbol}", place) for symbol, place in part] for part in (first, second)]
    shells = dimer.basis | {f"ghost-{symbol}": own for symbol, own in dimer.basis.items()}
    parts = (first + ghosts[1], ghosts[0] + second)
    return [dimer, *(gto.M(atom=p, basis=shells, ecp=dimer.ecp, verbose=0) for p in parts)]


def _solved(name: str, mol: Any) -> at_exact.Exact:
    def solve() -> at_exact.Exact:
        return at_exact.from_scf(scf.hf.RHF(mol).run(chkfile=None, conv_tol=1e-10), mp2=False)

    return at_exact.stored(name, solve)
