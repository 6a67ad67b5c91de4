"""One slip in a file never loses an element in silence, and never locks the other elements."""

import contextlib
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from readers.support import contents, published
from readers.test_everyday_inputs import EXPECTED, FIELD
from readers.test_exported_formats import FORMATS
from readers.whole_inputs import WATER, exported, slips

from madf._elements import number_of
from madf._errors import InputError
from madf._readers._sources import load_basis

VALID = WATER | {f"exported-{format}": exported(format) for format in FORMATS}
VALID |= {
    name: (FIELD / name).read_text()
    for name, expected in EXPECTED.items()
    if "same_as" in expected and "pass_elements" not in expected
}


def elements(text):
    return {atom.number for atom in load_basis(text + "\n", None).atoms.values()}


def assert_same_elements_or_an_error(text, changed):
    expected = elements(text)
    # Gaussian's "-C" is for a molecule that has carbon, and is kept if the molecule is in doubt.
    optional = {number_of(symbol) for symbol in re.findall(r"(?<!\S)-([A-Z][a-z]?)(?= )", text)}
    with contextlib.suppress(InputError):
        assert expected <= elements(changed) <= expected | optional, changed


@pytest.mark.parametrize("name", VALID)
@settings(max_examples=20, derandomize=True, deadline=None, database=None)
@given(data=st.data())
def test_deleting_or_misspelling_a_token(name, data):
    text = VALID[name]
    start, end, word = data.draw(st.sampled_from(slips(text)))
    assert_same_elements_or_an_error(text, text[:start] + word + text[end:])


@pytest.mark.slow
@pytest.mark.parametrize("name", VALID)
def test_every_such_slip(name):
    text = VALID[name]
    for start, end, word in slips(text):
        assert_same_elements_or_an_error(text, text[:start] + word + text[end:])


@pytest.mark.parametrize("format", sorted(set(FORMATS) - {"json"}))
def test_no_line_within_a_basis_is_passed_over(format):
    lines = exported(format).splitlines()
    rows = [index for index, line in enumerate(lines) if re.search(r"\d\.\d{4}", line)]
    for index in range(rows[0], rows[-1] + 1):
        try:
            read = load_basis("\n".join([*lines[:index], "stray words", *lines[index:]]), None)
        except InputError:
            continue
        # Only these formats have lines of free text.
        assert format in ("cfour", "libmol", "molcas", "molcas_library"), index
        assert contents(read) == published("cc-pVDZ", "H,O")


@pytest.mark.parametrize("flaw", ["", "oops", "-1"])
@pytest.mark.parametrize("format", sorted(set(FORMATS) - {"crystal"}))
def test_a_flaw_in_one_element_leaves_the_others(format, flaw):
    text = exported(format, "H,C,O")
    tightest_of_carbon = re.search(r"6\.665\d*[ED]\+03|6665\.\d*", text)[0]
    text = text.replace(tightest_of_carbon, flaw or "0.0 0.0 0.0 0.0 0.0 0.0", 1)
    assert contents(load_basis(text, ["H", "O"])) == published("cc-pVDZ", "H,O")
    with pytest.raises(InputError, match=r"to go on without C, list the other elements with -e"):
        load_basis(text, None)
    with pytest.raises(InputError, match=r"\bC\b"):
        load_basis(text, ["C"])


def test_reading_goes_on_at_the_very_next_shell():
    text = "basis\nO P\n0.3 1\nC S\nO S\n2 1\nend\n"
    assert contents(load_basis(text, ["O"]))["O"][0] == [(0, [(2.0, 1.0)]), (1, [(0.3, 1.0)])]


def test_a_molpro_geometry_that_is_not_closed_takes_no_command_for_an_atom():
    with pytest.raises(InputError, match="closes the geometry"):
        load_basis("basis=tzvpp\ngeometry={\nH 0 0 0\nCl 0 0 1.27\nhf\n", None)


def test_a_line_of_commas_is_no_atom_in_gamess():
    text = exported("gamess_us").replace("HYDROGEN", ",")
    with pytest.raises(InputError, match="an element's name"):
        load_basis(text, None)
