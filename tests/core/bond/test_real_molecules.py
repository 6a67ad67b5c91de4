"""Sets made in the model bonds, tried in real ones."""

import pytest
from pyscf import df, gto
from support.atoms import OPTIMISED
from support.molecules import LIMITS, errors_in_role, errors_with, fitting_errors

import madf
from tools.assessment import dimers
from tools.probe.cases import Case
from tools.probe.measure import Generator
from tools.refit import open_f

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


@pytest.mark.parametrize("generator", ["jk", "jk contracted"])
@pytest.mark.parametrize("name", ["He2", "Ne2", "Ar2", "(HF)2"])
def test_counterpoise_interaction_energies(name, generator, exact_cache):
    exact, error = dimers.measure(name, "def2-TZVP", generator)
    assert abs(error) < max(0.02, 0.02 * abs(exact))


@pytest.mark.parametrize("contract", [False, True], ids=["primitive", "contracted"])
@pytest.mark.parametrize("preset", ["j", "jk", "compact"])
@pytest.mark.parametrize(
    "case",
    [
        Case("OH-", "6-311+G*-J"),  # swollen lone pairs
        Case("OH-", "Partridge Uncontracted 1"),
        Case("H3+", "Sapporo-DZP"),  # more bonds than electrons
        Case("HeH+", "cc-pVTZ"),
        Case("H2", "pcJ-2"),
        Case("LaH", "jorge-DZP"),  # a heavy core without relativity
    ],
    ids=lambda case: case.name,
)
def test_molecules_that_are_far_from_the_neutral_model_atom(case, preset, contract, exact_cache):
    generator = Generator(preset, contract)
    found = generator.measure(case)
    assert all(abs(found[energy]) < LIMITS[energy] for energy in generator.energies)


@pytest.mark.slow
@pytest.mark.parametrize("case", open_f.DIATOMICS[:2], ids=lambda case: case.metal + case.ligand)
def test_an_open_f_shell(case, exact_cache):
    for preset, energy in (("j", "coulomb"), ("jk", "hf")):
        fit = madf.generate("x2c-SVPall-2c", list(case.basis_of_elements()), preset=preset)
        assert abs(getattr(case.errors(fit.to_pyscf(), mp2=False), energy)) < LIMITS[energy]


@pytest.mark.parametrize("preset", ["jk", "j", "mp2"])
@pytest.mark.parametrize("error", [1, 5, 20, 100])
@pytest.mark.parametrize("name", ["H2O", "CO"])
def test_a_requested_error_is_about_the_true_one(name, error, preset):
    (found,) = errors_in_role(MOLECULES[name], preset, error=error).values()
    assert found < 2 * error


@pytest.mark.parametrize(
    ("preset", "peer"), [("jk", "def2-universal-jkfit"), ("j", "def2-universal-jfit")]
)
def test_a_contracted_set_is_smaller_than_the_hand_made_one(preset, peer):
    mol = molecule("C 0 0 0; O 0 0 1.21; H 0 0.94 -0.59; H 0 -0.94 -0.59", "def2-SVP")
    ours = madf.auxbasis(mol, preset=preset, contract=True)
    assert df.make_auxmol(mol, ours).nao < df.make_auxmol(mol, peer).nao
    assert abs(errors_with(mol, ours).coulomb) < LIMITS["coulomb"]


@pytest.mark.parametrize("preset", ["jk", "j"])
def test_a_contracted_set_serves_a_flexible_core_without_relativity(preset):
    """The model atom has X2C, whose core density is not this calculation's."""
    mol = molecule("Cl 0 0 0; H 0 0 1.27", "unc-cc-pVDZ")
    assert abs(fitting_errors(mol, preset=preset, contract=True).coulomb) < 10
