"""GAMESS (US) $DATA and $ECP groups, which are also ORCA's external basis files."""

from __future__ import annotations

import re

from ...._basis import LOCAL
from ...._elements import symbol_of
from ...._errors import InputError
from ..common import _tables as tables
from ..common._checks import check_potential
from ..common._entry import Entry
from ..common._lines import ElementError, FileError, Lines, is_number, real, whole
from ..common._record import Library, is_label, parse_label
from ._potentials import Card, at_card, follow_control, place_potentials, read_card

_POINT_GROUP = re.compile(r"(?:c[1si]|t[hd]?|oh?)(?: +0)?|(?:cn[hv]?|s2n|dn[hd]?)[ ,]+[0-9]+", re.I)
_SHELL = re.compile(r"(sp|[a-z]) +([0-9]+)(?: +(1(?:\.0*)?))?", re.I)
_J_SHELL = re.compile(r"^ *j +[0-9]+ *$", re.I | re.M)


def read_gamess(lines: Lines, library: Library) -> None:
    library.program = "GAMESS"
    alphabet = alphabet_of(lines.source)
    groups = re.search(r"^ *\$data\b", lines.source, re.I | re.M) is not None
    atoms: list[Entry] = []
    cards: list[Card] = []
    while lines.words:
        if lines.first == "$data":
            _skip_title_and_symmetry(lines)
            while lines.first != "$end":
                if not lines.words:
                    raise FileError(
                        "the file is cut short: the $DATA group has no $END", lines.taken
                    )
                atoms += _read_atom(lines, library, alphabet)
        elif lines.first == "$ecp":
            lines.take()
            while lines.first != "$end":
                cards.append(read_card(lines))
        elif at_card(lines):
            cards.append(read_card(lines))
        elif lines.first == "newecp":
            read_orca_potential(lines, library)
        elif at_shell(lines, numbered=False) or (
            not groups and lines.first != "$end" and (atoms or at_shell(lines.ahead()))
        ):
            atoms += _read_atom(lines, library, alphabet)
        else:
            lines.take()
    place_potentials(library, follow_control(lines.source, cards, atoms), atoms)


def alphabet_of(source: str) -> str:
    """ORCA has K for l = 7 from version 6.1 on; older files have J there."""
    return tables.WITH_J if _J_SHELL.search(source) else tables.WITHOUT_J


def at_shell(lines: Lines, numbered: bool = True) -> bool:
    """ORCA takes the angular momentum in place of its letter."""
    if lines.at_number():
        return numbered and len(lines.words) == 2 and all(map(str.isdecimal, lines.words))
    return _SHELL.fullmatch(lines.text) is not None


def read_shells(lines: Lines, entry: Entry, alphabet: str, to_blank: bool = False) -> None:
    """In $DATA a blank line ends an atom, unless one follows every line."""
    while at_shell(lines):
        if to_blank and entry.shells and lines.after_blank and not lines.ahead().after_blank:
            return
        letter, count = lines.take()[:2]
        line, letter = lines.taken, letter.lower()
        if letter.isdigit():
            momenta: tuple[int, ...] = (tables.momentum(letter),)
        else:
            momenta = tables.SHARED.get(letter) or (tables.l_of(letter, alphabet),)
        widths = (3, 4) if letter == "l" else (2 + len(momenta),)
        table = tables.read_primitives(lines, tables.primitive_count(count), *widths, numbered=True)
        tables.add_table(entry, (0, 1) if len(table[0]) == 3 else momenta, table, line)


def orca_element(word: str) -> str:
    """ORCA takes an atomic number in place of a symbol."""
    return symbol_of(whole(word, "the atomic number", 1, 118)) if word.isdigit() else word


def read_orca_potential(lines: Lines, library: Library) -> None:
    words = lines.take()
    if len(words) != 2:
        raise InputError("expected 'NewECP' and an element")
    entry = library.new(orca_element(words[1]), lines.taken)
    settings = {}
    while lines.first in ("n_core", "lmax") and len(lines.words) == 2:
        key, value = lines.take()
        settings[key.lower()] = value
    if len(settings) < 2:
        raise lines.unexpected("'N_core' and 'lmax'")
    core_electrons, highest = tables.core_count(settings["n_core"]), settings["lmax"]
    local = tables.momentum(highest) if highest.isdigit() else tables.l_of(highest)
    terms = []
    while lines.first != "end":
        if len(lines.words) != 2:
            raise lines.unexpected("a part of the potential such as 's 2', or 'end'")
        letter, count = lines.take()
        l = tables.l_of(letter)
        terms += tables.read_terms(
            lines, LOCAL if l == local else l, tables.term_count(count), "iecn"
        )
        check_potential(entry.number, core_electrons, len(terms))
    lines.take()
    entry.set_potential(core_electrons, terms)


def _skip_title_and_symmetry(lines: Lines) -> None:
    """An input has them, with the axes of its point group; a library's $DATA has not."""
    lines.take()
    if lines.number == lines.taken + 1 and _POINT_GROUP.fullmatch(lines.ahead().text):
        lines.take()
    if _POINT_GROUP.fullmatch(lines.text) and not at_shell(lines.ahead()):
        lines.take()
        while lines.at_number() or lines.first in ("parallel", "normal"):
            lines.take()


def _at_atom(lines: Lines) -> bool:
    return lines.first.startswith(("$", "newecp")) or (
        not lines.at_number() and not at_shell(lines) and at_shell(lines.ahead(), numbered=False)
    )


def _read_atom(lines: Lines, library: Library, alphabet: str) -> list[Entry]:
    first = len(library.entries)
    with library.isolating(lines, _at_atom):
        words = lines.text.replace(",", " ").split()
        if not words or at_shell(lines) or lines.at_number() or not all(map(is_number, words[1:])):
            raise lines.unexpected("an element's name before its shells")
        lines.take()
        label = words[0]
        if len(words) > 1:  # an atom of a whole input, whose charge says what it is
            if len(words) not in (2, 5) and not words[1].endswith((".", ".0")):
                raise InputError("expected an atom's name, its nuclear charge and its position")
            number = whole(abs(real(words[1])), "the nuclear charge", 1, 118)
            library.is_job |= len(words) == 5
            fits = is_label(label) and parse_label(label)[1] == number
            label = label if fits else symbol_of(number)
        entry = library.new(label, lines.taken)
        if len(words) > 1 and lines.words and not at_shell(lines):
            raise ElementError(
                f"{entry.label} has no shells in $DATA, and GAMESS's built-in bases are not "
                "looked up: give the basis by its name",
                lines.taken,
            )
        read_shells(lines, entry, alphabet, to_blank=True)
        if not entry.has_basis or lines.at_number():
            raise lines.unexpected("a shell such as 'S 3'")
    return library.entries[first:]
