"""The survey's molecules, judged at their exact solutions."""

import random
from collections import Counter

import numpy as np
import pytest

from tools.probe import clusters, molecules, report, selection
from tools.probe.cases import Case, cases, listed
from tools.probe.measure import GENERATORS, PLAIN, recorded
from tools.progress import ROOT

LIMITS = report.SURVEY_LIMITS
OURS = [name for name in PLAIN if name != "autoaux"]
SAMPLE = random.Random(0).sample([case for case in cases("test") if case.block != "f"], 4)

pytestmark = pytest.mark.usefixtures("exact_cache")


def errors_of(case, name):
    found = GENERATORS[name].measure(case)
    return {energy: found[energy] for energy in GENERATORS[name].energies}


@pytest.mark.rounding
@pytest.mark.parametrize("case", selection.NAMED, ids=lambda case: case.name)
def test_the_known_hard_cases_are_within_the_limits(case):
    for name in OURS:
        for energy, error in errors_of(case, name).items():
            assert abs(error) < LIMITS[energy], name


@pytest.mark.rounding
@pytest.mark.parametrize("case", SAMPLE, ids=lambda case: case.name)
def test_a_sample_of_the_test_part(case):
    assert case.exact().hf == pytest.approx(float(listed()[case]["hf"]), abs=1e-4)
    known = recorded()[case]
    for name in OURS:
        for energy, error in errors_of(case, name).items():
            # A recorded miss must not grow.
            named = abs(float(known[f"{name} {energy}"]))
            assert abs(error) < max(LIMITS[energy], 1.1 * named), name
    for energy, error in errors_of(case, "autoaux").items():
        assert error == pytest.approx(float(known[f"autoaux {energy}"]), abs=0.1)


def test_the_list_is_large():
    drawn = cases("training") + cases("test")
    assert len(drawn) >= 1500
    assert min(Counter(case.block for case in drawn)[block] for block in "spdf") > 50
    assert cases("named") == list(selection.NAMED)
    assert len(cases("test")) > 1000 and len(cases("fresh")) > 400


@pytest.mark.slow
def test_the_list_is_the_one_that_the_rule_draws():
    assert selection.selected() == {case: row["part"] for case, row in listed().items()}


def test_geometries_are_sensible():
    for formula in {case.molecule for case in listed()}:
        positions = np.array([position for _, position in clusters.geometry(formula)])
        distances = np.linalg.norm(positions[:, None] - positions, axis=2)
        assert all(0.7 < length < 6.5 for length in distances[0, 1:]), formula
        assert all(distances[np.triu_indices(len(positions), 1)] > 0.7), formula


def test_the_fresh_draw_has_ions_rings_and_clusters():
    fresh = cases("fresh")
    charges = {clusters.charge(case.molecule) for case in fresh}
    assert {-1, 0, 1} <= charges
    assert (
        sum(molecules.symbols(c.molecule)[1:2] == molecules.symbols(c.molecule)[:1] for c in fresh)
        > 50
    )


def test_a_ligand_that_the_basis_lacks_takes_the_companion():
    assert Case("AuH", "cc-pVDZ-PP").basis_of_elements() == {"Au": "cc-pVDZ-PP", "H": "def2-SVP"}


def test_the_page_shows_the_recorded_errors():
    page = (ROOT / "docs/coverage.md").read_text(encoding="utf-8")
    for table in (report.summary("test"), report.summary("fresh"), report.requested()):
        assert table in page
