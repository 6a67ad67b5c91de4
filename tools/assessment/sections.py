"""The tables of the accuracy page that are made from the energies."""

from __future__ import annotations

from collections import Counter, defaultdict

from pyscf.data import nist

from .cases import (
    BOUND,
    G2_BASES,
    G2_SUBSET_BASES,
    HEAVY_SETS,
    SPINOR_SETS,
    X2C_SVP,
    cases,
    fragments,
)
from .generators import ALL_PURPOSE, CONTRACTED, PRESETS
from .markdown import NONE, mean_and_worst, number, table, worst
from .results import Results, judged, label, signed
from .tables import EXACT, FITTED

_KJ_PER_MOL = nist.HARTREE2J * nist.AVOGADRO / 1000
_HEAVY = (*HEAVY_SETS, *SPINOR_SETS)
_BONDS = ("Cr(CO)5, CO", "Lu+, F-", "AcCl2+, Cl-", "Og, BeO")


def headline(results: Results) -> str:
    """The worst errors and mean sizes, over G2 in def2-TZVP and over the heavy elements."""
    groups = (results.where(set="G2", basis="def2-TZVP"), results.where(set=_HEAVY))
    rows = []
    for generator in (*ALL_PURPOSE, "autoaux"):
        parts = [group.where(generator=generator) for group in groups]
        rows.append([label(generator), *(cell for p in parts for cell in (_worst(p), _size(p)))])
    light, heavy = (group.case_count for group in groups)
    return (
        "Worst errors (HF / MP2) in µEh per electron against exact integrals, and fitting\n"
        f"functions per orbital function, for {light} G2 molecules in def2-TZVP and {heavy} "
        f"heavy-element cases:\n\n{table(['', 'G2', 'size', 'heavy', 'size'], rows)}"
    )


def worst_errors(results: Results) -> str:
    """Each preset's worst error in each test set."""
    g2 = results.where(set="G2")
    groups = {
        "G2, double zeta": g2.where(basis=G2_BASES[:2]),
        "G2, triple zeta": g2.where(basis=G2_BASES[2:]),
        "G2, core-valence": g2.where(basis=G2_SUBSET_BASES[:2]),
        "G2, quadruple zeta": g2.where(basis=G2_SUBSET_BASES[2:]),
        **{name: results.where(set=name) for name in _HEAVY},
    }
    shown = (*ALL_PURPOSE, "jk", "j", "autoaux")
    rows = [
        [name, group.case_count, *(_worst(group.where(generator=g)) for g in shown)]
        for name, group in groups.items()
        if group
    ]
    return table(["", "cases", *map(label, shown)], rows)


def all_purpose(results: Results) -> str:
    """Mean errors and sizes of the sets that serve MP2, each on the cases that it covers."""
    g2 = results.where(set="G2")
    groups = (
        g2.where(basis="cc-pVDZ"),
        g2.where(basis="cc-pVTZ"),
        results.where(set=HEAVY_SETS),
    )
    rows = []
    for generator in (*ALL_PURPOSE, "compact contracted", "autoaux", "etb", "rifit"):
        cells = [label(generator)]
        for group in groups:
            part = group.where(generator=generator)
            whole = len(part) == group.case_count
            if part and (whole or generator in PRESETS):
                cells += [_mean(part), _size(part) + ("" if whole else f" ({len(part)})")]
            else:
                cells += [NONE, NONE]
        rows.append(cells)
    return table(["", "G2, cc-pVDZ", "size", "G2, cc-pVTZ", "size", "heavy", "size"], rows)


def one_role(results: Results, preset: str, peer: str) -> str:
    """`jk` or `j` beside the hand-made set, or beside `compact` where there is none."""
    heavy = results.where(set=HEAVY_SETS)
    with_def2 = heavy.where(basis=G2_BASES)
    all_electron = Results(row for row in heavy if not row.basis.startswith(("def2", "Stuttgart")))
    groups = {f"G2, {basis}": results.where(set="G2", basis=basis) for basis in G2_BASES}
    groups |= {
        "complexes, def2-SVP": with_def2.where(set="complexes"),
        "Ln54, def2-TZVP": with_def2.where(set="Ln54"),
    }
    if preset == "j":
        groups[f"heavy, {X2C_SVP}"] = heavy.where(basis=X2C_SVP)
    else:
        groups["heavy, all-electron"] = all_electron
    rows, (energy,) = [], judged(preset)
    for name, group in groups.items():
        theirs = group.where(generator=peer)
        if not theirs:
            name, theirs = f"{name}, beside `compact`", group.where(generator="compact")
        parts = [
            group.where(generator=g).shared_with(theirs) for g in (preset, preset + CONTRACTED)
        ]
        if all(parts):
            theirs = theirs.shared_with(parts[0])
            cells = [name, str(len(theirs)), mean_and_worst(theirs.errors(energy))]
            for part in parts:
                cells += [mean_and_worst(part.errors(energy)), f"{part.size / theirs.size:.2f}"]
            rows.append(cells)
    return table(["", "cases", label(peer), label(preset), "size", "contracted", "size"], rows)


def binding_energies() -> str:
    """The HF + MP2 energy that breaks a bond, and each set's error in it. HF alone for `jk`."""
    exact, fitted, shown = EXACT.read(), FITTED.read(), (*ALL_PURPOSE, "jk", "autoaux")
    rows = []
    for case, bond in zip(BOUND, _BONDS, strict=True):
        signs = {case: -1, **dict.fromkeys(fragments(case), 1)}
        if any((*part, generator) not in fitted for part in signs for generator in shown):
            continue
        energy = sum(s * float(exact[c][name]) for c, s in signs.items() for name in ("hf", "mp2"))
        cells = [bond, case.basis, f"{_KJ_PER_MOL * energy:.1f}"]
        for generator in shown:
            error = 0.0
            for part, sign in signs.items():
                errors = (signed(fitted[(*part, generator)], name) for name in judged(generator))
                error += sign * int(exact[part]["electrons"]) * sum(filter(None, errors))
            cells.append(f"{1e-6 * _KJ_PER_MOL * error:.3f}")
        rows.append(cells)
    return table(["fragments", "basis", "exact", *map(label, shown)], rows, 2)


def heavy_cases(results: Results) -> str:
    """How many of the molecules chosen from each heavy set were measured, in which basis."""
    rows = []
    for name in _HEAVY:
        counts = []
        for basis, chosen in Counter(case.basis for case in cases(name)).items():
            done = results.where(set=name, basis=basis).case_count
            counts.append(f"{done}{'' if done == chosen else f' of {chosen}'} in {basis}")
        rows.append([name, "; ".join(counts)])
    return table(["set", "molecules"], rows, 2)


def gaps() -> str:
    """Every calculation that failed."""
    failed = defaultdict(list)
    for source in (EXACT, FITTED):
        for (name, basis, _, *generator), row in sorted(source.read().items()):
            if row["failure"]:
                failed[", ".join([basis, *generator]), row["failure"]].append(name)
    lines = [f"- {', '.join(names)} ({what}): {why}." for (what, why), names in failed.items()]
    return "\n".join(lines) or "Here every one converged."


def _worst(part: Results) -> str:
    energies = judged(part[0].generator) if part else ()
    return " / ".join(worst(found) for name in energies if (found := part.errors(name))) or NONE


def _mean(part: Results) -> str:
    found = [part.errors(name) for name in ("hf", "mp2")]
    return " / ".join(number(sum(errors) / len(errors)) for errors in found)


def _size(part: Results) -> str:
    return f"{part.size:.2f}" if part else NONE
