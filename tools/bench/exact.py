"""A case's solution with exact integrals."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Collection
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from pyscf import dft, scf
from pyscf.x2c.sfx2c1e import SpinFreeX2CHelper

from madf._check._energies import GRADIENT_TOLERANCE, SPIN_FREE, ConvergenceError, _ScaledDIIS

from .cache import cached
from .case import DIRAC, SPIN_ORBIT, Case, element_input
from .sets import fitting_set
from .solver import spinors
from .solver.integrals import Array, four_centre, is_axial, parities
from .solver.mp2 import correlation_energy
from .solver.supermatrices import use_supermatrices

# Exact and fitted energies share these orbitals, so their error drops out of the difference.
_EXACT_TOLERANCE = 1e-5
_LAST_IN_MINAO = 96
_LEVEL_SHIFT = 0.3
_CYCLES, _SECOND_ORDER_STEPS = 40, 25
_LINEAR_ATTEMPTS = 3  # where a cycle costs next to nothing
_LEAST_GAP = 0.05  # hartree; below it a closed shell is no sensible Hartree-Fock state
_GRID_LEVEL = 1  # the grid is the same with and without fitting, so a coarse one serves


class Exact(NamedTuple):
    """Canonical orbitals by spin, one set for RHF and two for UHF. Energies are in hartree."""

    orbitals: Array  # (spin, basis function, orbital), the occupied ones first
    orbital_energies: Array  # (spin, orbital)
    occupied: Any  # (spin,)
    energy: float
    coulomb: float
    exchange: float  # negative, and the whole of it for any functional
    correlation: dict[str, float]  # by the names of `Case.frozen`

    def densities(self) -> Array:
        """Of each spin, or their sum for RHF."""
        spins = zip(self.orbitals, self.occupied, strict=True)
        return np.array([c[:, :n] @ c[:, :n].T for c, n in spins]) * 2 / len(self.occupied)


def solution(case: Case, energies: Collection[str] = ("mp2", "frozen")) -> Exact:
    """From the cache, or else computed; with those of its correlation energies that are named."""
    integrals = cache(partial(four_centre, case.mol()))
    orbitals, energies_by_spin, occupied, *scalars = cached(
        "scf", scf_content(case), partial(_solve, case, integrals)
    )

    def correlation(frozen: int) -> float:
        def compute() -> float:
            return correlation_energy(integrals(), orbitals, energies_by_spin, occupied, frozen)

        return cached("mp2", (scf_content(case), scalars[0], frozen), compute)

    found = {name: correlation(n) for name, n in case.frozen().items() if name in energies}
    return Exact._make((orbitals, energies_by_spin, occupied, *scalars, found))


def scf_content(case: Case) -> object:
    """All that the orbitals depend on: the functions themselves, and of the method only its SCF."""
    m, functions = case.molecule, [element_input(b, s) for s, b in case.bases.items()]
    model = case.hamiltonian, case.finite_nuclei, case.functional
    return m.atoms, m.charge, m.spin, functions, model


def core_hamiltonian(mol: Any, x2c: bool) -> Any:
    """Spin-free X2C applies only without core potentials."""
    if x2c and not mol.has_ecp():
        return SpinFreeX2CHelper(mol).get_hcore()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Function int1e_r")  # PySCF's own GTH integrals
        return scf.hf.get_hcore(mol)


def mean_field(case: Case) -> Any:
    """RHF, UHF, RKS or two-component HF, ready to run."""
    mol = case.mol()
    if case.hamiltonian == SPIN_ORBIT:
        field, core = scf.ghf.GHF(mol), scf.ghf.GHF(mol).x2c1e().get_hcore()
    else:
        field = scf.uhf.UHF(mol) if mol.spin else scf.hf.RHF(mol)
        core = core_hamiltonian(mol, case.hamiltonian == SPIN_FREE)
    if case.functional:
        field = dft.RKS(mol, xc=case.functional)
        field.grids.level = _GRID_LEVEL
    field.get_hcore = lambda *_: core
    field.conv_tol, field.conv_tol_grad = 1e-7, _EXACT_TOLERANCE
    field.max_cycle, field.diis_space, field.DIIS = _CYCLES, 12, _ScaledDIIS
    field.conv_check, field.chkfile = False, None
    return field


def converged(case: Case, integrals: Array) -> Any:
    """From atomic densities: DIIS, then second-order steps, which heavy open shells need."""
    field, mol = mean_field(case), case.mol()
    field._eri, scalar_hf = integrals, not case.spinors and not case.functional
    linear = scalar_hf and is_axial(mol)
    if linear or (scalar_hf and mol.spin):
        use_supermatrices(field, parities(mol) * linear)
    field.level_shift = _LEVEL_SHIFT if mol.spin else 0
    field.kernel(_guess(field))
    for _ in range(_LINEAR_ATTEMPTS if linear else 1):
        if not field.converged:
            solver = field.newton()
            solver.max_cycle, solver.level_shift = _SECOND_ORDER_STEPS, 0
            solver.conv_tol_grad = 10 * _EXACT_TOLERANCE
            solver.kernel(field.mo_coeff, field.mo_occ)
            field.kernel(solver.make_rdm1())
    if not field.converged:
        raise ConvergenceError("the SCF did not converge")
    field.mo_energy, field.mo_coeff = field.canonicalize(field.mo_coeff, field.mo_occ)
    if scalar_hf and not mol.spin and not field.mo_occ.all():
        filled = field.mo_occ > 0
        if field.mo_energy[~filled].min() - field.mo_energy[filled].max() < _LEAST_GAP:
            raise ConvergenceError("the closed shell has no gap")
    return field


def relaxed(case: Case, auxbasis: Any = None, tolerance: float = GRADIENT_TOLERANCE) -> Any:
    """A tightly converged SCF from the exact solution on: with a fitting set, or again without."""
    field, start = mean_field(case), solution(case, ()).densities()
    if auxbasis:
        field = field.density_fit(auxbasis=auxbasis)
    field.conv_tol, field.conv_tol_grad, field.max_cycle = 1e-8, tolerance, 4 * _CYCLES
    if not field.run(start if case.molecule.spin else start[0]).converged:
        raise ConvergenceError("the SCF from the exact solution did not converge")
    return field


def _solve(case: Case, integrals: Callable[[], Array]) -> tuple[Any, ...]:
    """The fields of `Exact`, but for the last."""
    if case.hamiltonian == DIRAC:
        guide = fitting_set(case, "autoaux")
        return spinors.dirac_solution(case.mol(), guide and guide.shells)
    field, size = converged(case, integrals()), case.mol().nao
    if case.spinors:
        return spinors.from_scf(field)
    occupations = np.atleast_2d(field.mo_occ)
    order = np.argsort(occupations == 0, axis=1, kind="stable")
    orbitals = np.asarray(field.mo_coeff).reshape(len(occupations), size, -1)
    densities = np.asarray(field.make_rdm1()).reshape(-1, size, size)
    coulomb, exchange = field.get_jk(field.mol, densities)
    return (
        np.take_along_axis(orbitals, order[:, None, :], axis=2),
        np.take_along_axis(np.atleast_2d(field.mo_energy), order, axis=1),
        np.count_nonzero(occupations, axis=1),
        float(field.e_tot),
        float(np.vdot(coulomb.sum(axis=0), densities.sum(axis=0)) / 2),
        float(-np.vdot(exchange, densities) * len(densities) / 4),
    )


def _guess(field: Any) -> Any:
    if field.mol.atom_charges().max() > _LAST_IN_MINAO:  # of a valence shell, less its core
        return field.init_guess_by_sap(field.mol)
    try:
        return field.init_guess_by_minao(field.mol)
    except (AssertionError, IndexError, RuntimeError, ValueError):  # an unusual core
        return field.init_guess_by_1e(field.mol)
