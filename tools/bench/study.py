"""A study is a list of cases and a way to summarise them. Here one is run."""

from __future__ import annotations

import os
import resource
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from fnmatch import fnmatchcase
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pyscf import mp
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from madf._check._energies import ConvergenceError

from . import cache
from .case import BOTH_MP2, Case, counts
from .errors import errors
from .exact import relaxed, scf_content, solution
from .results import Results
from .sets import AuxBasis, FittingSet, fitting_set, judged
from .tables import DATA, Row, Store

CORES = len(os.sched_getaffinity(0))
EXACT = "exact"  # in place of a set's name, for the exact energies
Measured = Iterator[tuple[str, dict[str, float]]]  # by the name of the set
Measure = Callable[[Case, dict[str, AuxBasis]], Measured]

_SAME_STATE = 1e-5  # hartree


class Job(NamedTuple):
    group: str
    case: Case
    sets: Sequence[str]


def at_exact_orbitals(case: Case, sets: dict[str, AuxBasis]) -> Measured:
    """Each set in no more energies than it is made for."""
    both_cores = ("mp2", "mp2 contracted") if case.method == BOTH_MP2 else ()
    wanted = {name: judged(name) + ("frozen",) * (name in both_cores) for name in sets}
    exact = solution(case, {energy for own in wanted.values() for energy in own})
    correlation = {"correlation": exact.correlation["mp2"]} if "mp2" in exact.correlation else {}
    yield EXACT, {"energy": exact.energy, **correlation}
    for name, auxbasis in sets.items():
        yield name, errors(case, auxbasis, wanted[name])


def self_consistent(case: Case, sets: dict[str, AuxBasis]) -> Measured:
    """The errors of each set's own SCF, and of MP2 on its orbitals, as the paper takes them."""
    frozen, scale = case.frozen()["mp2"] or None, 1e6 / case.mol().nelectron
    exact = solution(case)
    yield EXACT, {"energy": exact.energy, "correlation": exact.correlation["mp2"]}
    for name, auxbasis in sets.items():
        field = relaxed(case, auxbasis)
        mp2 = mp.MP2(field, frozen=frozen).kernel(with_t2=False)[0] - exact.correlation["mp2"]
        yield name, {"hf": scale * (field.e_tot - exact.energy), "mp2": scale * mp2}


def exact_value(case: Case, compute: Callable[[], Any]) -> Any:
    """What the case's method gives without fitting, computed once."""
    return cache.cached("values", (scf_content(case), case.key), compute)


def in_quantity(quantities: Mapping[str, Any], case: Case, sets: dict[str, AuxBasis]) -> Measured:
    """The error in what the case's method computes. Of several components, the largest."""
    compute = partial(quantities[case.method].compute, case)
    exact = exact_value(case, partial(compute, None))
    for name, auxbasis in sets.items():
        low, high = np.sort(np.ravel(compute(auxbasis) - exact))[[0, -1]].tolist()
        yield name, {"other": high if high > -0.99 * low else low}  # symmetry may give both signs


class Study(NamedTuple):
    jobs: Callable[..., Iterable[Job]]  # is given the folder, if the study needs one
    summary: Callable[[Results], dict[str, str]]  # of all results; by its name in the manual
    measure: Measure = at_exact_orbitals
    folder: str = ""  # the option that names the folder with its molecules
    published: bool = True  # or else its tables stay in the cache
    timed: bool = False  # then it runs alone, and measures all sets of a case if one has changed

    @property
    def store(self) -> Store:
        return Store(DATA if self.published else cache.folder())


def run(
    name: str,
    study: Study,
    folder: Path | None = None,
    sets: Sequence[str] = ("*",),
    groups: Sequence[str] = ("*",),
    workers: int = 1,
) -> Iterator[str]:
    """Measure the sets that are new or have changed, and yield what the user should know."""
    store, jobs = study.store, list(study.jobs(folder) if study.folder else study.jobs())
    store.set_cases(name, ((group, c.molecule.name, c.basis, c.key) for group, c, _ in jobs))
    exact, wanted = store.exact.read(), defaultdict[Case, dict[str, None]](dict)
    recorded = defaultdict[str, dict[str, Row]](dict)
    for (key, set_name), row in store.errors.read().items():
        recorded[key][set_name] = row
    sets = ("*",) if study.timed else sets
    for job in jobs:
        if _matches(job.group, groups) and not exact.get((job.case.key,), {}).get("failure"):
            wanted[job.case] |= dict.fromkeys(own for own in job.sets if _matches(own, sets))
    tasks = [
        (study.measure, study.timed, case, list(own), recorded[case.key])
        for case, own in wanted.items()
        if own
    ]
    for case, solved, rows in parallel(_measure, tasks, 1 if study.timed else workers, name):
        known = exact.get((case.key,), {})
        old, new = (float(row.get("energy") or "nan") for row in (known, solved))
        if abs(new - old) > _SAME_STATE:
            yield f"{case} is measured in a state {new - old:+.1e} Eh from the recorded one"
        elif solved:
            store.exact.add([solved | {column: text for column, text in known.items() if text}])
        if "failure" in solved:
            yield f"{case} is left out: {solved['failure']}"
        store.errors.add(rows)
    store.tidy()


def parallel(
    work: Any, tasks: Sequence[tuple[Any, ...]], workers: int, title: str, fresh: bool = False
) -> Iterator[Any]:
    """The results as they come, each from one thread. `fresh` processes load all libraries anew."""
    progress = {"desc": title, "total": len(tasks), "unit": "case", "mininterval": 1}
    with threadpool_limits(1):
        if workers == 1 and not fresh:
            yield from tqdm((work(*task) for task in tasks), **progress)
            return
        context = get_context("spawn" if fresh else None)
        pool = ProcessPoolExecutor(workers, context, threadpool_limits, (1,))
        try:
            done = as_completed([pool.submit(work, *task) for task in tasks])
            yield from tqdm((future.result() for future in done), **progress)
        finally:
            pool.shutdown(cancel_futures=True)


def processor_time(work: Callable[[], object]) -> float:
    """In seconds, of this process and its children."""

    def now() -> float:
        return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = now()
    work()
    return now() - start


def _matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _measure(
    measure: Measure, together: bool, case: Case, names: list[str], recorded: dict[str, Row]
) -> tuple[Case, Row, list[Row]]:
    """The case, its row of exact energies if it was solved, and its rows that have changed."""
    rows, changed = {}, {}
    sets = {name: found for name in names if (found := fitting_set(case, name))}
    for name, found in sets.items():
        known = recorded.get(name, {})
        row = {"fingerprint": found.fingerprint, "warned": str(int(found.warned))}
        if known.get("fingerprint") == found.fingerprint:
            rows[name] = known | row
        else:
            changed[name] = found.shells
    if together and changed:
        changed = {name: found.shells for name, found in sets.items()}
    solved: Row = {}
    if changed:
        mol = case.mol()
        solved = {"case": case.key, "electrons": str(mol.nelectron), "nao": str(mol.nao)}
        try:
            for name, values in measure(case, changed):
                if name == EXACT:
                    solved |= {column: f"{value:.8f}" for column, value in values.items()}
                else:
                    rows[name] = _row(case, name, sets[name], values)
        except ConvergenceError as error:
            solved["failure"] = str(error)
    return case, solved, [row for name, row in rows.items() if row != recorded.get(name)]


def _row(case: Case, name: str, found: FittingSet, values: dict[str, float]) -> Row:
    shells = [shell for symbol in case.molecule.symbols for shell in found.shells.get(symbol, ())]
    row = dict(zip(("naux", "primitives"), counts(shells), strict=True)) | values
    texts = {column: f"{v:.3f}" if isinstance(v, float) else str(v) for column, v in row.items()}
    identity = {"case": case.key, "set": name, "fingerprint": found.fingerprint}
    return identity | {"warned": str(int(found.warned))} | texts
