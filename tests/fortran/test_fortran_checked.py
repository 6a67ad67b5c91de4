"""The Fortran tests with run-time checks and traps, under valgrind, and with a second compiler."""

import shutil

import basis_set_exchange as bse
import pytest
from fortran_support import (
    INPUTS,
    MESON,
    ROOT,
    Driver,
    assert_same_sets,
    compile_with_meson,
    run,
    shells_of,
)
from numpy.testing import assert_allclose

import madf

VALGRIND = ["-q", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite"]
# Valgrind emulates fused multiply-adds slowly, and this kernel of OpenBLAS has none.
PLAIN_BLAS = {"OPENBLAS_CORETYPE": "Prescott"}


@pytest.fixture
def iodine(tmp_path):
    """Brings in the ECP reader and the self-consistent atom."""
    path = tmp_path / "iodine.nw"
    path.write_text(bse.get_basis("LANL2DZ", elements="I", fmt="nwchem"))
    return path


@pytest.mark.parametrize("build", ["release", "strict"])
def test_no_warnings(request, build):
    log = (request.getfixturevalue(build) / "compiler.log").read_text()
    assert "madf_pipeline.f90" in log
    assert [line for line in log.splitlines() if "warning" in line.lower()] == []


@pytest.mark.parametrize("name", sorted(p.stem for p in ROOT.glob("fortran/tests/test_*.f90")))
def test_fortran_tests_pass_with_checks_and_traps(strict, name):
    assert run(strict / "fortran" / "tests" / name) == ""


@pytest.mark.parametrize("preset", ["standard", "compact", "j"])
def test_heavy_atoms_pass_the_checks_and_traps(checked_driver, tmp_path, preset):
    path = tmp_path / "heavy.gbs"
    path.write_text(bse.get_basis("dyall-v2z", elements="Au,Og", fmt="gaussian94"))
    expected = madf.generate("dyall-v2z", "Au,Og", preset=preset)
    found = checked_driver.sets(path, "--preset", preset, "--relativistic")
    # Without optimisation sums are rounded otherwise, which can move an optimised fourth digit.
    for label, atom in expected.items():
        assert_allclose(found[label], shells_of(atom), rtol=1e-9 if preset == "standard" else 1e-3)


@pytest.mark.parametrize(
    "flags", ["--lmax 2", "--preset compact --contract", "--preset jk --error 3 --cartesian"]
)
def test_a_debug_build_warns_of_no_array_temporary(checked_driver, iodine, flags):
    done = checked_driver(iodine, *flags.split())
    assert done.returncode == 0 and "runtime warning" not in done.stderr, done.stderr


@pytest.mark.parametrize("name", ["test_module", "test_flat"])
def test_the_library_is_clean_under_valgrind(release, need_program, name):
    run("ninja", "-C", release, f"fortran/tests/{name}")
    run(need_program("valgrind"), *VALGRIND, release / "fortran" / "tests" / name, **PLAIN_BLAS)


def test_the_driver_is_clean_under_valgrind(driver, need_program, iodine, tmp_path):
    valgrind = [need_program("valgrind"), *VALGRIND, driver.program]
    run(
        *valgrind, INPUTS / "same" / "utf16.gbs", "-e", "H", "-o", tmp_path / "out.nw", **PLAIN_BLAS
    )
    run(*valgrind, iodine, "--lmax", "2", **PLAIN_BLAS)


@pytest.mark.slow
def test_flang(need_program, tmp_path, iodine):
    build = tmp_path / "build"
    flang = shutil.which("flang-19") or need_program("flang-new-19", optional=True)
    compile_with_meson(ROOT, build, FC=flang)
    run(*MESON, "test", "-C", build)
    driver = Driver(build / "madf-driver")
    assert_same_sets(driver.sets(iodine), madf.generate("LANL2DZ", "I"))
    path = tmp_path / "all.gbs"
    path.write_text(bse.get_basis("x2c-TZVPPall", fmt="gaussian94"))
    assert_same_sets(driver.sets(path, "--relativistic"), madf.generate("x2c-TZVPPall"))
