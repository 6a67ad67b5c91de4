"""Sets made in the model bonds, tried in real ones."""

from itertools import product

import pytest
from pyscf import df, gto
from support.atoms import OPTIMISED
from support.molecules import LIMITS, errors_in_role, errors_with, fitting_errors

import madf
from tools.bench.case import HF, Case
from tools.bench.errors import errors
from tools.bench.exact import solution
from tools.bench.results import load
from tools.bench.sets import fitting_set, judged
from tools.bench.studies import chemistry, training
from tools.bench.studies.reactions import KJ_PER_MOL
from tools.bench.survey.cases import case as as_case
from tools.bench.tables import Store

pytestmark = pytest.mark.rounding


def molecule(atoms, basis, **settings):
    return gto.M(atom=atoms, basis=basis, verbose=0, **settings)


def ring(element, side):
    return [(element, (side * x, side * y, 0)) for x, y in [(0, 0), (1, 0), (0.5, 0.75**0.5)]]


MOLECULES = {
    "H2O": molecule("O 0 0 0; H 0 0.757 0.587; H 0 -0.757 0.587", "cc-pVTZ"),
    "CO": molecule("C 0 0 0; O 0 0 1.128", "def2-SVP"),
    "LiF": molecule("Li 0 0 0; F 0 0 1.564", "6-31G*"),
    "AgH": molecule("Ag 0 0 0; H 0 0 1.618", "def2-SVP", ecp={"Ag": "def2-SVP"}),
    "H3+": molecule(ring("H", 0.873), "cc-pVDZ", charge=1),
    "Be3": molecule(ring("Be", 2.2), "def2-SVP"),
    "Al3-": molecule(ring("Al", 2.52), "def2-SVP", charge=-1),
}


@pytest.mark.parametrize("contract", [False, True], ids=["primitive", "contracted"])
@pytest.mark.parametrize("preset", OPTIMISED)
@pytest.mark.parametrize("name", MOLECULES)
def test_each_preset_keeps_the_limits_of_its_role(name, preset, contract):
    for energy, error in errors_in_role(MOLECULES[name], preset, contract=contract).items():
        assert error < LIMITS[energy], energy


def in_role(case, name):
    found = errors(case, fitting_set(case, name).shells, judged(name))
    return {energy: found[energy] for energy in judged(name)}


# Their errors exceed 0.02 kJ/mol and 2 % of the energy, and must stay below 0.05 kJ/mol.
KNOWN_MISSES = {
    *product(["(HBr)2"], chemistry.DIMER_BASES, ["jk", "jk contracted"]),
    *product(["Kr2"], chemistry.DIMER_BASES, ["jk contracted"]),
    ("Kr2", "def2-SVP", "jk"),
}
DIMERS = [
    pytest.param(dimer, id=dimer.name, marks=[pytest.mark.slow] * (i not in (0, 1, 2, 5)))
    for i, dimer in enumerate(chemistry.dimers())
]


def assert_interaction_is_fitted(dimer, basis, name, exact, error):
    row = dimer.name, basis, name
    assert abs(error) < (0.05 if row in KNOWN_MISSES else max(0.02, 0.02 * abs(exact))), row


@pytest.mark.parametrize("name", ["jk", "jk contracted"])
def test_every_recorded_interaction_energy(name):
    rows = load(Store()).where(study="dimers", set=name)
    for dimer, basis in product(chemistry.dimers(), chemistry.DIMER_BASES):
        found = chemistry.interaction(dimer, rows.where(basis=basis))
        assert_interaction_is_fitted(dimer, basis, name, *found)


@pytest.mark.parametrize("name", ["jk", "jk contracted"])
@pytest.mark.parametrize("basis", chemistry.DIMER_BASES)
@pytest.mark.parametrize("dimer", DIMERS)
def test_counterpoise_interaction_energies(dimer, basis, name, bench_cache):
    exact = error = 0
    for part, sign in chemistry.counterpoise(dimer).items():
        case = Case(part, basis, HF)
        exact += sign * KJ_PER_MOL * solution(case).energy
        error += sign * KJ_PER_MOL * 1e-6 * case.mol().nelectron * in_role(case, name)["hf"]
    assert_interaction_is_fitted(dimer, basis, name, exact, error)


@pytest.mark.parametrize("contract", [False, True], ids=["primitive", "contracted"])
@pytest.mark.parametrize("preset", ["j", "jk", "compact"])
@pytest.mark.parametrize(
    "case",
    [
        as_case("OH-", "6-311+G*-J"),  # swollen lone pairs
        as_case("OH-", "Partridge Uncontracted 1"),
        as_case("H3+", "Sapporo-DZP"),  # more bonds than electrons
        as_case("HeH+", "cc-pVTZ"),
        as_case("H2", "pcJ-2"),
        as_case("LaH", "jorge-DZP"),  # a heavy core without relativity
    ],
    ids=str,
)
def test_molecules_that_are_far_from_the_neutral_model_atom(case, preset, contract, bench_cache):
    found = in_role(case, preset + " contracted" * contract)
    assert all(abs(error) < LIMITS[energy] for energy, error in found.items())


@pytest.mark.parametrize("preset", ["mp2", "compact"])
@pytest.mark.parametrize("case", [as_case("BH3", b) for b in ("asigmaDZ", "ANO-VT-TZ")], ids=str)
def test_a_contracted_set_serves_a_core_that_the_neighbours_correlate(case, preset, bench_cache):
    assert abs(in_role(case, preset + " contracted")["mp2"]) < LIMITS["mp2"]


@pytest.mark.parametrize(("basis", "before"), [("def2-SVP", 2.1), ("def2-TZVP", 2.2)])
def test_contracted_jk_keeps_the_total_energies_of_the_general_contraction(basis, before):
    """`before` is the mean error of release 0.3.0."""
    found = load(Store()).where(study="g2", basis=basis, set="jk contracted").errors("hf")
    assert sum(found) / len(found) < 1.15 * before


@pytest.mark.slow
@pytest.mark.parametrize("case", training.open_f()[:2], ids=str)
def test_an_open_f_shell(case, bench_cache):
    for preset, energy in (("j", "coulomb"), ("jk", "hf")):
        assert abs(in_role(case, preset)[energy]) < LIMITS[energy]


@pytest.mark.parametrize("preset", ["jk", "j", "mp2"])
@pytest.mark.parametrize("error", [1, 5, 20, 100])
def test_a_requested_error_is_about_the_true_one(error, preset):
    """In one molecule the Coulomb and exchange errors can cancel, so the larger of two counts."""
    found = [errors_in_role(MOLECULES[name], preset, error=error) for name in ("H2O", "CO")]
    assert error / 10 < max(value for own in found for value in own.values()) < 2 * error


@pytest.mark.parametrize(
    ("preset", "peer"), [("jk", "def2-universal-jkfit"), ("j", "def2-universal-jfit")]
)
def test_a_contracted_set_is_smaller_than_the_hand_made_one(preset, peer):
    mol = molecule("C 0 0 0; O 0 0 1.21; H 0 0.94 -0.59; H 0 -0.94 -0.59", "def2-SVP")
    ours = madf.auxbasis(mol, preset=preset, contract=True)
    assert df.make_auxmol(mol, ours).nao < df.make_auxmol(mol, peer).nao
    assert abs(errors_with(mol, ours).coulomb) < LIMITS["coulomb"]


METHANOL = molecule(
    "C -0.047 0.664 0; O -0.047 -0.758 0; H -1.093 0.970 0; H 0.879 -1.048 0; "
    "H 0.437 1.080 0.892; H 0.437 1.080 -0.892",
    "def2-SVP",
)


@pytest.mark.parametrize(("preset", "limit"), [("jk", 4), ("j", 13)])
def test_no_larger_than_the_published_set_and_smaller_still_if_contracted(preset, limit):
    sizes = []
    for contract in (False, True):
        (error,) = errors_in_role(METHANOL, preset, contract=contract).values()
        assert error < limit
        auxbasis = madf.auxbasis(METHANOL, preset=preset, contract=contract)
        sizes.append(df.make_auxmol(METHANOL, auxbasis).nao)
    assert sizes[1] < sizes[0] <= df.make_auxmol(METHANOL, f"def2-universal-{preset}fit").nao


@pytest.mark.parametrize("preset", ["jk", "j"])
def test_a_contracted_set_serves_a_flexible_core_without_relativity(preset):
    """The model atom has X2C, whose core density is not this calculation's."""
    mol = molecule("Cl 0 0 0; H 0 0 1.27", "unc-cc-pVDZ")
    assert abs(fitting_errors(mol, preset=preset, contract=True).coulomb) < 10
