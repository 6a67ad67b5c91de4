"""Contracted sets, atom by atom."""

import numpy as np
import pytest
from pyscf import gto
from support.atoms import OPTIMISED, one_atom

import madf
from tools.bench.case import counts

pytestmark = pytest.mark.rounding


@pytest.mark.parametrize("preset", OPTIMISED)
def test_the_coefficients_describe_the_set(preset):
    fit = madf.generate("def2-SVP", "Fe", preset=preset, contract=True)
    atom = fit["Fe"]
    assert atom.contracted and atom.passed
    assert atom.size == gto.M(atom="Fe", basis=fit.to_pyscf()).nao
    assert atom.size < madf.generate("def2-SVP", "Fe", preset=preset)["Fe"].size
    for L, matrix in atom.coefficients.items():
        primitives, functions = matrix.shape
        assert primitives == len(atom[L]) and np.linalg.matrix_rank(matrix) == functions
        assert np.count_nonzero(matrix, axis=0).max() <= primitives - functions + 1
        rows, owners = np.nonzero(matrix)
        assert list(rows) == list(range(primitives))  # each belongs to one function
        assert list(owners) == sorted(owners)  # and those of a function are neighbours
    assert all(len(row) == 2 for _, *rows in fit.to_pyscf()["Fe"] for row in rows)


@pytest.mark.parametrize(
    ("preset", "published", "most"),
    [("jk", "def2-universal-jkfit", (0.75, 0.9)), ("j", "def2-universal-jfit", (0.9, 1.15))],
)
def test_uracil_has_fewer_functions_than_by_hand_and_no_excess_of_primitives(
    preset, published, most
):
    ours = madf.generate("def2-SVP", "H,C,N,O", preset=preset, contract=True).to_pyscf()
    formula = "CCCCHHHHNNOO"
    theirs = counts(shell for symbol in formula for shell in gto.basis.load(published, symbol))
    own = counts(shell for symbol in formula for shell in ours[symbol])
    assert (np.divide(own, theirs) <= most).all()


@pytest.mark.filterwarnings("ignore::madf.MadfWarning")
def test_a_heavy_core_gets_the_longest_contraction():
    atom = one_atom("x2c-SVPall-2c", "Ag", preset="j", contract=True)
    lengths = np.count_nonzero(atom.coefficients[0], axis=0)
    assert lengths[0] >= 4 and lengths[0] > lengths[1:].max()


@pytest.mark.filterwarnings("ignore::madf.MadfWarning")
def test_a_range_that_is_full_of_primitives_still_gains_by_setting_them_free():
    contracted, primitive = (
        one_atom("cc-pVDZ", "O", preset="jk", zeta=6, error=1e-3, contract=contract)
        for contract in (True, False)
    )
    assert contracted.bond_errors["hf"] < 1.5 * primitive.bond_errors["hf"]


def test_a_primitive_set_has_identities():
    atom = madf.generate("def2-SVP", "O", preset="jk")["O"]
    assert all(np.array_equal(c, np.eye(len(atom[L]))) for L, c in atom.coefficients.items())


def test_standard_cannot_be_contracted():
    with pytest.raises(madf.InputError, match="standard preset cannot be contracted"):
        madf.generate("def2-SVP", "H", contract=True)
