"""Time madf beside other generators, on one thread: python -m tools.benchmark [--driver PATH]"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import basis_set_exchange as bse
import numpy as np
from pyscf import df, gto
from threadpoolctl import threadpool_limits

import madf
from madf._atom_fit import SHELL_LETTERS
from madf._kernel import _answer
from madf._options import PRESETS
from madf._readers._sources import load_basis

from . import numpy_madf
from .bench import pages
from .bench.study import processor_time

CASES = [("O", "cc-pVTZ"), ("Kr", "def2-QZVPP"), ("Au", "x2c-TZVPPall-2c"), ("U", "dyall-ae4z")]
WHOLE_BASIS = "x2c-TZVPPall-2c"
ONE_THREAD = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
# The least time of several runs, and the peak memory. Each has another zeta, so that no set is
# remembered. It must run on every release.
_IN_A_NEW_PROCESS = """
import os, sys, time, basis_set_exchange as bse, madf
(basis, element, preset, runs), times = sys.argv[1:], []
basis = basis if os.path.isfile(basis) else bse.get_basis(basis, [element])
for run in range(int(runs)):
    zeta, start = (1.4 if preset == "standard" else 1.3) + 1e-9 * run, time.process_time()
    madf.generate(basis, element, preset=preset, zeta=zeta)
    times.append(time.process_time() - start)
print(min(times), open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def best_ms(job: Callable[[], object]) -> float:
    """The least processor time of at least three runs, and of as many as fit in half a second."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < 0.5:
        _answer.cache_clear()
        times.append(processor_time(job))
    return 1000 * min(times)


def command(*words: object) -> str:
    arguments = list(map(str, words))
    return subprocess.run(
        arguments, env=ONE_THREAD, check=True, capture_output=True, text=True
    ).stdout


def seconds_and_megabytes(
    basis: object, element: str, preset: str, runs: int = 1, python: object = sys.executable
) -> tuple[float, float]:
    # -I keeps the source folder from hiding the installed package.
    arguments = "-I", "-c", _IN_A_NEW_PROCESS, basis, element, preset, runs
    seconds, peak = command(python, *arguments).split()
    return float(seconds), int(peak) / 1024


def in_process_rows() -> Iterator[list[str]]:
    peers = "AutoAux", "even-tempered", "NumPy"
    yield ["ms", "standard", *peers, "NumPy / standard", *PRESETS[1:], "peak MB"]
    for element, name in CASES:
        basis = bse.get_basis(name, elements=[element])
        shells = gto.basis.parse(bse.writers.write_formatted_basis_str(basis, "nwchem"), element)
        mol = gto.M(atom=element, basis={element: shells}, spin=None)
        atom = load_basis(basis, [element]).atoms[element]
        tau1 = madf.generate(basis)[element].tau1
        jobs: list[Callable[[], object]] = [
            partial(madf.generate, basis),
            partial(bse.manip.autoaux_basis, basis),
            partial(df.aug_etb, mol),
            partial(numpy_madf.generate, atom, tau1=tau1),
            *(partial(madf.generate, basis, preset=preset) for preset in PRESETS[1:]),
        ]
        times = [best_ms(job) for job in jobs]
        cells = [f"{ms:.1f}" for ms in times]
        cells.insert(4, f"{times[3] / times[0]:.0f}x")
        _, megabytes = seconds_and_megabytes(name, element, "standard")
        yield [f"{element}/{name}", *cells, f"{megabytes:.0f}"]


def whole_process_rows(driver: Path) -> Iterator[list[str]]:
    yield ["ms, file to file", "madf-driver", "bse autoaux-basis", "driver / bse"]
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "orbital.gbs"), Path(folder, "fitting.gbs")
        for element, name in [*CASES, (None, WHOLE_BASIS)]:
            source.write_text(bse.get_basis(name, elements=element, fmt="gaussian94"))
            ours = best_ms(partial(command, driver, source, "-o", target))
            program = Path(sys.executable).with_name("bse")
            theirs = best_ms(partial(command, program, "autoaux-basis", source, target))
            cells = [f"{ours:.0f}", f"{theirs:.0f}", f"{ours / theirs:.2f}x"]
            yield [f"{element or 'all'}/{name}", *cells]


def tenfold_rows() -> Iterator[list[str]]:
    """Each l gets ten times its primitives, uncontracted, over the same range of exponents."""
    yield ["tenfold primitives", "primitives", *(f"{preset}: s, MB" for preset in PRESETS[:3])]
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "orbital.nw")
        for element, name in CASES:
            shells = load_basis(name, [element]).atoms[element].shells
            entries = []
            for l in {shell.l for shell in shells}:
                own = {exponent for shell in shells if shell.l == l for exponent in shell.exponents}
                ladder = np.geomspace(min(own) / 2, 2 * max(own), 10 * len(own))
                entries += [f"{element} {SHELL_LETTERS[l]}\n{x:.8e} 1.0\n" for x in ladder]
            source.write_text("".join(entries))
            costs = (seconds_and_megabytes(source, element, preset) for preset in PRESETS[:3])
            yield [f"{element}/{name}", str(len(entries)), *(f"{s:.1f}, {m:.0f}" for s, m in costs)]


def release_rows(python: Path) -> Iterator[list[str]]:
    """Beside the madf of another environment, in the presets that release 0.2.0 has."""
    presets = PRESETS[:5]
    yield ["time / the other release's", *presets]
    for element, name in CASES:
        timed = partial(seconds_and_megabytes, name, element, runs=5)
        ratios = (timed(preset)[0] / timed(preset, python=python)[0] for preset in presets)
        yield [f"{element}/{name}", *(f"{ratio:.2f}" for ratio in ratios)]


def print_table(rows: Iterator[list[str]]) -> str:
    print(text := pages.table(next(rows), rows), flush=True)
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--driver", type=Path, default=Path("build/madf-driver"))
    parser.add_argument("--tenfold", action="store_true", help="time very large bases instead")
    parser.add_argument("--against", type=Path, metavar="PYTHON", help="or that Python's madf")
    args = parser.parse_args()
    if args.against or args.tenfold:
        print_table(release_rows(args.against) if args.against else tenfold_rows())
        return
    driver = args.driver.resolve()
    with threadpool_limits(1):
        pages.write({"generating": print_table(in_process_rows())})
    if driver.exists():
        print_table(whole_process_rows(driver))
    else:
        print(f"No whole-process rows: {driver} is not built (meson compile -C build).")


if __name__ == "__main__":
    main()
