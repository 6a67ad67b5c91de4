"""A case: one molecule in one basis, with its Hamiltonian and method."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from pyscf import gto
from pyscf.data.elements import chemcore
from pyscf.pbc.gto import Cell

from madf._basis import pyscf_shells
from madf._check._energies import NONRELATIVISTIC, SPIN_FREE
from madf._check._inputs import pyscf_ecp
from madf._elements import number_of
from madf._errors import InputError
from madf._readers.formats.common._text import read_text
from madf._readers.names._relativistic import is_relativistic

from .. import catalogue
from .cache import cached, digest, readers

SPIN_ORBIT, DIRAC = "two-component X2C", "Dirac-Coulomb"
# Methods. A set is judged at the exact orbitals, or with RELAXED before the name in its own SCF.
HF, MP2, FROZEN_MP2, BOTH_MP2 = "HF", "MP2", "frozen-core MP2", "MP2 with and without the core"
FUNCTIONALS = ("PBE", "PBE0", "CAMB3LYP")
RELAXED = "self-consistent "
GHOST = "ghost-"

Atoms = tuple[tuple[str, tuple[float, ...]], ...]  # in angstrom

_MEMORY_MB = 11000


@dataclass(frozen=True)
class Molecule:
    name: str = field(compare=False)
    atoms: Atoms
    charge: int = 0
    spin: int = 0  # unpaired electrons
    lattice: tuple[tuple[float, ...], ...] = ()  # of a crystal

    @property
    def symbols(self) -> list[str]:
        return [symbol.removeprefix(GHOST) for symbol, _ in self.atoms]


@dataclass(frozen=True)
class Case:
    molecule: Molecule
    basis: str
    method: str = FROZEN_MP2
    others: tuple[tuple[str, str], ...] = ()  # the elements that take another basis, with its name
    spinors: str = ""  # SPIN_ORBIT or DIRAC, in place of a spin-free Hamiltonian
    finite_nuclei: bool = False

    def __str__(self) -> str:
        return f"{self.molecule.name} in {self.basis}"

    @property
    def hamiltonian(self) -> str:
        return self.spinors or (SPIN_FREE if is_relativistic(self.basis) else NONRELATIVISTIC)

    @property
    def functional(self) -> str:
        return name if (name := self.method.removeprefix(RELAXED)) in FUNCTIONALS else ""

    @property
    def bases(self) -> dict[str, str]:
        """By element."""
        return {s: dict(self.others).get(s, self.basis) for s in sorted(set(self.molecule.symbols))}

    @cached_property
    def key(self) -> str:
        """A hash of the content, in which the molecule's name has no part."""
        m = self.molecule
        atoms = [(symbol, [round(1e5 * x) for x in place]) for symbol, place in m.atoms]
        model = self.bases, self.hamiltonian, self.finite_nuclei, self.method
        return digest((atoms, m.charge, m.spin, m.lattice, *model), 10)

    def mol(self) -> Any:
        """As a PySCF Mole or Cell, which callers share and must not change."""
        return _built(self)

    def frozen(self) -> dict[str, int]:
        """For each correlation energy of the method, the number of orbitals that it leaves out."""
        mol = self.mol()
        core = int(chemcore(mol))
        if self.method == BOTH_MP2:
            return {"mp2": 0, "frozen": core if core < max(mol.nelec) else 0}
        if self.basis.startswith("dyall"):  # beryllium's 1s lies below the frozen 6d of oganesson
            core += mol.elements.count("Be")
        if self.method.endswith(MP2):
            return {"mp2": min(core, *mol.nelec) if self.method.endswith(FROZEN_MP2) else 0}
        return {}


def as_atoms(symbols: Iterable[str], positions: Iterable[Iterable[Any]]) -> Atoms:
    return tuple((s, tuple(map(float, at))) for s, at in zip(symbols, positions, strict=True))


def lines_of(path: Path) -> Iterator[str]:
    """But for the empty ones."""
    try:
        return filter(str.strip, read_text(str(path)).splitlines())
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


@cache
def read_molecules(path: Path) -> dict[str, Molecule]:
    """By name, from concatenated xyz whose titles give name=, charge= and multiplicity=."""
    lines, found = lines_of(path), {}
    for place, count in enumerate(lines, 1):
        try:
            title = dict(word.split("=", 1) for word in shlex.split(next(lines)))
            rows = [next(lines).split() for _ in range(int(count))]
            atoms = as_atoms((row[0] for row in rows), ((x, y, z) for _, x, y, z, *_ in rows))
            name, charge, spin = title["name"], int(title["charge"]), int(title["multiplicity"]) - 1
        except (KeyError, StopIteration, ValueError) as error:
            fault = "needs a count, name=, charge= and multiplicity=, and a line for each atom"
            raise InputError(f"{path}: molecule {place} {fault}") from error
        if name in found:
            raise InputError(f"{path} has {name} twice")
        if (sum(number_of(symbol) for symbol, _ in atoms) - charge - spin) % 2:
            raise InputError(f"{path}: the multiplicity of {name} does not suit its electrons")
        found[name] = Molecule(name, atoms, charge, spin)
    return found


@cache
def element_input(basis: str, symbol: str) -> dict[str, Any]:
    """An element's functions and potential for PySCF. Reading a basis is slow, so they are kept."""

    def read() -> dict[str, Any]:
        atom = catalogue.centre(basis, number_of(symbol)).atom
        found = {"basis": _regrouped(pyscf_shells(atom.shells))}
        if pseudo := catalogue.gth_potential(basis, atom.number):
            found["pseudo"] = gto.basis.load_pseudo(pseudo, symbol)
        elif atom.potential:
            found["ecp"] = pyscf_ecp(atom.potential)
        return found

    return cached("elements", (basis, symbol, readers()), read)


def counts(shells: Iterable[Any]) -> tuple[int, int]:
    """Of the functions, and of the primitives in every function that has them."""
    columns = [(2 * l + 1, own) for l, *rows in shells for own in [*zip(*rows, strict=True)][1:]]
    return sum(n for n, _ in columns), sum(n * sum(map(bool, own)) for n, own in columns)


def free_atom(basis: str, symbol: str) -> Case:
    found = element_input(basis, symbol)
    electrons = sum(found["pseudo"][0]) if "pseudo" in found else number_of(symbol)
    spin = (electrons - found.get("ecp", [0])[0]) % 2
    return Case(Molecule(symbol, ((symbol, (0.0, 0.0, 0.0)),), spin=spin), basis)


@lru_cache(maxsize=16)
def _built(case: Case) -> Any:
    m = case.molecule
    inputs = {symbol: element_input(basis, symbol) for symbol, basis in case.bases.items()}
    settings = {
        key: {symbol: found[key] for symbol, found in inputs.items() if key in found}
        for key in ("basis", "ecp", "pseudo")
    }
    mol = Cell(a=m.lattice) if m.lattice else gto.Mole()
    mol.verbose, mol.max_memory = 0, _MEMORY_MB
    mol.nucmod = "gaussian" if case.finite_nuclei else {}
    return mol.build(False, False, atom=list(m.atoms), charge=m.charge, spin=m.spin, **settings)


def _regrouped(shells: list[Any]) -> list[Any]:
    """For cheap integrals: a shell holds the functions that share primitives, and no others."""
    merged: dict[Any, list[Any]] = {}
    for l, *rows in shells:
        exponents, *columns = zip(*rows, strict=True)
        merged.setdefault((l, *exponents), []).extend(columns)
    found = []
    for (l, *exponents), columns in merged.items():
        apart = [[l, *([a, c] for a, c in zip(exponents, cs, strict=True) if c)] for cs in columns]
        shared = sum(len(part) - 1 for part in apart) > len(exponents)
        found += [[l, *map(list, zip(exponents, *columns, strict=True))]] if shared else apart
    return found
