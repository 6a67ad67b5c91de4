"""G2 and the training sets. Their state is the guide's: DF-HF with AutoAux from the atoms."""

from __future__ import annotations

from typing import Any

import numpy as np
from pyscf import scf

from madf._check._energies import ConvergenceError, Solution, System

from .. import at_exact
from .cases import Case
from .generators import GUIDE, auxbasis
from .reference import cache_name
from .tables import EXACT

_SAME_STATE = 1e-6  # hartree
_SCREENING = 1e-11


def record(case: Case) -> None:
    """Add the exact energies of a case, or why there are none."""
    system = case.system()
    sizes = {"electrons": system.mol.nelectron, "nao": system.mol.nao, "frozen": system.frozen}
    try:
        guide = _guide(case, system)
        exact = system.exact(guide)
    except ConvergenceError as error:
        EXACT.add(case, **sizes, failure=error)
        return
    energies = {"hf": exact.hf, "mp2": exact.mp2, "guide_hf": guide.e_tot}
    EXACT.add(case, **sizes, **{name: f"{value:.10f}" for name, value in energies.items()})


def start(case: Case, system: System) -> Solution:
    """The recorded exact energies with the guide's orbitals, for a fitted SCF to start from."""
    row, saved = EXACT.read()[case], _cached(case, system)
    return Solution(float(row["hf"]), float(row["mp2"]), saved["orbitals"], saved["occupations"])


def density(case: Case, system: System) -> tuple[Any, float]:
    """The guide's density, and its exact Coulomb energy."""
    saved = _cached(case, system)
    orbitals, size = saved["orbitals"], system.mol.nao
    by_spin = orbitals * saved["occupations"][..., None, :] @ orbitals.swapaxes(-1, -2)
    total = by_spin.reshape(-1, size, size).sum(axis=0)
    if "coulomb" not in saved:
        field = scf.hf.SCF(system.mol).set(direct_scf_tol=_SCREENING)
        saved["coulomb"] = np.vdot(field.get_j(system.mol, total), total) / 2
        at_exact.save(cache_name(case), saved)
    return total, float(saved["coulomb"])


def _guide(case: Case, system: System) -> Any:
    return system.fitted_scf(system.fitting(auxbasis(case, GUIDE)))


def _cached(case: Case, system: System) -> dict[str, Any]:
    path = at_exact.cache_path(cache_name(case))
    if not path.exists():
        guide = _guide(case, system)
        recorded, exact = (float(EXACT.read()[case][name]) for name in ("guide_hf", "hf"))
        # A nearly singular metric, as radon's, lets another BLAS change some of the guide's error.
        if abs(guide.e_tot - recorded) > _SAME_STATE + abs(recorded - exact) / 5:
            raise ConvergenceError("the SCF found another state than the recorded one")
        at_exact.save(cache_name(case), {"orbitals": guide.mo_coeff, "occupations": guide.mo_occ})
    with np.load(path) as saved:
        return dict(saved)
