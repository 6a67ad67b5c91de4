"""A run measures what is new or has changed, and nothing else."""

import subprocess
import sys
from dataclasses import replace

import pytest
from support import ROOT

from madf import InputError
from tools.bench import exact, results, study
from tools.bench.case import HF, Case, Molecule
from tools.bench.sets import fitting_set
from tools.bench.studies import reactions
from tools.bench.study import Job, Study


def hydrogen(length, name="H2"):
    return Case(Molecule(name, (("H", (0.0, 0.0, 0.0)), ("H", (0.0, 0.0, length)))), "def2-SVP")


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MADF_BENCH_CACHE", str(tmp_path))


def measured(cases, **options):
    """The sets that a run measures, and all that is recorded after it."""
    seen = []

    def measure(case, sets):
        seen.extend(sets)
        return study.at_exact_orbitals(case, sets)

    own = Study(lambda: [Job("", c, ("j", "jk")) for c in cases], dict, measure, published=False)
    assert list(study.run("trial", own, **options)) == []
    return seen, results.load(own.store)


def test_a_case_is_its_content():
    case = hydrogen(0.74)
    assert hydrogen(0.74, "renamed").key == case.key
    others = [hydrogen(0.7401), replace(case, basis="cc-pVDZ"), replace(case, method=HF)]
    others += [replace(case, molecule=replace(case.molecule, spin=2))]
    assert len({own.key for own in (case, *others)}) == 5
    assert exact.solution(hydrogen(0.8)).energy > exact.solution(case).energy + 1e-3


def test_only_what_has_changed_is_measured():
    assert measured([hydrogen(0.74)], sets=["j"])[0] == ["j"]
    assert measured([hydrogen(0.74)])[0] == ["jk"]
    seen, before = measured([hydrogen(0.74)])
    assert seen == [] and [set(row.errors) for row in before] == [{"coulomb"}, {"coulomb", "hf"}]
    table = Study(list, dict, published=False).store.errors
    table.add([table.read()[hydrogen(0.74).key, "j"] | {"fingerprint": "older", "coulomb": "99"}])
    seen, after = measured([hydrogen(0.74)])
    assert seen == ["j"] and after[0].errors == before[0].errors
    assert measured([hydrogen(0.8)])[0] == ["j", "jk"]
    assert {key for key, _ in table.read()} == {hydrogen(0.8).key}


def test_a_warning_is_recorded():
    assert not fitting_set(hydrogen(0.74), "jk").warned
    assert fitting_set(hydrogen(0.74), "jk lmax=0").warned


def test_a_set_is_judged_in_its_role_alone():
    errors = {"hf": -40, "mp2": 5, "coulomb": 90}
    row = results.Result("", "", "", "", "", "", 1, 1, 0, 0, 1, 1, False, errors)
    names = ("compact", "jk", "j", "mp2 contracted")
    assert [row._replace(set=name).limits_used for name in names] == [2, 2, 3, 0.5]


def bench(*arguments):
    command = [sys.executable, "-I", "-c", _MAIN, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


# As in conftest.py, the source folder must not hide the installed package.
_MAIN = f"import sys; sys.path.append({str(ROOT)!r}); from tools.bench.__main__ import main; main()"


def write_reactions(folder, old="", new="", **how):
    files = {
        "reactions.csv": "basis,reaction\ndef2-SVP,-1 H2 +2 H\n",
        "species.xyz": "2\nname=H2 charge=0 multiplicity=1\nH 0 0 0\nH 0 0 0.74\n\n"
        "1\nname=H charge=0 multiplicity=2\nH 0 0 0\n",
    }
    for name, text in files.items():
        (folder / name).write_text(text.replace(old, new), **how)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_folder_from_windows_is_read(tmp_path, encoding):
    write_reactions(tmp_path, encoding=encoding, newline="\r\n")
    molecule, atom = (job.case for job in reactions.jobs(tmp_path))
    assert molecule == hydrogen(0.74) and atom.molecule.spin == 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("H2 charge=0", "H2", "molecule 1 needs"),
        ("0 0 0.74", "0 0.74", "molecule 1 needs"),
        ("\n1\n", "\n2\n", "molecule 2 needs"),
        ("name=H ", "name=H2 ", "has H2 twice"),
        ("multiplicity=2", "multiplicity=1", "multiplicity of H does not suit"),
        ("+2 H", "+2 X", "names from species.xyz"),
        ("basis,", "set,", "each row needs a basis"),
    ],
)
def test_a_fault_in_the_folder_is_named(tmp_path, old, new, cause):
    write_reactions(tmp_path, old, new)
    with pytest.raises(InputError, match=cause):
        list(reactions.jobs(tmp_path))


def test_reactions_from_a_folder_on_two_workers(tmp_path):
    write_reactions(tmp_path)
    done = bench("reactions", "--reactions", tmp_path, "--sets", "jk", "jkfit", "--workers", 2)
    assert done.returncode == 0, done.stderr
    # One electron has no Hartree-Fock error, so the reaction's is the molecule's.
    mol = hydrogen(0.74).mol()
    field = mol.RHF().run()
    error = 627.5095 * abs(field.density_fit("def2-universal-jkfit").energy_tot() - field.e_tot)
    assert f"| JKFIT | 1 | {error:.4f} / {error:.4f} | 1.00 | 1.00 | 1.00 | 1.00 |" in done.stdout
    assert "| `jk` | 1 |" in done.stdout and "`mp2`" not in done.stdout
