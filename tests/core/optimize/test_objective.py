"""The optimiser's objective against closed forms, and its derivatives against differences."""

import kernels
import numpy as np
import pytest
from numpy.testing import assert_allclose

PRIMITIVES = [40.0, 9.0, 2.5, 0.7, 0.2, 0.05]


def trial_logs(L):
    return np.linspace(0, 3.6, 4) + np.random.default_rng(L).uniform(-0.3, 0.3, 4)


@pytest.mark.parametrize(("L", "lost"), [(0, 3e-9), (1, 3e-8), (3, 4e-7), (6, 3e-6)])
def test_the_remaining_energy_is_that_of_the_closed_forms(L, lost):
    """But for what the fitting space loses, and for the ridge."""
    exponents = np.exp(trial_logs(L))
    metric = [[kernels.coulomb(L, [L, L], [a, b]) for a in exponents] for b in exponents]
    whole = fitted = 0
    for p in PRIMITIVES:
        three = [kernels.coulomb(L, [0, L, L], [1, p, a]) for a in exponents]
        whole += kernels.coulomb(L, [0, L, 0, L], [1, p, 1, p])
        fitted += three @ np.linalg.solve(metric, three)
    remaining, _, _ = kernels.objective(L, PRIMITIVES, trial_logs(L))
    assert remaining == pytest.approx(whole - fitted, abs=lost * whole)
    assert remaining > 1000 * lost * whole


@pytest.mark.parametrize("L", [0, 1, 3, 6])
def test_the_gradient_against_finite_differences(L):
    logs, step = trial_logs(L), 1e-4
    _, gradient, _ = kernels.objective(L, PRIMITIVES, logs)
    for i, shift in enumerate(step * np.eye(len(logs))):
        up, down = (kernels.objective(L, PRIMITIVES, logs + s)[0] for s in (shift, -shift))
        assert gradient[i] == pytest.approx(
            (up - down) / (2 * step), abs=1e-6 * abs(gradient).max()
        )


@pytest.mark.parametrize("L", [0, 1, 3, 6])
def test_the_curvature_is_that_of_the_linearised_residuals(L):
    products, (gaussians, slopes) = kernels.coordinates(L, PRIMITIVES, trial_logs(L))
    coefficients = np.linalg.lstsq(gaussians, products, rcond=None)[0]
    outside = slopes - gaussians @ np.linalg.lstsq(gaussians, slopes, rcond=None)[0]
    jacobian = np.einsum("xi,ik->xki", outside, coefficients).reshape(-1, len(coefficients))
    _, _, curvature = kernels.objective(L, PRIMITIVES, trial_logs(L))
    assert_allclose(curvature, 2 * jacobian.T @ jacobian, atol=1e-5 * abs(curvature).max())
