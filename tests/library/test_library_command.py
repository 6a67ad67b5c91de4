"""madf library: what it writes, and how it treats a folder that is in use."""

import hashlib
import json
from pathlib import Path

import basis_set_exchange as bse
import pytest
from basis_set_exchange import validator

import madf
from madf import _library
from madf._cli import main
from madf._library._bases import DEFAULT_BASES, read_basis
from madf._library._folder import open_folder
from madf._library._layouts import LAYOUTS
from madf._readers._choice import choose_basis
from madf._readers._sources import load_file

pytestmark = pytest.mark.usefixtures("scratch_folder")

HYDROGEN = "H S\n 3.4 0.15\n 0.62 0.54\n 0.17 0.44\n"
SMALL = ("-f", "psi4", "--preset", "j")


def library(*arguments):
    return main(["library", *arguments, "-o", "lib"])


def manifest():
    return json.loads(Path("lib/manifest.json").read_text())


def files():
    return {p.as_posix()[4:]: p.read_bytes() for p in Path("lib").rglob("*") if p.is_file()}


def exponents_in(path):
    atoms = choose_basis(load_file(f"lib/{path}", fitting=True), fitting=True).atoms
    return {
        symbol: sorted((shell.l, e) for shell in atom.shells for e in shell.exponents)
        for symbol, atom in atoms.items()
    }


def exponents_of(fit):
    return {s: sorted((L, e) for L in atom for e in atom[L]) for s, atom in fit.items()}


def assert_whole():
    written = files()
    del written["manifest.json"]
    assert manifest()["sha256"] == {p: hashlib.sha256(d).hexdigest() for p, d in written.items()}


@pytest.fixture
def runs(monkeypatch):
    """The symbol, preset and limit of each set that is made."""
    made, fit_centre = [], _library.fit_centre

    def counted(centre, options):
        made.append((centre.label, options.preset, options.lmax))
        return fit_centre(centre, options)

    monkeypatch.setattr(_library, "fit_centre", counted)
    return made


@pytest.mark.filterwarnings("ignore:.*fails its self-check")
def test_each_program_gets_the_set_of_generate_within_its_limit(runs):
    assert library("cc-pVTZ-PP", "-e", "Pt", "--preset", "jk", "-f", ",".join(LAYOUTS)) == 0
    assert runs == [("Pt", "jk", limit) for limit in (None, 6, 5, 4)]
    assert_whole()
    record = manifest()["sets"]["cc-pvtz-pp-madf-jk"]
    assert set(record["files"]) == set(LAYOUTS)
    limits = {"json": 7, "pyscf": 7, "nwchem": 6, "orca": 6, "psi4": 5, "veloxchem": 4}
    for format, file in record["files"].items():
        fit = madf.generate("cc-pVTZ-PP", "Pt", preset="jk", lmax=file["lmax"])
        assert exponents_in(file["path"]) == exponents_of(fit), format
        assert max(fit["Pt"]) == limits.get(format, max(fit["Pt"]))
        assert file["warnings"] == []


def test_four_purposes_are_made_once_each_and_pass_the_exchanges_validator(runs):
    assert library("STO-3G", "-e", "H") == 0
    assert sorted(preset for _, preset, _ in runs) == ["compact", "j", "jk", "mp2"]
    assert manifest()["madf"] == madf.__version__
    for preset, role in {"j": "jfit", "jk": "jkfit", "mp2": "rifit", "compact": "rifit"}.items():
        path = Path(f"lib/json/sto-3g-madf-{preset}.json")
        validator.validate_file("minimal", str(path))
        assert [json.loads(path.read_text())[key] for key in ("name", "role")] == [path.stem, role]


def test_a_set_for_all_purposes_has_each_block_once():
    assert (
        library("STO-3G", "-e", "H", "--preset", "compact", "-f", "tm,qchem", "-f", "molpro") == 0
    )
    lines = {path.split("/")[0]: data.decode().split() for path, data in files().items()}
    assert [w for w in lines["turbomole"] if "$" in w] == ["$jbas", "$jkbas", "$cbas", "$end"]
    sections = ["$aux_basis_j", "$aux_basis_k", "$aux_basis", "$aux_basis_corr"]
    assert [w for w in lines["qchem"] if "$aux" in w] == sections
    assert [w[4:] for w in lines["molpro"] if "set," in w] == ["jfit", "jkfit", "mp2fit"]


def test_a_stopped_run_is_resumed_and_ends_like_one_that_never_stopped(runs, monkeypatch):
    command = ("STO-3G", "-e", "H,He", "-f", "psi4,pyscf", "--preset", "j,jk")
    assert library(*command) == 0
    expected = files()
    Path("lib").rename("first")

    def stop(format, name, atoms, write=_library.program_file):
        if (format, name) == ("pyscf", "sto-3g-madf-jk"):
            raise KeyboardInterrupt
        return write(format, name, atoms)

    with monkeypatch.context() as patch:
        patch.setattr(_library, "program_file", stop)
        assert library(*command) == 130
    assert list(manifest()["sets"]) == ["sto-3g-madf-j"]
    Path("lib/psi4/.madf-0123.tmp").write_text("what a killed run leaves")
    runs.clear()
    assert library(*command) == 0
    assert ({preset for _, preset, _ in runs}, files()) == ({"jk"}, expected)

    Path("lib/psi4/sto-3g-madf-j.gbs").write_text("damaged")
    runs.clear()
    assert library(*command) == 0
    assert ({preset for _, preset, _ in runs}, files()) == ({"j"}, expected)


def test_a_later_run_adds_to_the_library_and_takes_nothing_away():
    assert library("STO-3G", "-e", "H", *SMALL) == 0
    assert library("STO-3G", "3-21G", "-e", "He", "-f", "nwchem", "--preset", "j") == 0
    for path in ("psi4/sto-3g-madf-j.gbs", "nwchem/sto-3g-madf-j"):
        assert list(exponents_in(path)) == ["H", "He"]
    assert list(manifest()["sets"]) == ["3-21g-madf-j", "sto-3g-madf-j"]
    assert_whole()


def test_another_version_is_replaced_only_on_request(capsys):
    assert library("3-21G", "-e", "H", *SMALL) == 0
    old = manifest() | {"madf": "0.0.1"}
    old["sha256"]["../mine.txt"] = ""
    Path("lib/manifest.json").write_text(json.dumps(old))
    Path("mine.txt").write_text("not the library's")
    before = files()
    assert library("STO-3G", "-e", "H", *SMALL) == 1
    assert "holds a library of madf 0.0.1" in capsys.readouterr().err
    assert files() == before
    assert library("STO-3G", "-e", "H", *SMALL, "--overwrite") == 0
    assert set(files()) == {"index.html", "manifest.json", "psi4/sto-3g-madf-j.gbs"}
    assert Path("mine.txt").exists()


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("index.html", "my own page"),
        ("manifest.json", "[1, 2"),
        ("manifest.json", json.dumps({"madf": madf.__version__, "sha256": {}, "sets": {"a": {}}})),
    ],
)
def test_what_is_no_library_is_left_alone(file, text, capsys):
    Path("lib").mkdir()
    Path("lib", file).write_text(text)
    assert library("STO-3G", "-e", "H", *SMALL) == 1
    assert "--overwrite" in capsys.readouterr().err
    assert files() == {file: text.encode()}


def test_a_name_never_comes_to_mean_another_basis_unasked(capsys):
    Path("my-h.nw").write_text(HYDROGEN)
    Path("myh.nw").write_text(HYDROGEN.replace("3.4", "5.0"))  # PySCF ignores hyphens
    assert library("my-h.nw", "myh.nw", *SMALL) == 1
    assert "would share a name" in capsys.readouterr().err
    assert library("my-h.nw", *SMALL) == 0
    before = files()
    Path("my-h.nw").write_text(HYDROGEN.replace("3.4", "5.0"))
    assert (library("my-h.nw", *SMALL), library("myh.nw", *SMALL), files()) == (1, 1, before)
    assert library("my-h.nw", *SMALL, "--overwrite") == 0
    assert files()["psi4/my-h-madf-j.gbs"] != before["psi4/my-h-madf-j.gbs"]


def test_refused_elements_are_listed_and_the_rest_is_made(capsys):
    valence = bse.get_basis("LANL2DZ", "Cl", fmt="nwchem", header=False).split("END")[0]
    Path("mixed.nw").write_text(f"{valence}{HYDROGEN}He S\n -1.0 1.0\nEND\n")
    assert library("mixed.nw", *SMALL) == 0
    refused, said = manifest()["sets"]["mixed-madf-j"]["refused"], capsys.readouterr().err
    assert list(refused) == ["He", "Cl"]
    assert "exponent" in refused["He"] and "potential" in refused["Cl"]
    assert all(cause in said for cause in refused.values())
    assert list(exponents_in("psi4/mixed-madf-j.gbs")) == ["H"]
    assert library("mixed.nw", "-e", "Cl", "--preset", "jk") == 1


def test_an_element_that_no_format_can_take_does_not_stop_the_rest():
    assert library("CRENBL", "-e", "H,Es", "-f", "crystal,psi4", "--preset", "j") == 0
    assert list(manifest()["sets"]["crenbl-madf-j"]["unwritable"]["crystal"]) == ["Es"]
    assert list(exponents_in("crystal/crenbl-madf-j.crystal")) == ["H"]
    assert list(exponents_in("psi4/crenbl-madf-j.gbs")) == ["H"]  # Psi4's limit on L ruins Es


def test_what_a_format_cannot_spell_or_its_limit_ruins_is_missing_only_there():
    assert library("CRENBL", "-e", "H,Es,Fl", "-f", "crystal,psi4,nwchem", "--preset", "j") == 0
    causes = manifest()["sets"]["crenbl-madf-j"]["unwritable"]
    assert "ends at Cf" in causes["crystal"]["Fl"]
    assert "with L up to 5 the expected error" in causes["psi4"]["Es"]
    assert list(exponents_in("crystal/crenbl-madf-j.crystal")) == ["H"]
    assert list(exponents_in("psi4/crenbl-madf-j.gbs")) == ["H", "Fl"]
    assert list(exponents_in("nwchem/crenbl-madf-j")) == ["H", "Es", "Fl"]


@pytest.mark.parametrize("name", ["../../up", "/tmp/x", "a\\..\\b", "..", "$(x)&'é", "n" * 300])
def test_a_name_cannot_leave_the_folder(name):
    Path("sets.cp2k").write_text(f"H {name}\n 1\n 1 0 0 1 1\n 0.4 1.0\n")
    assert library(f"sets.cp2k:{name}", *SMALL) == 0
    (path,) = Path().rglob("*.gbs")
    assert path.parent == Path("lib/psi4")
    assert path.name[0].isalnum() and len(path.name) < 80


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["STO-3G", "no-such-basis"], "neither a known basis"),
        (["STO-3G", "-f", "psi5"], "unknown format"),
        (["STO-3G", "--preset", "jj"], "preset must be"),
        (["STO-3G", "-e", "Og"], "no basis has any"),
        (["cc-pVDZ-RIFIT"], "is a fitting basis"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(arguments, cause, capsys):
    assert library(*arguments) == 1
    assert cause in capsys.readouterr().err
    assert not Path("lib").exists()


def test_two_runs_cannot_write_to_one_folder(capsys):
    with open_folder("lib", overwrite=False):
        assert library("STO-3G", "-e", "H", *SMALL) == 1
    assert "another madf library" in capsys.readouterr().err


@pytest.mark.parametrize("name", DEFAULT_BASES)
def test_every_default_basis_can_be_read(name):
    basis = read_basis(name, None)
    assert basis.title == name
    assert not any(isinstance(centre, str) for centre in basis.elements.values())
