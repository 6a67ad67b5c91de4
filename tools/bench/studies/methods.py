"""Each kind of method with the set that madf chooses for it, and with another preset."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from pyscf import adc, ao2mo, df, mcscf, mp
from pyscf.data import nist
from pyscf.data.elements import chemcore

from madf._method._kinds import KINDS
from madf._method._plan import make_plan

from ..case import RELAXED, Case
from ..exact import relaxed
from ..pages import NONE, mean_and_worst, table
from ..results import Results
from ..sets import CONTRACTED, AuxBasis, label
from ..solver.integrals import Array
from ..study import Job
from .molecules import from_ase
from .properties import coupled_cluster, total_energy

_MOLECULES, _BASIS = ("H2O", "HCl", "CO"), "def2-TZVP"
_MEV = 1e3 * nist.HARTREE2EV
_STATES, _ACTIVE = 3, 6
_PER_ELECTRON = "µEh per electron"


@lru_cache(maxsize=1)
def _exact_field(case: Case, scf: str) -> Any:
    return relaxed(replace(case, method=scf))


def _field(case: Case, scf: str, auxbasis: AuxBasis | None) -> Any:
    """The exact orbitals and their energies, with the set's integrals."""
    field, mol = copy.copy(_exact_field(case, scf)), case.mol()
    eri = df.DF(mol, auxbasis).get_eri() if auxbasis else mol.intor("int2e", aosym="s8")
    field._eri = ao2mo.restore(8, eri, mol.nao)
    return field


def _pairs(field: Any, frozen: int) -> tuple[Array, Array, tuple[Array, Array]]:
    """The gaps of the pairs ia, their integrals (ia|jb), and the orbitals i and a."""
    n, e, c = field.mol.nelectron // 2, field.mo_energy, field.mo_coeff
    orbitals = c[:, frozen:n], c[:, n:]
    return e[n:] - e[frozen:n, None], ao2mo.general(field._eri, orbitals * 2), orbitals


def _screening(gaps: Array, coulomb: Array) -> tuple[Array, Array]:
    """The excitation energies of the direct RPA, and their transition densities."""
    roots = np.sqrt(gaps.ravel())
    squares, vectors = np.linalg.eigh(np.diag(roots**4) + 4 * roots[:, None] * coulomb * roots)
    return np.sqrt(squares), vectors * roots[:, None] / squares**0.25


def _second_order(scf: str, case: Case, auxbasis: AuxBasis | None) -> float:
    gaps, coulomb, _ = _pairs(_field(case, scf, auxbasis), chemcore(case.mol()))
    g = coulomb.reshape(*gaps.shape, *gaps.shape)
    energy = -np.sum(g * (2 * g - g.transpose(0, 3, 2, 1)) / np.add.outer(gaps, gaps))
    return 1e6 * energy / case.mol().nelectron


def _rpa(case: Case, auxbasis: AuxBasis | None) -> float:
    gaps, coulomb, _ = _pairs(_field(case, "PBE", auxbasis), chemcore(case.mol()))
    energy = (_screening(gaps, coulomb)[0].sum() - gaps.sum() - 2 * coulomb.trace()) / 2
    return 1e6 * energy / case.mol().nelectron


def _gw(case: Case, auxbasis: AuxBasis | None) -> Any:
    """The correlation self-energy of the two frontier orbitals, at their own energies."""
    field, n, frozen = _field(case, "HF", auxbasis), case.mol().nelectron // 2, chemcore(case.mol())
    gaps, coulomb, orbitals = _pairs(field, frozen)
    energies, densities = _screening(gaps, coulomb)
    e, c = field.mo_energy[frozen:], field.mo_coeff
    poles = e[:, None] + np.where(field.mo_occ[frozen:], -1, 1)[:, None] * energies
    found = []
    for p in (n - 1, n):
        couplings = ao2mo.general(field._eri, (c[:, [p]], c[:, frozen:], *orbitals)) @ densities
        found.append(np.sum(2 * couplings**2 / (field.mo_energy[p] - poles)))
    return _MEV * np.array(found)


@lru_cache(maxsize=1)
def _exact_response(case: Case) -> Any:
    return _exact_field(case, "PBE").TDA().get_ab()[0]


def _tddft(case: Case, auxbasis: AuxBasis | None) -> Any:
    """Tamm-Dancoff singlets, from the whole matrix, whose Coulomb part is the only one fitted."""
    fitted, exact = (_pairs(_field(case, "PBE", own), 0)[1] for own in (auxbasis, None))
    matrix = _exact_response(case).reshape(exact.shape) + 2 * (fitted - exact)
    return _MEV * np.linalg.eigvalsh(matrix)[:_STATES]


def _adc(case: Case, auxbasis: AuxBasis | None) -> float:
    method = adc.ADC(_field(case, "HF", auxbasis), frozen=chemcore(case.mol()))
    return _MEV * method.set(method_type="ee").kernel(nroots=2)[0].min()


@lru_cache(maxsize=1)
def _active_orbitals(case: Case) -> Array:
    field = _exact_field(case, "HF")
    start = mcscf.addons.make_natural_orbitals(mp.MP2(field).run())[1]
    return mcscf.CASSCF(field, _ACTIVE, _ACTIVE).run(start, conv_tol=1e-6).mo_coeff


def _casscf(case: Case, auxbasis: AuxBasis | None) -> float:
    """In the exact orbitals, in which the energy is stationary."""
    method = mcscf.CASCI(_field(case, "HF", auxbasis), _ACTIVE, _ACTIVE)
    method.fcisolver.conv_tol = 1e-11
    return 1e6 * method.kernel(_active_orbitals(case))[0] / case.mol().nelectron


class Quantity(NamedTuple):
    kind: str
    title: str
    compute: Callable[[Case, AuxBasis | None], Any]
    other: str = ""
    unit: str = _PER_ELECTRON

    @property
    def sets(self) -> list[str]:
        """The chosen one is that of the method's last step."""
        *_, chosen = make_plan(KINDS[self.kind], "pyscf", {}).options.values()
        return [chosen.preset + CONTRACTED * chosen.contract, *filter(None, [self.other])]


# By the method of the case
QUANTITIES = {
    RELAXED + "PBE": Quantity("pure", "PBE energy", total_energy),
    "TD-PBE": Quantity("pure", f"TD-PBE, lowest {_STATES} singlets", _tddft, unit="meV"),
    RELAXED + "PBE0": Quantity("hybrid", "PBE0 energy", total_energy, "j"),
    RELAXED + "CAMB3LYP": Quantity("hybrid", "CAM-B3LYP energy", total_energy, "j"),
    RELAXED + "HF": Quantity("hf", "HF energy", total_energy, "j"),
    "PT2 on PBE0": Quantity(
        "double-hybrid", "Unscaled MP2 on PBE0 orbitals", partial(_second_order, "PBE0"), "jk"
    ),
    "PT2 on HF": Quantity("mp2", "MP2 correlation", partial(_second_order, "HF"), "jk"),
    "RPA": Quantity("rpa", "RPA correlation on PBE orbitals", _rpa, "jk"),
    "G0W0": Quantity("gw", "G0W0@HF, frontier orbitals", _gw, "jk", "meV"),
    "ADC(2)": Quantity("adc2", "ADC(2), lowest singlet", _adc, "mp2", "meV"),
    "CCSD(T)": Quantity("coupled-cluster", "CCSD(T) correlation", coupled_cluster, "compact"),
    "CASSCF": Quantity("multireference", f"CASSCF({_ACTIVE},{_ACTIVE}) energy", _casscf, "compact"),
}


def jobs() -> Iterator[Job]:
    for name in _MOLECULES:
        for method, own in QUANTITIES.items():
            yield Job(method, Case(from_ase(name), _BASIS, method), own.sets)


def summary(results: Results) -> dict[str, str]:
    rows = []
    for method, own in QUANTITIES.items():
        found = results.where(study="methods", group=method)
        cells = [(label(s), mean_and_worst(found.where(set=s).errors("other"))) for s in own.sets]
        cells += [(NONE, NONE)] * (2 - len(cells))
        rows.append([f"`{own.kind}`", own.title, own.unit, *cells[0], *cells[1]])
    return {"methods": table(["Kind", "Of", "In", "Chosen", "Error", "Other", "Error"], rows, 4)}
