"""Two-centre Coulomb integrals on the grids of the model diatomics, against PySCF's."""

import kernels
import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose
from pyscf import df, gto

BONDS = range(1, 9)
FITTING_EXPONENTS = [0.1, 0.7, 5.0, 40.0]
# The atom's orbital, and the azimuthal orders of it and of the partner's
PRODUCTS = [
    (0, 0.3, (0, 0)),
    (0, 30.0, (0, 0)),
    (1, 0.1, (1, -1)),
    (1, 0.8, (0, 1)),
    (2, 1.2, (2, -1)),
    (2, 0.5, (1, 1)),
    (3, 1.4, (3, 0)),
]


def complex_harmonic(l, m):
    """Its coefficients over PySCF's real ones."""
    real = np.eye(2 * l + 1)[[1, 2, 0] if l == 1 else slice(None)]
    return real[l] if m == 0 else (real[l + abs(m)] + 1j * np.sign(m) * real[l - abs(m)]) / 2**0.5


def functions(shells, m, z):
    """A centre on the axis, and the columns that make its complex functions of order m."""
    shells = [(l, a) for l, a in shells if l >= abs(m)]
    basis = [[l, [a, 1.0]] for l, a in shells]
    mol = gto.M(atom=[("He", (0, 0, z))], basis={"He": basis}, unit="bohr")
    return mol, scipy.linalg.block_diag(*(complex_harmonic(l, m)[:, None] for l, _ in shells))


def metric_of(mol, columns):
    return (columns.conj().T @ mol.intor("int2c2e") @ columns).real


def three_index(first, second, fitting):
    """(fitting function, product)"""
    (left, a), (right, b), (aux, c) = first, second, fitting
    real = df.incore.aux_e2(left + right, aux)[: left.nao, left.nao :]
    return np.einsum("pqx,p,qj,xk->kj", real, a[:, 0], b, c.conj(), optimize=True).real


@pytest.mark.parametrize("bond", BONDS)
def test_products_and_fitting_functions_of_both_centres(bond):
    length, orbital_shells, fitting_shells = kernels.partner(bond)
    own_shells = [(L, a) for L in range(7) for a in FITTING_EXPONENTS]
    for l, exponent, orders in PRODUCTS:
        M = sum(orders)
        if fitting_shells[-1][0] < M:
            continue
        atom = functions([(l, exponent)], orders[0], 0)
        partner = functions(orbital_shells, orders[1], length)
        # The atom's fitting functions have unit Coulomb norm, and the partner's are orthonormal.
        own, columns = functions(own_shells, M, 0)
        own_columns = columns / np.sqrt(np.diag(metric_of(own, columns)))
        foreign, columns = functions(fitting_shells, M, length)
        foreign_columns = columns @ np.linalg.inv(np.linalg.cholesky(metric_of(foreign, columns))).T

        on_atom, on_partner = kernels.axial_coulomb(
            bond, l, orders, exponent, np.log(FITTING_EXPONENTS)
        )
        products, fitting = partner[1].shape[1], foreign_columns.shape[1]
        between = own_columns.conj().T @ gto.intor_cross("int2c2e", own, foreign) @ foreign_columns
        expected = three_index(atom, partner, (own, own_columns))
        assert_allclose(on_atom[:, :products], expected, rtol=0, atol=1e-6)
        expected = three_index(atom, partner, (foreign, foreign_columns))
        assert_allclose(on_partner[:fitting, :products], expected, rtol=0, atol=2e-5)
        # A distant partner's tightest fitting function is the narrowest thing on the grid.
        assert_allclose(on_atom[:, products:][:, :fitting], between.real, rtol=0, atol=1e-3)
