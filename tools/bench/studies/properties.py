"""Quantities that the paper did not test, each with and without fitting."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from pyscf import ao2mo, cc, df, mp
from pyscf.data import nist
from pyscf.data.elements import chemcore

from madf._check._energies import ConvergenceError, condition_numbers

from ..case import RELAXED, Case, Molecule
from ..exact import relaxed
from ..pages import mean_and_worst, number, table
from ..results import Results
from ..sets import ALL_PURPOSE, AuxBasis, label
from ..study import Job
from .chemistry import counterpoise
from .molecules import from_ase, ours
from .reactions import KJ_PER_MOL

_STATES = 5


def total_energy(case: Case, auxbasis: AuxBasis | None) -> float:
    return 1e6 * relaxed(case, auxbasis).e_tot / case.mol().nelectron


def _gradient(case: Case, auxbasis: AuxBasis | None) -> Any:
    """It is of first order in the error of the orbitals, so those must be converged further."""
    return 1e6 * relaxed(case, auxbasis, 1e-8).nuc_grad_method().kernel()


def _dipole(case: Case, auxbasis: AuxBasis | None) -> Any:
    return 1e3 * relaxed(case, auxbasis).dip_moment(verbose=0)


def _excitations(case: Case, auxbasis: AuxBasis | None) -> Any:
    """The lowest CIS singlets, from the whole matrix: an iterative solver can miss a state."""
    field = relaxed(case, auxbasis)
    transform = field.with_df.ao2mo if auxbasis else partial(ao2mo.general, field._eri)
    filled = field.mo_occ > 0
    occupied, virtual = field.mo_coeff[:, filled], field.mo_coeff[:, ~filled]
    gaps = field.mo_energy[~filled] - field.mo_energy[filled, None]
    o, v = gaps.shape
    coulomb = transform((occupied, virtual, occupied, virtual), compact=False)
    exchange = transform((occupied, occupied, virtual, virtual), compact=False)
    exchange = exchange.reshape(o, o, v, v).transpose(0, 2, 1, 3).reshape(o * v, o * v)
    matrix = np.diag(gaps.ravel()) + 2 * coulomb - exchange
    return 1e3 * nist.HARTREE2EV * np.linalg.eigvalsh(matrix)[:_STATES]


def _interaction(case: Case, auxbasis: AuxBasis | None) -> float:
    """HF + MP2, with the counterpoise correction."""
    energy = 0.0
    for part, sign in counterpoise(case.molecule).items():
        field = relaxed(replace(case, molecule=part), auxbasis)
        energy += sign * mp.MP2(field, frozen=chemcore(field.mol)).run().e_tot
    return 1e3 * KJ_PER_MOL * energy


def coupled_cluster(case: Case, auxbasis: AuxBasis | None) -> float:
    """The frozen-core CCSD(T) correlation energy, in the exact orbitals and their energies."""
    field, mol = relaxed(case), case.mol()
    method = cc.CCSD(field, frozen=chemcore(mol))
    method.conv_tol, method.conv_tol_normt, method.async_io = 1e-9, 1e-6, False
    integrals = method.ao2mo()
    if auxbasis:
        fitted = copy.copy(field)
        fitted._eri = ao2mo.restore(8, df.DF(mol, auxbasis).get_eri(), mol.nao)
        exact, integrals = integrals, cc.CCSD(fitted, frozen=method.frozen).ao2mo()
        integrals.fock, integrals.mo_energy = exact.fock, exact.mo_energy
    energy = method.kernel(eris=integrals)[0]
    if not method.converged:
        raise ConvergenceError("CCSD did not converge")
    return 1e6 * float(energy + method.ccsd_t(eris=integrals)) / mol.nelectron


def _conditioning(case: Case, auxbasis: AuxBasis | None) -> float:
    """The decimal logarithm of the condition number of the metric with a unit diagonal."""
    return np.log10(condition_numbers(df.make_auxmol(case.mol(), auxbasis))[1]) if auxbasis else 0


class Property(NamedTuple):
    method: str
    compute: Callable[[Case, AuxBasis | None], Any]
    molecules: Sequence[Molecule]
    bases: Sequence[str]
    sets: Sequence[str] = (*ALL_PURPOSE, "autoaux")


def _named(names: str) -> list[Molecule]:
    return [from_ase(name) for name in names.split()]


_POLAR, _DIMERS = _named("H2O NH3 HCl"), _named("Water_dimer Ammonia_dimer")
_OTHERS = {
    "PBE0 energy (µEh per electron)": Property(
        RELAXED + "PBE0", total_energy, _POLAR, ["def2-TZVP"]
    ),
    "CAM-B3LYP energy (µEh per electron)": Property(
        RELAXED + "CAMB3LYP", total_energy, _POLAR, ["def2-TZVP"]
    ),
    "HF gradient (µEh/bohr)": Property("gradient", _gradient, _POLAR, ["cc-pVTZ"]),
    "HF dipole (mD)": Property("dipole", _dipole, _POLAR, ["cc-pVTZ"]),
    f"Lowest {_STATES} CIS singlets (meV)": Property(
        "CIS", _excitations, _named("H2O N2 HCl"), ["aug-cc-pVTZ"]
    ),
    "MP2 interaction energy (J/mol)": Property(
        "interaction", _interaction, _DIMERS, ["aug-cc-pVDZ"]
    ),
}
_CC_SETS = ("standard", "compact", "mp2", "tight", "compact error=5", "compact error=1", "rifit")
_CC = Property(
    "CCSD(T)", coupled_cluster, ours("coupled-cluster"), ["cc-pVDZ", "cc-pVTZ"], _CC_SETS
)
_METRIC_SETS = (*ALL_PURPOSE, "jk", "mp2", "autoaux", "jkfit", "rifit")
_METRIC = Property("conditioning", _conditioning, _named("C6H6"), ["aug-cc-pVTZ"], _METRIC_SETS)
PROPERTIES = {own.method: own for own in (*_OTHERS.values(), _CC, _METRIC)}


def jobs() -> Iterator[Job]:
    for method, own in PROPERTIES.items():
        yield from (
            Job(method, Case(m, b, method), own.sets) for b in own.bases for m in own.molecules
        )


def summary(results: Results) -> dict[str, str]:
    def rows(own: Property, name: str) -> Results:
        return results.where(study="properties", group=own.method, set=name)

    others = [
        [title, own.bases[0], *(number(max(rows(own, name).errors("other"))) for name in own.sets)]
        for title, own in _OTHERS.items()
    ]
    coupled = [[label(name)] for name in _CC.sets]
    for cells, name in zip(coupled, _CC.sets, strict=True):
        for own in (rows(_CC, name).where(basis=basis) for basis in _CC.bases):
            cells += [mean_and_worst(own.errors("other")), f"{own.size:.2f}"]
    conditions = [f"{10 ** rows(_METRIC, name)[0].errors['other']:.0e}" for name in _METRIC.sets]
    return {
        "properties": table(["", "basis", *map(label, (*ALL_PURPOSE, "autoaux"))], others, 2),
        "coupled-cluster": table(["", *(c for b in _CC.bases for c in (b, "size"))], coupled),
        "conditioning": table([*map(label, _METRIC.sets)], [conditions], 0),
    }
