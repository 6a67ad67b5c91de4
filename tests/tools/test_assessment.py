"""The accuracy page follows from the data, and the data from today's code."""

import random

import pytest
from PIL import Image
from pyscf import mp

from tools.assessment import report, results, staleness
from tools.assessment.cases import SETS, Case, cases
from tools.assessment.generators import PRESETS, auxbasis, fingerprint, generated, measured_on
from tools.assessment.tables import ASSESSMENT, FITTED, SETS_MEASURED

STALE = "run: python -m tools.assessment all"


def as_measured(case, generators):
    """Another BLAS kernel may, rarely, give another set, which has other errors."""
    recorded = FITTED.read()
    return [
        name
        for name in generators
        if name not in PRESETS[1:]
        or recorded[(*case, name)]["fingerprint"] == fingerprint(auxbasis(case, name))
    ]


def test_the_table_page_plot_and_headline_are_current():
    assert ASSESSMENT.path.read_text(encoding="utf-8") == results.assessment_text(), STALE
    for path, text in report.pages().items():
        assert path.read_text(encoding="utf-8") == text, STALE
    with Image.open(report.PLOT) as plot:
        assert plot.info["Source"] == report.digest(), STALE


def test_every_case_has_a_row_for_every_preset_that_it_is_measured_with():
    recorded = FITTED.read()
    for case in (case for name in SETS for case in cases(name)):
        for preset in set(PRESETS).intersection(measured_on(case)):
            assert recorded[(*case, preset)]["warned"] in ("yes", "no"), STALE


def test_a_warning_is_recorded():
    assert not generated("def2-SVP", "O", False, "jk").warned
    assert generated("def2-SVP", "O", False, "jk", lmax=0).warned


def test_a_set_is_judged_in_its_role_alone():
    def limits_used(generator):
        return results.Result("G2", "", "", generator, 1, 1, 1, -40, 5, 90, False).limits_used

    assert [limits_used(name) for name in ("compact", "jk", "j", "mp2 contracted")] == [
        2,
        2,
        3,
        0.5,
    ]


@pytest.mark.rounding
@pytest.mark.parametrize("count", [8, pytest.param(None, marks=pytest.mark.slow)])
@pytest.mark.parametrize("preset", PRESETS)
def test_rows_were_measured_with_todays_sets(preset, count):
    """A change of the method moves most sets. Rounding moves hardly any."""
    recorded = SETS_MEASURED.read()
    atoms = [atom for atom in staleness.measured_sets() if atom.generator == preset]
    sample = random.Random(0).sample(atoms, count or len(atoms))
    moved = [
        atom
        for atom in sample
        if staleness.distance(atom.columns()["log_exponents"], recorded[atom.key]["log_exponents"])
        > staleness.TOLERANCE
    ]
    assert len(moved) <= (0 if preset == "standard" else 1 + len(sample) // 100), STALE


def test_the_bound_sees_a_moved_exponent_a_moved_coefficient_and_a_lost_function():
    def distance(shells):
        recorded = [[0, [4.0, 0.6], [1.0, 0.8]], [1, [2.0, 1.0]]]
        return staleness.distance(*map(staleness.log_exponents, (recorded, shells)))

    assert distance([[1, [2.0001, 1.0]], [0, [4.0, -0.6], [1.0, -0.8]]]) <= staleness.TOLERANCE
    assert distance([[0, [4.0, 0.6], [1.0, 0.8]], [1, [2.05, 1.0]]]) > staleness.TOLERANCE
    assert distance([[0, [4.0, 0.65], [1.0, 0.8]], [1, [2.0, 1.0]]]) > staleness.TOLERANCE
    assert distance([[0, [4.0, 0.6], [1.0, 0.8]]]) > staleness.TOLERANCE


@pytest.mark.rounding
@pytest.mark.parametrize(
    ("set_name", "case", "generators"),
    [
        ("G2", Case("H2O", "cc-pVTZ"), ("standard", "compact", "tight", "mp2", "autoaux", "rifit")),
        ("G2", Case("NH2", "def2-SVP"), (*PRESETS, "jkfit", "jfit")),
        ("G2", Case("HF", "cc-pwCVTZ"), ("standard", "mp2 contracted")),
        ("d-block", Case("ZnH", "x2c-SVPall-2c", "spin-free X2C"), ("standard", "compact")),
    ],
    ids=lambda value: value.molecule if isinstance(value, Case) else "",
)
def test_rows_are_recomputed_by_plain_pyscf(set_name, case, generators):
    mol, rows = case.mol(), ASSESSMENT.read()
    exact = mol.HF().sfx2c1e() if case.relativistic else mol.HF()
    assert exact.run(conv_tol=1e-10, conv_tol_grad=1e-6, max_cycle=200).converged
    density = exact.make_rdm1().reshape(-1, mol.nao, mol.nao).sum(axis=0)

    def energies(field):
        return {
            "coulomb": (field.get_j(mol, density) * density).sum() / 2,
            "hf": field.energy_tot(),
            "mp2": mp.MP2(field, frozen=case.frozen() or None).kernel()[0],
        }

    reference = energies(exact)
    for generator in as_measured(case, generators):
        row = rows[set_name, case.molecule, case.basis, generator]
        fitted = exact.density_fit(auxbasis=auxbasis(case, generator))
        found = energies(fitted)
        assert fitted.with_df.get_naoaux() == int(row["naux"])
        for name in results.judged(generator):
            error = 1e6 * (found[name] - reference[name]) / mol.nelectron
            assert error == pytest.approx(float(row[f"{name}_error"]), abs=0.02), generator
