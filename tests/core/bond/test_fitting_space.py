"""Dot products of coordinates are Coulomb integrals, whose closed forms are known."""

import kernels
import numpy as np
import pytest
from numpy.testing import assert_allclose

PRIMITIVES = [40.0, 9.0, 2.5, 0.7, 0.05]
# The share of a Gaussian that the space may lose, by L
LOST = {0: 1e-9, 1: 3e-8, 3: 4e-7, 6: 3e-6, 12: 2e-5}


def trial_logs(L):
    """Over the space's whole range."""
    return np.array([-4, 7, *np.random.default_rng(L).uniform(-4, 7, 20)])


@pytest.mark.parametrize("L", LOST)
def test_gaussians_have_the_coulomb_metric(L):
    _, (gaussians, _) = kernels.coordinates(L, PRIMITIVES, trial_logs(L))
    a = np.exp(trial_logs(L))
    metric = (2 * np.sqrt(np.outer(a, a)) / np.add.outer(a, a)) ** (L + 0.5)
    assert_allclose(gaussians.T @ gaussians, metric, rtol=0, atol=LOST[L])


@pytest.mark.parametrize("L", LOST)
def test_products_have_their_three_and_four_index_integrals(L):
    products, (gaussians, _) = kernels.coordinates(L, PRIMITIVES, trial_logs(L))
    for p, product in zip(PRIMITIVES, products.T, strict=True):
        three = [kernels.coulomb(L, [0, L, L], [1, p, a]) for a in np.exp(trial_logs(L))]
        four = kernels.coulomb(L, [0, L, 0, L], [1, p, 1, p])
        assert product @ product == pytest.approx(four, rel=LOST[L])
        assert_allclose(product @ gaussians, three, rtol=0, atol=LOST[L] * np.sqrt(four))


@pytest.mark.parametrize("L", LOST)
def test_derivatives_against_finite_differences(L):
    step = 3e-4
    here, up, down = (
        kernels.coordinates(L, PRIMITIVES, trial_logs(L) + s)[1] for s in (0, step, -step)
    )
    assert_allclose(here[1], (up - down)[0] / (2 * step), rtol=0, atol=1e-5)
