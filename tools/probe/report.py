"""The survey's tables on the coverage page."""

from __future__ import annotations

from statistics import fmean, median

from madf._check._report import LIMITS

from ..assessment.markdown import table
from .cases import Case, cases
from .measure import FROZEN, GENERATORS, PLAIN, REQUESTED, recorded

Errors = dict[str, float]  # magnitudes by energy

SURVEY_LIMITS = LIMITS | {FROZEN: LIMITS["mp2"]}
_ENERGY_TITLES = {"coulomb": "Coulomb", "hf": "HF", "mp2": "MP2", FROZEN: "frozen core"}


def summary(part: str) -> str:
    rows, known = [], recorded()
    for name, generator in PLAIN.items():
        if found := errors(name, part):
            columns = [[own[key] for own in found.values()] for key in generator.energies]
            far = [case for case, own in found.items() if _beyond(own, 2)]
            silent = sum(known[case][f"{name} warned"] != "1" for case in far)
            rows.append(
                (
                    _title(name),
                    " / ".join(_ENERGY_TITLES[key] for key in generator.energies),
                    len(found),
                    _percent([not _beyond(own) for own in found.values()]),
                    f"{len(far)} ({silent})" if far else 0,
                    " / ".join(f"{fmean(column):.1f}" for column in columns),
                    " / ".join(f"{max(column):.1f}" for column in columns),
                    f"{_size(name, found):.2f}",
                )
            )
    header = ("Set", "Energy", "Cases", "Within", "Beyond twice", "Mean", "Worst", "Size")
    return table(header, rows, text_columns=2)


def requested() -> str:
    """How well a requested error is met. With two energies, the larger error counts."""
    rows = []
    for name, generator in REQUESTED.items():
        if found := errors(name, "test"):
            shares = [max(own.values()) / (generator.error or 1) for own in found.values()]
            within = (_percent([share <= most for share in shares]) for most in (1, 2))
            cells = (len(found), *within, f"{median(shares):.2f}", f"{_size(name, found):.2f}")
            rows.append((_title(name), generator.error, *cells))
    header = ("Preset", "X", "Cases", "Within X", "Within 2X", "Median / X", "Size")
    return table(header, rows)


def share_no_larger(name: str, other: str) -> str:
    """Of the test cases, those in which one set has no more functions than another."""
    known = recorded()
    return _percent(
        [int(known[c][f"{name} naux"]) <= int(known[c][f"{other} naux"]) for c in cases("test")]
    )


def errors(name: str, part: str) -> dict[Case, Errors]:
    rows = recorded()
    return {
        case: {key: abs(float(rows[case][f"{name} {key}"])) for key in GENERATORS[name].energies}
        for case in cases(part)
        if rows.get(case, {}).get(f"{name} naux")
    }


def _size(name: str, found: dict[Case, Errors]) -> float:
    known = recorded()
    return fmean(int(known[c][f"{name} naux"]) / int(known[c]["standard naux"]) for c in found)


def _beyond(found: Errors, times: int = 1) -> bool:
    return any(error > times * SURVEY_LIMITS[key] for key, error in found.items())


def _percent(hits: list[bool]) -> str:
    return f"{100 * fmean(hits):.1f} %"


def _title(name: str) -> str:
    preset, contract, _ = GENERATORS[name]
    return "AutoAux" if preset == "autoaux" else f"`{preset}`" + ", contracted" * contract
