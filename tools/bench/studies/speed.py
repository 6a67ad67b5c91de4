"""The processor time of a calculation with madf's sets for its role, beside the hand-made set."""

from __future__ import annotations

import platform
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import basis_set_exchange as bse
from pyscf import df, scf
from pyscf.gw.rpa import RPA
from pyscf.mp.dfmp2 import DFMP2

import madf
from madf._check._peers import hand_made_name

from ..case import Case, Molecule, as_atoms
from ..pages import table
from ..results import Results
from ..sets import HAND_MADE, AuxBasis, beside_hand_made, label, options
from ..study import Job, Measured, processor_time
from .molecules import from_ase
from .programs import last, output_of, xyz

_TURNS = 3
_PSI4 = """memory 4 GB
molecule {{\n{atoms}\nsymmetry c1\n}}
set {{\nbasis {basis}\nscf_type df\ndf_basis_scf aux\n}}
import time
start = time.process_time()
_, wfn = energy("scf", return_wfn=True)
middle = time.process_time()
{gradient}
print_out("energy s %f gradient s %f" % (middle - start, time.process_time() - middle))
"""
_NWCHEM = """geometry noautosym noautoz\n{atoms}\nend
basis spherical\n* library {basis}\nend\n{aux}
dft\ndirect\nxc slater 0.0\ngrid xcoarse\nvectors input hcore\niterations 6\nend\ntask dft ignore
"""

Timer = Callable[[Case, str, AuxBasis, int], float]  # a set by name and shells; the turn


def hartree_fock(case: Case, _: str, auxbasis: AuxBasis, turn: int) -> float:
    return processor_time(scf.RHF(case.mol()).density_fit(auxbasis).run)


def coulomb(case: Case, _: str, auxbasis: AuxBasis, turn: int) -> float:
    """Integral-direct. The first build, which also factorises the metric, is not timed."""
    density = scf.hf.init_guess_by_minao(case.mol())
    build = partial(df.df_jk.get_j, df.DF(case.mol(), auxbasis), density)
    return [processor_time(build) for _ in range(2)][-1]


def correlated(method: Any, case: Case, auxbasis: AuxBasis) -> Any:
    """A frozen-core solver with that set, on the orbitals of DF-HF with JKFIT."""
    field = _orbitals(case.molecule, case.basis)
    solver = method(field, frozen=Case(case.molecule, case.basis).frozen()["mp2"])
    solver.with_df = df.DF(field.mol, auxbasis)
    solver.get_e_hf = lambda *_, **__: field.e_tot  # or it is built again, with JKFIT
    return partial(solver.kernel, with_t2=False) if method is DFMP2 else solver.kernel


def psi4(step: str, case: Case, name: str, _: AuxBasis, turn: int) -> float:
    return last(f"{step} s", psi4_output(case.molecule, case.basis, name, turn))


@cache
def psi4_output(molecule: Molecule, basis: str, name: str, turn: int) -> str:
    """One run in each turn serves the energy and the gradient."""
    case = Case(molecule, basis)
    gradient = 'gradient("scf", ref_wfn=wfn)' * ((molecule, basis) in _ORGANIC)
    files = {
        "job.in": _PSI4.format(atoms=xyz(case), basis=basis, gradient=gradient),
        "aux.gbs": _text(case, name, "psi4"),
    }
    return output_of("psi4 -n 1 job.in stdout", files)


def nwchem(case: Case, name: str, _: AuxBasis, turn: int) -> float:
    aux = _text(case, name, "nwchem").replace("ao basis", "cd basis")
    files = {"job.nw": _NWCHEM.format(atoms=xyz(case), basis=case.basis, aux=aux)}
    return processor_time(lambda: last("diis +6", output_of("nwchem job.nw", files)))


def _hexacarbonyl() -> Molecule:
    axes = [[sign * (i == j) for j in range(3)] for i in range(3) for sign in (1, -1)]
    places = [[length * x for x in axis] for length in (1.92, 3.06) for axis in axes]
    return Molecule("Cr(CO)6", as_atoms(["Cr", *"C" * 6, *"O" * 6], [(0, 0, 0), *places]))


_DIMER = Molecule("pyrazine dimer", from_ase("Pyrazine_dimer").atoms), "def2-SVP"
_TRIPLE_ZETA = Molecule("pyrazine", _DIMER[0].atoms[:10]), "def2-TZVP"
_ORGANIC = _DIMER, _TRIPLE_ZETA  # JKFIT has L = 6 on a metal, beyond Psi4's gradients
_ALL = *_ORGANIC, (_hexacarbonyl(), "def2-SVP")
TASKS: dict[str, tuple[Timer, str, tuple[tuple[Molecule, str], ...]]] = {
    "DF-HF in PySCF": (hartree_fock, "jk", _ALL[:1]),
    "DF-HF in Psi4": (partial(psi4, "energy"), "jk", _ALL),
    "Gradient in Psi4": (partial(psi4, "gradient"), "jk", _ORGANIC),
    "Coulomb build in PySCF": (coulomb, "j", _ALL),
    "Coulomb cycles in NWChem": (nwchem, "j", _ALL[::2]),
    "DF-MP2 in PySCF": (
        lambda c, _, aux, __: processor_time(correlated(DFMP2, c, aux)),
        "mp2",
        _ALL[:1],
    ),
    "RPA in PySCF": (
        lambda c, _, aux, __: processor_time(correlated(RPA, c, aux)),
        "mp2",
        _ALL[:1],
    ),
}


def jobs() -> Iterator[Job]:
    """The processor is part of the method, so that another one's times are not kept."""
    info = Path("/proc/cpuinfo")
    found = info.exists() and re.search(r"^model name\s*:\s*(.*)", info.read_text(), re.MULTILINE)
    for task, (_, preset, systems) in TASKS.items():
        method = f"{task} on {found[1] if found else platform.machine()}"
        yield from (Job(method, Case(*own, method), beside_hand_made(preset)) for own in systems)


def measure(case: Case, sets: dict[str, AuxBasis]) -> Measured:
    """The sets take turns, so that other load on the processor cannot favour one."""
    timer = TASKS[case.method.partition(" on ")[0]][0]
    turns = [{name: timer(case, name, sets[name], turn) for name in sets} for turn in range(_TURNS)]
    return ((name, {"other": min(turn[name] for turn in turns)}) for name in sets)


def summary(results: Results) -> dict[str, str]:
    rows, results = [], results.where(study="speed")
    for key in results.distinct("case"):
        own = results.where(case=key)
        task, _, processor = own[0].group.partition(" on ")
        *ours, theirs = (own.where(set=name)[0] for name in beside_hand_made(TASKS[task][1]))
        sizes = " / ".join(str(row.naux) for row in (theirs, *ours))
        ratios = (f"{row.errors['other'] / theirs.errors['other']:.2f}" for row in ours)
        sets, spent = (
            f"{label(theirs.set)}, {label(ours[0].set)}",
            f"{theirs.errors['other']:.1f} s",
        )
        rows.append((task, f"{theirs.molecule}, {theirs.basis}", sets, sizes, spent, *ratios))
    header = ("", "Molecule", "Sets", "Fitting functions", "Hand-made", "Primitive", "Contracted")
    return {"speed": table(header, rows, text_columns=3), "processor": processor}


@cache
def _orbitals(molecule: Molecule, basis: str) -> Any:
    return scf.RHF(Case(molecule, basis).mol()).density_fit("def2-universal-jkfit").run()


def _text(case: Case, name: str, program: str) -> str:
    """The set as a user would give it to the program."""
    elements = list(case.bases)
    if name not in HAND_MADE.values():
        return madf.generate(case.basis, elements, **options(name)).to_text(program)
    return str(bse.get_basis(hand_made_name(case.basis, name), elements, fmt=program))
