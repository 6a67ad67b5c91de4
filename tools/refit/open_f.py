"""Training cases with an open f shell, which the survey's closed shells lack."""

from __future__ import annotations

from typing import Any, NamedTuple

from madf._check._energies import SPIN_FREE

from .. import at_exact
from ..assessment import bases, cases, fitted, reference


class Diatomic(NamedTuple):
    """In x2c-SVPall-2c, with the methods of the survey's cases."""

    metal: str
    ligand: str
    length: float  # angstrom, idealised
    spin: int  # unpaired electrons

    def basis_of_elements(self) -> dict[str, str]:
        return dict.fromkeys((self.metal, self.ligand), cases.X2C_SVP)

    def errors(self, auxbasis: Any, mp2: bool) -> at_exact.Errors:
        atoms = [(self.metal, (0, 0, 0)), (self.ligand, (0, 0, self.length))]
        mol = bases.build(cases.X2C_SVP, atoms, spin=self.spin)
        case = cases.Case(self.metal + self.ligand, cases.X2C_SVP, SPIN_FREE)
        exact = at_exact.stored(reference.cache_name(case), lambda: reference.solve(mol, case))
        return fitted.errors(mol, exact, auxbasis, mp2)


DIATOMICS = (
    Diatomic("Pr", "N", 1.80, 2),
    Diatomic("Nd", "H", 2.06, 5),
    Diatomic("Gd", "N", 1.90, 7),
    Diatomic("Tb", "H", 2.00, 6),
    Diatomic("Dy", "N", 1.88, 5),
    Diatomic("Ho", "H", 1.97, 4),
    Diatomic("Tm", "N", 1.86, 2),
)
