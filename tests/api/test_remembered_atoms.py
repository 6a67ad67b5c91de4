"""An atom that comes again, as in a scan, does not reach the core."""

import pytest

import madf
from madf._kernel import _answer


def test_a_repeated_atom_is_remembered_even_after_a_refusal():
    first = madf.generate("cc-pVDZ", "N", preset="jk")
    for _ in range(2):
        with pytest.raises(madf.InputError, match="potential"):
            madf.generate("def2-mTZVP", "I")
    misses = _answer.cache_info().misses
    assert madf.generate("cc-pVDZ", "N", preset="jk") == first
    assert _answer.cache_info().misses == misses
