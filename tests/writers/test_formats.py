"""The text of each format, read back by other programs' readers where there is one."""

import hashlib
import json
import re
from itertools import pairwise

import basis_set_exchange as bse
import pytest
from basis_set_exchange import readers, validator
from pyscf import df, gto
from support.made_up_sets import assert_same_functions, atom_with, basis_of, contracted, ladder

import madf
from madf._basis import Shell
from madf._readers import read_file
from madf._writers._formats import TABLE, resolve_format

# test_cautions.py tests the warnings.
pytestmark = pytest.mark.filterwarnings("ignore::madf.MadfWarning")

HOSTILE = 'x\nEND\r$end\u2028****"};&\\@f \x00é GTH %basis ' + "y" * 300


@pytest.fixture(scope="module")
def fit():
    return madf.generate("cc-pVDZ", "H,O")


def shells_of(fit):
    return {a.number: [(L, x) for L, kept in a.items() for x in kept] for a in fit.values()}


def assert_same(found, fit):
    assert found.keys() == shells_of(fit).keys()
    for number, shells in shells_of(fit).items():
        ordered = sorted(found[number], key=lambda shell: (shell[0], -shell[1]))
        assert [L for L, _ in ordered] == [L for L, _ in shells]
        assert [x for _, x in ordered] == pytest.approx([x for _, x in shells], rel=1e-12)


def test_every_format_of_the_exchange_is_offered():
    assert set(bse.get_writer_formats()) <= set(TABLE)


@pytest.mark.parametrize("format", TABLE)
def test_every_exponent_is_there_to_ten_digits(fit, format):
    words = re.findall(r"\d*\.\d+(?:[DE][-+]\d+)?", fit.to_text(format))
    written = [float(word.replace("D", "E")) for word in words]
    for shells in shells_of(fit).values():
        for _, exponent in shells:
            assert min(abs(number / exponent - 1) for number in written) < 1e-10


@pytest.mark.parametrize("format", ["gaussian94", "nwchem", "turbomole", "json", "cp2k", "cfour"])
def test_the_exchange_reads_it_back(fit, format):
    elements = readers.read_formatted_basis_str(fit.to_text(format), format)["elements"]
    found = {
        int(number): [
            (shell["angular_momentum"][0], float(exponent))
            for shell in entry["electron_shells"]
            for exponent in shell["exponents"]
        ]
        for number, entry in elements.items()
    }
    assert_same(found, fit)


@pytest.mark.parametrize("format", [format for format in TABLE if format != "acesii"])
def test_contractions_come_back_through_our_reader(fit, format, tmp_path):
    wide = atom_with("U", 92, {0: [2.0**k for k in range(25, 0, -1)], 1: [3, 1, 0.3]})
    fit = contracted(basis_of(*fit.values(), wide))
    fit.write(tmp_path / "aux", format)
    found = {a.number: a for a in read_file(tmp_path / "aux", fitting=True).atoms.values()}
    assert found.keys() == {1, 8, 92}
    for atom in fit.values():
        assert_same_functions(found[atom.number].shells, atom, 1e-9)


@pytest.mark.parametrize("format", ["gaussian94", "nwchem", "turbomole", "json", "cp2k", "cfour"])
def test_the_exchange_reads_contractions_back(fit, format):
    fit = contracted(fit)
    elements = readers.read_formatted_basis_str(fit.to_text(format), format)["elements"]
    for atom in fit.values():
        shells = [
            Shell(
                shell["angular_momentum"][0],
                list(map(float, shell["exponents"])),
                [list(map(float, row)) for row in shell["coefficients"]],
            )
            for shell in elements[str(atom.number)]["electron_shells"]
        ]
        assert_same_functions(shells, atom)


SEGMENTED = "gaussian94 nwchem psi4 orca turbomole qchem libint chronusq serenity veloxchem"


@pytest.mark.parametrize("format", SEGMENTED.split())
def test_a_segmented_format_has_no_zero_coefficient(format):
    fit = contracted(basis_of(atom_with("O", 8, {0: [8, 4, 2, 1]})))
    numbers = re.findall(r"(\d\.\d{12})[DE]\+00 +(\S+)$", fit.to_text(format, "j"), re.M)
    found = sorted((float(x), float(c.replace("D", "E"))) for x, c in numbers)
    assert found == [(1, 1), (2, 1), (4, -0.56), (4, 0.7), (8, 1)]


ONE_SHELL_FOR_EACH_L = {"acesii", "bdf", "cfour", "dalton", "molcas", "molcas_library", "ricdwrap"}


@pytest.mark.parametrize("format", sorted(set(TABLE) - ONE_SHELL_FOR_EACH_L))
def test_a_contracted_set_is_written_without_zeros(format):
    text = madf.generate("cc-pVDZ", "C", preset="j", contract=True).to_text(format)
    # Some formats have a fixed 0.0 in the line before each shell's primitives.
    primitives = [line for line in text.splitlines() if re.search(r"\.\d{8}", line)]
    assert primitives and not re.search(r"(?<![\d.])0\.0+(?!\d)", "\n".join(primitives))
    assert not re.search(r'"0\.0"', text)


def test_bagel_gets_general_contractions(fit):
    fit = contracted(fit)
    written = json.loads(fit.to_text("bagel"))
    assert list(written) == ["description", "H", "O"]
    for symbol, atom in fit.items():
        shells = [Shell("spdfg".index(s["angular"]), s["prim"], s["cont"]) for s in written[symbol]]
        assert_same_functions(shells, atom)
        assert len(shells[0].coefficients) > 1


def test_chronusq_finds_stars_before_each_element(fit):
    lines = fit.to_text("chronusq").splitlines()
    records = [after.split()[0] for line, after in pairwise(lines) if line == "****"]
    assert records == ["H", "O"]
    assert lines[-1] == "****"


@pytest.mark.parametrize(
    ("format", "line"), [("veloxchem", "@BASIS_SET {}\n"), ("serenity", "\no   {}\n*\n")]
)
def test_the_set_is_called_after_its_file(fit, format, line, tmp_path):
    assert line.format("MADF") in fit.to_text(format)
    for file, name in [("MY-SET.1", "MY-SET.1"), ("aux", "AUX"), ("a\n@END *", "MADF")]:
        fit.write(tmp_path / file, format)
        assert line.format(name) in (tmp_path / file).read_text()


def test_serenity_finds_no_element_in_the_header():
    helium = atom_with("He", 2, ladder(1), orbital_basis="he   MADF")
    assert basis_of(helium).to_text("serenity").count("he   MADF") == 1


def test_the_checksum_of_veloxchem_covers_the_file(fit):
    text = fit.to_text("veloxchem")
    assert text[-32:] == hashlib.md5(text[:-32].encode()).hexdigest()


def test_pyscf_gives_each_element_its_own_shells(tmp_path):
    fit = basis_of(atom_with("H", 1, ladder(1), orbital_basis="GTH"), atom_with("F", 9, ladder(12)))
    fit.write(tmp_path / "aux.pyscf")
    auxmol = df.make_auxmol(gto.M(atom="H 0 0 0; F 0 0 1"), str(tmp_path / "aux.pyscf"))
    found = {1: [], 9: []}
    for i in range(auxmol.nbas):
        found[auxmol.atom_charge(auxmol.bas_atom(i))] += [
            (auxmol.bas_angular(i), *auxmol.bas_exp(i))
        ]
    assert_same(found, fit)


def test_json_is_valid_in_the_exchanges_schema(fit):
    basis = json.loads(fit.to_text("json", "jk"))
    validator.validate_data("minimal", basis)
    assert basis["role"] == "jkfit"
    assert basis["elements"] == fit.to_bse()["elements"]


@pytest.mark.parametrize(
    ("format", "blocks"),
    [
        ("nwchem", ['"ri-mp2 basis" SPHERICAL', '"cd basis" SPHERICAL', '"cd basis" SPHERICAL']),
        ("orca", ["NewAuxCGTO O", "NewAuxJKGTO O", "NewAuxJGTO O"]),
        ("turbomole", ["$cbas", "$jkbas", "$jbas"]),
        ("molpro", ["set,mp2fit", "set,jkfit", "set,jfit"]),
    ],
)
def test_the_role_names_the_block(fit, format, blocks):
    for role, block in zip(("ri", "jk", "j"), blocks, strict=True):
        assert block in fit.to_text(format, role)


def test_qchem_has_sections_for_each_role(fit):
    found = {
        r: re.findall(r"^\$aux_(.*)", fit.to_text("qchem", r), re.M) for r in ("ri", "jk", "j")
    }
    assert found == {"ri": ["basis", "basis_corr"], "jk": ["basis_j", "basis_k"], "j": ["basis_j"]}


@pytest.mark.parametrize(
    ("format", "pattern", "letters"),
    [
        ("gaussian94", r"^(\S+) +1 +1\.00", ["J", "K", "L=9", "L=10"]),
        ("gaussian94lib", r"^(\S+) +1 +1\.00", ["J", "K", "L=9", "L=10"]),
        ("libint", r"^(\S+) +1 +1\.00", "JK"),
        ("chronusq", r"^(\S+) +1 +1\.00", "JKLM"),
        ("serenity", r"^ +1 +([a-z])$", "kmno"),
        ("veloxchem", r"^(\S+) +1 +1$", "KLMN"),
        ("psi4", r"^(\S+) +1 +1\.00", "KLMN"),
        ("nwchem", r"^O +(\S+)$", "KLMN"),
        ("orca", r"^(\S+) +1$", "K8MN"),
        ("turbomole", r"^ +1 +([a-z])$", "klmn"),
        ("molpro", r"^([a-z]), O", "klmn"),
    ],
)
def test_shell_letters_above_i(format, pattern, letters):
    text = basis_of(atom_with("O", 8, ladder(6 + len(letters)))).to_text(format)
    assert re.findall(pattern, text, re.M)[7:] == list(letters)


@pytest.mark.parametrize("format", TABLE)
def test_a_name_stays_in_its_comment(format):
    def text(name):
        return basis_of(atom_with("O", 8, ladder(2), orbital_basis=name)).to_text(format)

    comment = TABLE[format].comment
    if comment is None:
        assert "END_$" not in json.loads(text(HOSTILE))["description"]
        return
    plain, hostile = (
        [line for line in text(name).splitlines() if not line.startswith(f"{comment} ")]
        for name in ("x", HOSTILE)
    )
    checksum = format == "veloxchem"
    assert hostile[: len(hostile) - checksum] == plain[: len(plain) - checksum]
    assert text(HOSTILE).isascii()


@pytest.mark.parametrize("format", TABLE)
def test_the_header_says_how_the_set_was_made(fit, format):
    text = fit.to_text(format)
    for fact in (f"madf {madf.__version__}", "cc-pVDZ", "zeta 1.4", "10.1021/acs.jctc.5c01219"):
        assert fact in text


def test_labels_are_kept_only_where_the_sets_differ():
    same = basis_of(atom_with("H1", 1, ladder(1)), atom_with("ghost-H", 1, ladder(1)))
    assert re.findall(r"^(\S+) +S$", same.to_text("nwchem"), re.M) == ["H"]
    different = basis_of(atom_with("H1", 1, ladder(1)), atom_with("H2", 1, ladder(2)))
    assert re.findall(r"^(\S+) +S$", different.to_text("nwchem"), re.M) == ["H1", "H2"]


@pytest.mark.parametrize("format", ["nwchem", "psi4", "gaussian94"])
def test_a_ghost_with_a_set_of_its_own_is_refused(format):
    fit = basis_of(atom_with("H", 1, ladder(1)), atom_with("ghost-H", 1, ladder(2)))
    with pytest.raises(madf.InputError, match="cannot spell the centre 'ghost-H'"):
        fit.to_text(format)


@pytest.mark.parametrize(
    ("name", "format"),
    [("a.NW", "nwchem"), ("a.json", "json"), ("a.RICDLib", "molcas"), ("a.txt", "gaussian94")],
)
def test_the_extension_suggests_the_format(name, format):
    assert resolve_format(None, name) == format


@pytest.mark.filterwarnings("ignore")
def test_pyscf_fails_on_an_element_that_the_file_lacks(fit, tmp_path):
    fit.write(tmp_path / "aux.pyscf")
    with pytest.raises(gto.basis.BasisNotFoundError):
        df.make_auxmol(gto.M(atom="H 0 0 0; F 0 0 1"), str(tmp_path / "aux.pyscf"))
