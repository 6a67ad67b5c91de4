"""The fitting set of one centre, and how it came about."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._basis import Shell

Array = NDArray[np.float64]

SHELL_LETTERS = "spdfghiklmnoqrtuvwxyz"
# The energies that the presets with one purpose are made for
_MADE_FOR = {"jk": ("hf",), "j": ("coulomb",), "mp2": ("mp2",)}
ENERGY_TITLES = {"coulomb": "Coulomb", "hf": "HF", "mp2": "MP2"}
LIMITS = {"coulomb": 30.0, "hf": 20.0, "mp2": 10.0}  # microhartree per electron


@dataclass(frozen=True, eq=False)
class Orbitals:
    """The model atom's radial orbitals of one angular momentum, lowest first.

    Attributes:
        energies: the orbital energies, in hartree.
        mean_field_occupancies: the electrons in each spatial orbital, from 0 to 2.
        occupancies: the same with the first-order Møller-Plesset (MP1) correction.
    """

    energies: Array
    mean_field_occupancies: Array
    occupancies: Array


@dataclass(frozen=True, eq=False)
class Channel:
    """The fitting functions of one angular momentum L. Exponents descend.

    Energies are in hartree. For "standard" they are the free atom's model energy. For an
    optimised preset they are the weighted fitting error that it minimises in the model bonds.

    Attributes:
        complete_pool: the exponents of all products of the orbital primitives. It is empty
            where an optimised set goes beyond the L of any product.
        pool: the candidates that are left after regularisation and screening.
        exponents: the ones kept. An optimised preset does not take them from the pool.
        pool_energy: the energy that the whole pool fits; for an optimised preset, all of it.
        threshold: "standard" adds shells until less energy than this remains, and an optimised
            preset until a shell gains less. It is 0 if an error was requested.
        remaining_energies: what is left with 0, 1, 2, ... shells. It can run on past the last
            one kept.
        unfitted_energy: the free atom's model energy that the set leaves, inside the pool's span
            or not. None for a centre that is no element.
        coefficients: one row for each normalised primitive and one column for each function.
            None if each primitive is a function.
    """

    complete_pool: Array = field(repr=False)
    pool: Array
    exponents: Array
    pool_energy: float
    threshold: float
    remaining_energies: Array
    # Fields from here on have defaults, which old pickles fall back on.
    unfitted_energy: float | None = None
    coefficients: Array | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False)
class AtomFit(Mapping[int, Array]):
    """The fitting set of one centre. It maps each angular momentum L to its exponents.

    Two sets are equal if their exponents and coefficients are. The errors and `passed` are None
    for a centre that is no element, and in pickles of a release that lacked them.

    Attributes:
        label: the element's symbol, or the atom's label.
        number: the atomic number, or 0 for a centre that is no element.
        orbital_basis: the name of the orbital basis, or where it came from.
        preset: the preset that made the set, or for which it was kept.
        zeta: the smallest ratio of neighbouring exponents.
        tau1: the threshold up to twice the highest occupied l. It has no effect with `error`.
        tau2: the same for higher L.
        relativistic: whether the orbital basis was taken to be relativistic.
        cartesian: whether the orbital shells were taken to be Cartesian.
        core_electrons: the electrons that a core potential replaces.
        lmax: the highest L that was allowed, or None.
        lmax_energy_loss: the model energy that `lmax` gave up, in hartree.
        orbital_size: the number of functions in the orbital basis.
        notes: lines that say where the set departs from the paper's, and what `fill` decided.
        channels: by L, the candidates and energies behind the set.
        orbitals: by l, the orbitals of the model atom.
        hf_error_per_electron: the free atom's Hartree-Fock energy, fitted minus exact, in
            microhartree per electron.
        coulomb_error_per_electron: the same for its Coulomb energy.
        passed: whether these errors and `bond_errors` are within their limits, in the energies
            that the preset is made for. For "standard" without `complete`, only the free atom
            counts.
        contracted: whether the fitting functions are contracted.
        unbound_l: the l of an occupied subshell that the orbital basis cannot bind, or None.
        warnings: lines that give reasons to distrust the set.
        bond_errors: the sizes of the "coulomb", "hf" and "mp2" errors to expect in molecules,
            estimated in model bonds, in microhartree per electron. "jk" and "j" have no MP2
            error, and "standard" has None unless `lmax` has cut the set.
        error: the error that was requested, in microhartree per electron, or None.
        kept_from: the name of the set from which `fill` kept this one, or None if madf generated
            it. A kept set has no pools, and `zeta`, `tau1` and `tau2` had no part in it.
        references: the papers that a kept set comes from, if the Basis Set Exchange names them.
    """

    label: str
    number: int
    orbital_basis: str
    preset: str
    zeta: float
    tau1: float
    tau2: float
    relativistic: bool
    cartesian: bool
    core_electrons: int
    lmax: int | None
    lmax_energy_loss: float
    orbital_size: int
    notes: tuple[str, ...]
    channels: dict[int, Channel] = field(repr=False)
    orbitals: dict[int, Orbitals] = field(repr=False)
    # Fields from here on have defaults, which old pickles fall back on.
    hf_error_per_electron: float | None = None
    coulomb_error_per_electron: float | None = None
    passed: bool | None = None
    contracted: bool = False
    unbound_l: int | None = None
    warnings: tuple[str, ...] = ()
    bond_errors: dict[str, float] | None = None
    error: float | None = None
    kept_from: str | None = None
    references: tuple[str, ...] = ()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "warnings" not in state:
            vars(self)["warnings"] = tuple(_warnings_of_old_pickle(self))

    @property
    def role(self) -> str:
        """The block that the set is written to: "jk" or "j" for those presets, else "ri"."""
        return self.preset if self.preset in ("jk", "j") else "ri"

    @property
    def unfitted_energy(self) -> float | None:
        """The model energy that the set leaves in all channels, in hartree."""
        parts = [channel.unfitted_energy for channel in self.channels.values()]
        return None if None in parts else sum(filter(None, parts), 0.0)

    @property
    def exponents(self) -> dict[int, Array]:
        """The kept exponents by L, largest first."""
        return {L: c.exponents for L, c in self.channels.items() if c.exponents.size}

    @property
    def coefficients(self) -> dict[int, Array]:
        """By L, one row for each exponent and one column for each fitting function.

        They multiply normalised primitives. Without contraction each matrix is an identity.
        """
        return {
            L: np.eye(c.exponents.size) if c.coefficients is None else c.coefficients
            for L, c in self.channels.items()
            if c.exponents.size
        }

    @property
    def size(self) -> int:
        """The number of spherical fitting functions."""
        return sum((2 * L + 1) * c.shape[1] for L, c in self.coefficients.items())

    @property
    def shells(self) -> str:
        """The composition, such as "6s2p1d"."""
        return "".join(
            f"{c.shape[1]}{SHELL_LETTERS[L] if len(SHELL_LETTERS) > L else f'(L={L})'}"
            for L, c in self.coefficients.items()
        )

    def __getitem__(self, L: int) -> Array:
        return self.exponents[L]

    def __iter__(self) -> Iterator[int]:
        return iter(self.exponents)

    def __len__(self) -> int:
        return len(self.exponents)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AtomFit):
            return NotImplemented
        ours, theirs = self.coefficients, other.coefficients
        return list(self) == list(other) and all(
            np.array_equal(self[L], other[L]) and np.array_equal(ours[L], theirs[L]) for L in self
        )

    def __repr__(self) -> str:
        return f"<AtomFit {self.label} {self.shells}: {self.size} functions, {self.orbital_basis}>"


Sets = Mapping[str, AtomFit]  # by the label of the centre


def roles_served(preset: str) -> tuple[str, ...]:
    """The blocks of a program's input that a preset's set is good for."""
    return {"j": ("j",), "jk": ("j", "jk"), "mp2": ("ri",)}.get(preset, ("j", "jk", "ri"))


def made_for(preset: str) -> tuple[str, ...]:
    """The energies that a preset is judged in. Whatever serves "hf" serves "coulomb" too."""
    return _MADE_FOR.get(preset, ("hf", "mp2"))


def _warnings_of_old_pickle(atom: AtomFit) -> Iterator[str]:
    """0.2.0 kept the findings without their text. Later warnings need nothing here."""
    if atom.passed is False:
        yield "the set fails its self-check"
    if atom.unbound_l is not None:
        yield f"the orbital basis cannot bind an occupied {SHELL_LETTERS[atom.unbound_l]} subshell"


def fitting_shells(atom: AtomFit) -> list[Shell]:
    """The set as shells. Functions that share a primitive, as in an old result, form one."""
    shells = []
    for L, matrix in atom.coefficients.items():
        used = matrix != 0
        start = 0
        for end in range(1, used.shape[1] + 1):
            rows = used[:, start:end].any(axis=1)
            if not used[rows, end:].any():
                functions = tuple(map(tuple, matrix[rows, start:end].T.tolist()))
                shells.append(Shell(L, tuple(atom[L][rows].tolist()), functions))
                start = end
    return shells
