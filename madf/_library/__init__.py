"""The sets of whole bases, in the folders that programs search, with a page to browse them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import Any

from .._atom_fit import ENERGY_TITLES, AtomFit, made_for
from .._basis import Centre
from .._elements import SYMBOLS, number_of
from .._errors import InputError, MadfError
from .._generate import fit_centre
from .._memory import MemoryLimitError
from .._options import Options
from .._parallel import side_by_side
from ._bases import Basis, file_stem, pyscf_key
from ._folder import Folder, Record
from ._layouts import limit_of, program_file

PURPOSES = ("j", "jk", "mp2", "compact")
_USELESS_ERROR = 1000  # microhartree per electron; 6 kcal/mol in one water molecule

Fits = dict[int | None, AtomFit]  # one element's set under each limit on L


@dataclass(frozen=True)
class Job:
    """One named set, in all its formats."""

    basis: Basis
    preset: str
    symbols: list[str]
    formats: list[str]


def plan(
    folder: Folder,
    bases: Iterable[Basis],
    presets: Sequence[str],
    formats: Sequence[str],
    symbols: Sequence[str] | None,
    overwrite: bool,
) -> list[Job]:
    """What the folder still lacks. A set keeps the elements and formats that it has."""
    jobs = []
    for basis, preset in product(bases, presets):
        name = basis.name_for(preset)
        wanted, programs = set(symbols or SYMBOLS) & set(basis.elements), set(formats)
        for other, old in list(folder.sets.items()):
            if not _is_same_name(name, other):
                continue
            had = old["options"]["elements"]
            if other == name and basis.checksum(had) == old["orbital_basis_sha256"]:
                if wanted <= set(had) and programs <= set(old["files"]) and folder.is_intact(old):
                    wanted = set()
                else:
                    wanted, programs = wanted | set(had), programs | set(old["files"])
            elif overwrite:
                del folder.sets[other]
            else:
                raise InputError(
                    f"{folder.path} holds {other} for another basis or potential: "
                    "rename your file, or use --overwrite"
                )
        if wanted:
            jobs.append(Job(basis, preset, sorted(wanted, key=number_of), sorted(programs)))
    return jobs


def distinct(bases: Iterable[Basis]) -> list[Basis]:
    """Each basis once. Two that a program could not tell apart are refused."""
    kept: list[Basis] = []
    for basis in bases:
        twin = next((b for b in kept if _is_same_name(b.name_for(""), basis.name_for(""))), None)
        if twin is None:
            kept.append(basis)
        elif twin.checksum(SYMBOLS) != basis.checksum(SYMBOLS):
            raise InputError(f"{twin.title} and {basis.title} would share a name: rename a file")
    return kept


def build(folder: Folder, jobs: Sequence[Job], progress: Any) -> None:
    """`progress` is a tqdm bar, which counts the elements of all jobs."""
    folder.save()
    tasks = [(job, symbol) for job in jobs for symbol in job.symbols]
    with side_by_side(lambda task: _fit(*task), tasks) as results:
        for job in jobs:
            name = job.basis.name_for(job.preset)
            progress.set_description(name, refresh=False)
            outcomes = {}
            for symbol, outcome in zip(job.symbols, islice(results, len(job.symbols)), strict=True):
                outcomes[symbol] = outcome
                progress.update()
            folder.sets[name] = _write(folder, name, job, outcomes)
            folder.save()


def _is_same_name(one: str, other: str) -> bool:
    return file_stem(one) == file_stem(other) or pyscf_key(one) == pyscf_key(other)


def _fit(job: Job, symbol: str) -> Fits | str:
    """Or the cause of a refusal. A set that stays below a limit serves that limit as it is."""
    centre = job.basis.elements[symbol]
    if not isinstance(centre, Centre):
        return centre
    fits: Fits = {}
    fit = None
    try:
        for limit in sorted(set(map(limit_of, job.formats)), key=lambda L: -(L or 99)):
            if fit is None or fit.lmax_energy_loss or (limit is not None and max(fit) > limit):
                fit = fit_centre(centre, Options(preset=job.preset, lmax=limit))
            fits[limit] = replace(fit, lmax=limit)
    except MemoryLimitError:
        raise  # no fault of the element's, and the next run may have more
    except MadfError as error:
        return str(error)
    return fits


def _write(folder: Folder, name: str, job: Job, outcomes: dict[str, Fits | str]) -> Record:
    made = {symbol: fits for symbol, fits in outcomes.items() if not isinstance(fits, str)}
    files, unwritable = {}, {}
    for format in job.formats:
        atoms = {symbol: fits[limit_of(format)] for symbol, fits in made.items()}
        ruined = {symbol: cause for symbol, atom in atoms.items() if (cause := _ruin(atom))}
        usable = {symbol: atom for symbol, atom in atoms.items() if symbol not in ruined}
        text, file, causes = program_file(format, name, usable)
        causes |= ruined
        if text:
            folder.write(file["path"], text)
            files[format] = file
        if causes:
            unwritable[format] = causes
    options = {"preset": job.preset, "elements": job.symbols, "potential": job.basis.potential}
    return {
        "orbital_basis": job.basis.title,
        "orbital_basis_sha256": job.basis.checksum(job.symbols),
        "options": options,
        "files": files,
        "refused": {symbol: cause for symbol, cause in outcomes.items() if symbol not in made},
        "unwritable": unwritable,
        "published": job.basis.published_sizes(job.preset),
        "elements": {symbol: _facts(fits) for symbol, fits in made.items()},
    }


def _ruin(fit: AtomFit) -> str | None:
    """Whoever names a set in an input sees no warning, but the program stops if it is missing."""
    errors = [abs((fit.bond_errors or {}).get(energy, 0)) for energy in made_for(fit.preset)]
    if not fit.lmax_energy_loss or max(errors) <= _USELESS_ERROR:
        return None
    error = f"{max(errors):.0f} microhartree per electron"
    return f"with L up to {fit.lmax} the expected error is {error}"


def _facts(fits: Fits) -> list[Record]:
    """One entry for each distinct set of an element, with the limits on L that it serves."""
    entries: dict[int | None, Record] = {}
    for limit, fit in fits.items():
        errors = fit.bond_errors or {"hf": fit.hf_error_per_electron or 0.0}
        entry = {
            "lmax": [],
            "cut": bool(fit.lmax_energy_loss),
            "shells": fit.shells,
            "size": fit.size,
            "orbital_size": fit.orbital_size,
            "core_electrons": fit.core_electrons,
            "errors": {
                ENERGY_TITLES[energy] + " of the free atom" * (not fit.bond_errors): round(
                    abs(e), 2
                )
                for energy, e in errors.items()
                if energy in made_for(fit.preset)
            },
            "warnings": list(fit.warnings),
        }
        entries.setdefault(limit if entry["cut"] else None, entry)["lmax"].append(limit)
    return list(entries.values())
