"""The atoms of Molpro's geometry blocks."""

from __future__ import annotations

import re

from ..common._geometries import atoms_in_file, number_in, take_atom, take_xyz_header
from ..common._lines import Lines
from ..common._record import Atom, Library

_OPENING = re.compile(r"geom(?:etry)?(?: *[=,] *| +|(?=\{)|$)(\{|[^\s=]*)", re.I)
# Y alone is yttrium, and y a mirror plane.
_OPTIONS = re.compile(
    r"(?:(?i:ang(?:strom)?|bohr|au|no(?:sym|orient)\w*|mass|charge|plane\w+|[xz]|[xyz]{2,3}|endz)"
    r"(?:[ ,]+|$)|y(?:[ ,]+|$))+|(?i:(?:symmetry|orient|mass)\b.*|\w+ *=.*)"
)


def read_geometries(lines: Lines, library: Library) -> list[Atom]:
    atoms: list[Atom] = []
    while lines.words:
        opening = _OPENING.fullmatch(lines.take_text())
        if opening and opening[1].strip("{"):
            atoms += atoms_in_file(library, opening[1], lines.taken)
        elif opening:
            braced = bool(opening[1]) or lines.text == "{"
            if lines.text == "{":
                lines.take()
            while lines.words and lines.first not in ("}", "end"):
                if _OPTIONS.fullmatch(lines.text):
                    lines.take()
                elif take_xyz_header(lines) is None:
                    take_atom(lines, library, atoms, _element_of)
            if braced and not lines.words:  # or the command hf would pass for hafnium
                raise lines.unexpected("the } that closes the geometry")
    return atoms


def _element_of(tag: str) -> int | None:
    return 0 if re.fullmatch("Q[0-9]*|q[0-9]+", tag) else number_in(tag)  # Q is a dummy
