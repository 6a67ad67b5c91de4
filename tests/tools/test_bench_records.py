"""The manual's tables follow from the recorded errors, and those from today's code."""

import random
from collections import Counter
from functools import cache

import pytest
from pyscf import mp

from tools.bench import pages, results
from tools.bench.case import counts
from tools.bench.errors import errors
from tools.bench.sets import PRESET_SETS, fitting_set, judged
from tools.bench.studies import STUDIES, accuracy, manual_parts, plot
from tools.bench.studies.molecules import as_in_paper, from_ase, ours
from tools.bench.study import EXACT
from tools.bench.tables import Store

pytestmark = pytest.mark.usefixtures("bench_cache")

STALE = "run: python -m tools.bench, with the studies that have changed"


@cache
def recorded():
    return results.load(Store())


@cache
def jobs(study):
    return list(STUDIES[study].jobs())


@cache
def fingerprints():
    return {key: row["fingerprint"] for key, row in Store().errors.read().items()}


def is_as_measured(case, name, found):
    return found.fingerprint == fingerprints()[case.key, name]


def as_recorded(error, same_set=False):
    """Another BLAS kernel can move an exponent's last digits, and the error a little with them."""
    return pytest.approx(error, abs=0.02) if same_set else pytest.approx(error, abs=0.03, rel=0.01)


def test_every_row_has_its_fingerprint():
    assert all(fingerprints().values())


def test_the_pages_and_the_plot_are_current():
    parts = manual_parts(recorded())
    filled = pages.filled(parts)
    for path, text in filled.items():
        assert path.read_text(encoding="utf-8") == text, STALE
    marked = {found[2] for text in filled.values() for found in pages.PART.finditer(text)}
    assert marked >= set(parts)
    assert plot.is_current(accuracy.part(recorded())), STALE


def test_standard_runs_on_the_whole_test_sets():
    rows = recorded().where(study=("paper", "heavy"), set="standard")
    groups, bases = Counter(r.group for r in rows), Counter((r.group, r.basis) for r in rows)
    assert [bases["G2", basis] for basis in ("def2-TZVP", "cc-pVTZ")] == [148, 148]
    assert [bases["G2", basis] for basis in ("cc-pwCVDZ", "def2-QZVP")] == [25, 25]
    assert len(rows.where(basis="x2c-TZVPPall-2c")) == 30
    whole = {"TS1": 140, "TS2": 24, "complexes": 8, "actinides": 14, "superheavy": 8}
    assert {name: groups[name] for name in whole} == whole
    assert all(row.limits_used < 1 for row in rows.where(group="G2"))


@pytest.mark.parametrize(
    "study", ["g2", "survey", "blind", "chemistry", "dimers", "properties", "crystals"]
)
def test_every_case_has_a_row_for_each_of_its_presets(study):
    found = {(row.case, row.set) for row in recorded().where(study=study)}
    wanted = {(job.case.key, name) for job in jobs(study) for name in job.sets}
    assert {pair for pair in wanted - found if pair[1] in PRESET_SETS} == set(), STALE


@pytest.mark.rounding
@pytest.mark.parametrize("count", [8, pytest.param(200, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", PRESET_SETS)
def test_rows_were_measured_with_todays_sets(name, count):
    """A change of the method moves many sets. Rounding changes the error of one in thousands."""
    rows = {row.case: row for row in recorded().where(study="survey", set=name)}
    resized, moved = [], []
    for _, case, _ in random.Random(0).sample(jobs("survey"), count):
        found, row = fitting_set(case, name), rows[case.key]
        if sum(counts(found.shells[symbol])[0] for symbol in case.molecule.symbols) != row.naux:
            resized.append(str(case))
        elif not is_as_measured(case, name, found):
            measured = errors(case, found.shells, row.judged)
            if any(measured[energy] != as_recorded(row.errors[energy]) for energy in row.judged):
                moved.append(str(case))
    assert len(resized) <= (count // 100 if name != "standard" else 0), (resized, STALE)
    assert len(resized + moved) <= (count // 100 if name != "standard" else 0), (moved, STALE)


@pytest.mark.rounding
@pytest.mark.parametrize(
    ("study", "name"),
    [
        ("g2", "NH2 in def2-SVP"),
        ("paper", "Ne in cc-pVDZ"),
        ("survey", "AgH in LANL2DZ"),
        ("properties", "HF in cc-pVDZ"),
        pytest.param("scan", "H2O in cc-pVDZ", marks=pytest.mark.slow),
        pytest.param("properties", "H2O in cc-pVTZ", marks=pytest.mark.slow),
        pytest.param("crystals", "diamond in DZVP-GTH", marks=pytest.mark.slow),
    ],
)
def test_a_case_is_measured_again_as_recorded(study, name):
    _, case, names = next(job for job in jobs(study) if str(job.case) == name)
    rows = {row.set: row for row in recorded().where(study=study, case=case.key)}
    sets = {name: fitting_set(case, name).shells for name in names}
    found = dict(STUDIES[study].measure(case, sets))
    if exact := found.pop(EXACT, None):
        assert exact["energy"] == pytest.approx(rows[names[0]].energy, abs=1e-5)
    for name, own in found.items():
        for energy in rows[name].judged or ["other"]:
            assert own[energy] == as_recorded(rows[name].errors[energy]), (name, STALE)


@pytest.mark.rounding
@pytest.mark.parametrize(
    ("molecule", "basis", "names"),
    [
        (from_ase("H2O"), "cc-pVTZ", ("standard", "compact", "tight", "mp2", "autoaux", "rifit")),
        (from_ase("NH2"), "def2-SVP", ("jk", "jk contracted", "j contracted", "jkfit", "jfit")),
        (from_ase("HF"), "cc-pwCVTZ", ("standard", "mp2 contracted")),
        (ours("hydrides")[0], "x2c-SVPall-2c", ("standard",)),
    ],
    ids=["H2O", "NH2", "HF", "CuH"],
)
def test_rows_are_recomputed_by_plain_pyscf(molecule, basis, names):
    heavy = basis.startswith("x2c")
    case = as_in_paper(molecule, basis, relaxed=heavy)
    mol, rows = case.mol(), recorded().where(case=case.key)
    exact = mol.HF().sfx2c1e() if heavy else mol.HF()
    assert exact.run(conv_tol=1e-10, conv_tol_grad=1e-6, max_cycle=200).converged
    density = exact.make_rdm1().reshape(-1, mol.nao, mol.nao).sum(axis=0)

    def energies(field):
        return {
            "coulomb": (field.get_j(mol, density) * density).sum() / 2,
            "hf": field.energy_tot(),
            "mp2": mp.MP2(field, frozen=case.frozen()["mp2"] or None).kernel()[0],
        }

    reference = energies(exact)
    for name in names:
        row, made = rows.where(set=name)[0], fitting_set(case, name)
        same_set = is_as_measured(case, name, made)
        fitted = exact.density_fit(auxbasis=made.shells)
        found = energies(fitted.run() if heavy else fitted)
        assert fitted.with_df.get_naoaux() == row.naux, (name, STALE)
        for energy in judged(name):
            error = 1e6 * (found[energy] - reference[energy]) / mol.nelectron
            assert error == as_recorded(row.errors[energy], same_set), (name, STALE)
