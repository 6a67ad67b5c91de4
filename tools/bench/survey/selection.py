"""The rule that draws the cases and splits them. It knows nothing of any fitting error.

"python -m tools.bench.survey.selection" writes them to cases.csv.
"""

from __future__ import annotations

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from typing import NamedTuple

import madf
from madf._elements import number_of

from ... import catalogue
from ..case import counts, element_input, free_atom
from . import clusters, molecules
from .cases import COMPANION, DRAWN
from .cases import case as as_case


class Drawn(NamedTuple):
    molecule: str
    basis: str

    @property
    def block(self) -> str:
        return molecules.block(number_of(molecules.symbols(self.molecule)[0]))


# Cases in which the paper's algorithm, or an earlier compact, is known to fail
NAMED = (
    Drawn("I2", "CRENBL"),
    Drawn("AgH", "LANL2DZ"),
    Drawn("Zn", "DZVP-MOLOPT-SR-GTH"),
    Drawn("SrO", "LANL2DZ"),
    Drawn("KF", "LANL2DZ"),
    Drawn("BrH", "Grimme vDZP"),
    Drawn("Cl2", "MIDI"),
)

# More training cases of kinds in which the test part showed misses: metals in minimal, valence and
# diffuse bases; hydrogen alone; a correlated core in fully contracted bases; and an oxide
_MORE_TRAINING = {
    "STO-3G": "CuF ZnF2 InF Na2 K2",
    "STO-6G": "CuH Na2",
    "STO-2G": "Cu2 GaH",
    "STO-4G": "InH",
    "jorge-DZP": "LaH AgH",
    "Stuttgart RLC": "CdH2 KH",
    "aug-cc-pVDZ": "LiH BeH2 NaH",
    "asigmaDZ": "LiH CH3+ BH3",
    "ANO-VT-TZ": "CH3+ BH3",
    "sigmaDZ": "CH3+ NH2-",
    "aug-pcseg-1": "MgH2",
    "6-311G**": "H2",
    "def2-TZVP": "H2",
    **dict.fromkeys(("def2-SVP", "6-31G", "6-31G*", "pcseg-1", "Sapporo-DZP"), "CaO"),
}

# And ions and rings of the lightest elements in the usual bases, as far as no other part has them
_USUAL_BASES = (
    *("def2-SVP", "def2-SVPD", "def2-TZVP", "def2-TZVPP", "cc-pVDZ", "cc-pVTZ", "aug-cc-pVDZ"),
    *("6-31G**", "6-311G**", "6-311++G**", "pcseg-1", "pcseg-2"),
)
_IN_USUAL_BASES = ("H2", "H3+", "HeH+", "OH-", "N2", "N4", "O3")
_MORE_HYDROGEN = 80  # bases for H2

_TRAINING_SHARE = 0.4
_QUOTA = {"s": 8, "p": 13, "d": 9, "f": 5}  # for each family
# Valence and small bases are the hard ones, so these families count twice.
_DOUBLED = (
    *("ahlrichs", "bfd", "ccecp", "crenb", "dunning_pp", "grimme", "gth", "huzinaga", "lanl"),
    *("molopt", "pople", "sbkjc", "sto", "stuttgart"),
)
_LIMITS = {"s": (64, 125), "p": (64, 125), "d": (80, 150), "f": (110, 225)}  # functions, primitives
# The further draws of each family, in order: the part, the word that seeds the draw, and how many
# are molecules as before; ions, rings and clusters; such of the first two periods; and radicals.
_DRAWS = (
    ("test", "fresh", (2, 4, 0, 0)),
    ("fresh", "held out", (3, 6, 0, 0)),
    ("training", "ions", (0, 5, 7, 0)),
)
_LAST_DRAWS = (("test", "blind", (2, 2, 0, 2)), ("blind", "unseen", (2, 2, 0, 2)))
_MOST_TRIED, _NEON = 60, 10
_LEAST_OF_A_FAMILY = 2
_COSTLY, _MOST_COSTLY_OF_A_FAMILY = 150, 2  # primitives; such a case takes some ten seconds
_BEYOND_TRIPLE_ZETA = re.compile(
    r"[Q4-9]Z|\([Q5]\+d\)|(pc[a-z]*|emd)-([34]|ref)|HGBS|^ANO-R(CC|3)?$|NASA Ames ANO", re.I
)
_NOT_FOR_ELECTRONS = ("pb", "psx")


def selected() -> dict[Drawn, str]:
    """Every case, with its part."""
    families = defaultdict(list)
    for basis in catalogue.bases().values():
        if basis.family not in _NOT_FOR_ELECTRONS and not _BEYOND_TRIPLE_ZETA.search(basis.name):
            families[basis.family].append(basis)
    parts = dict.fromkeys(NAMED, "named")
    for family, members in sorted(families.items()):
        for case in _of_family(members, 2 if family in _DOUBLED else 1):
            parts[case] = "training" if _draw("part", case) < _TRAINING_SHARE else "test"
        for draw in _DRAWS:
            _draw_more(parts, members, *draw)
    for name, formulas in _MORE_TRAINING.items():
        parts |= {Drawn(formula, name): "training" for formula in formulas.split()}
    for case in map(Drawn._make, product(_IN_USUAL_BASES, _USUAL_BASES)):
        parts.setdefault(case, "training")
    hydrogen = {Drawn("H2", b.name) for own in families.values() for b in own if 1 in b.numbers}
    ordered = sorted(hydrogen.difference(parts), key=partial(_draw, "hydrogen"))
    parts |= dict.fromkeys(filter(_is_very_cheap, ordered[:_MORE_HYDROGEN]), "training")
    for draw, family in product(_LAST_DRAWS, sorted(families)):
        _draw_more(parts, families[family], *draw)
    return parts


def _draw_more(
    parts: dict[Drawn, str],
    members: list[catalogue.Basis],
    part: str,
    seed: str,
    numbers: tuple[int, ...],
) -> None:
    for kind, count in zip(_kinds(members), numbers, strict=True):
        ordered = sorted(kind.difference(parts), key=partial(_draw, seed))
        parts |= dict.fromkeys(islice(filter(_is_very_cheap, ordered[:_MOST_TRIED]), count), part)


def _of_family(members: list[catalogue.Basis], weight: int) -> list[Drawn]:
    candidates = defaultdict(list)
    for case in sorted(_candidates(members), key=lambda case: _draw("order", case)):
        candidates[case.block].append(case)
    drawn = [
        case
        for block, own in sorted(candidates.items())
        for case in islice(filter(_is_cheap, own), weight * _QUOTA[block])
    ]
    if len(drawn) >= _LEAST_OF_A_FAMILY:
        costly = [case for case in drawn if (size := _size(case)) and size[1] > _COSTLY]
        return [case for case in drawn if case not in costly[_MOST_COSTLY_OF_A_FAMILY:]]
    sizes = {case: size for own in candidates.values() for case in own if (size := _size(case))}
    return sorted(sizes, key=lambda case: sizes[case][1])[:_LEAST_OF_A_FAMILY]


def _kinds(members: list[catalogue.Basis]) -> tuple[set[Drawn], ...]:
    numbers = {
        Drawn(formula, basis.name): number
        for basis in members
        for number in basis.numbers
        for formula in clusters.formulas(number)
    }
    light = {case for case, number in numbers.items() if number <= _NEON}
    radicals = {Drawn(f, b.name) for b in members for n in b.numbers for f in clusters.radicals(n)}
    return set(_candidates(members)), set(numbers), light, radicals


def _is_very_cheap(case: Drawn) -> bool:
    size = _size(case)
    return size is not None and size[1] <= _COSTLY and _is_cheap(case)


def _candidates(members: list[catalogue.Basis]) -> Iterator[Drawn]:
    for basis in members:
        for number in basis.numbers:
            for formula in molecules.formulas(number, _lanthanide_core(basis, number)):
                if (case := Drawn(formula, basis.name)) not in NAMED:
                    yield case


def _lanthanide_core(basis: catalogue.Basis, number: int) -> int:
    if molecules.block(number) != "f" or not basis.name.startswith("lcecp"):
        return 0
    potential = catalogue.centre(basis.name, number).atom.potential
    return potential.core_electrons if potential else 0


def _is_cheap(case: Drawn) -> bool:
    size = _size(case)
    return size is not None and all(a <= b for a, b in zip(size, _LIMITS[case.block], strict=True))


def _size(drawn: Drawn) -> tuple[int, int] | None:
    """The counts of functions and of primitives, or None if there is no such calculation."""
    case = as_case(*drawn)
    bases, molecule = case.bases, case.molecule
    if COMPANION in bases.values() and "GTH" in drawn.basis:
        return None
    atoms = [(bases[symbol], symbol) for symbol in molecules.symbols(drawn.molecule)]
    try:
        if any(_lacks_its_potential(*atom, element_input(*atom)) for atom in atoms):
            return None
    except madf.InputError:
        return None
    if (sum(free_atom(*a).molecule.spin for a in atoms) + molecule.charge + molecule.spin) % 2:
        return None  # an odd core has changed the parity
    shells = [shell for atom in atoms for shell in element_input(*atom)["basis"]]
    return counts(shells)[0], sum((2 * l + 1) * len(rows) for l, *rows in shells)


def _lacks_its_potential(basis: str, symbol: str, found: dict[str, object]) -> bool:
    for_valence = basis.startswith(("PAW", "DFO-1-BHS"))
    for_valence |= basis.startswith("def2") and number_of(symbol) > 36
    return for_valence and "ecp" not in found


def _draw(purpose: str, case: Drawn) -> float:
    return (
        int(hashlib.sha256(f"{purpose} {case.molecule} {case.basis}".encode()).hexdigest()[:8], 16)
        / 16**8
    )


if __name__ == "__main__":
    rows = [case._asdict() | {"part": part} for case, part in selected().items()]
    DRAWN.path.unlink()
    DRAWN.add(rows)
