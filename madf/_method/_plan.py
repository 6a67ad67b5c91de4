"""The choice of presets, contraction and highest L for a method in a program."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from .._atom_fit import AtomFit, Sets, roles_served
from .._basis import Centre
from .._errors import InputError, MadfWarning
from .._options import Options, without_unset
from .._readers._mole import is_mole
from .._readers.names._relativistic import is_relativistic
from .._result import FittingBasis
from .._writers._formats import TABLE
from ._kinds import Kind
from ._programs import CONTRACTED_IN, ONE_SET, presets_by_role
from ._sets import MethodSets

_LAST_LIGHT = 36  # as in madf_remarks.f90, which warns of contraction in an all-electron core
# In microhartree per electron. The error of CCSD(T) is about three times that expected of MP2, so
# beyond this it reaches MP2's limit.
_MOST_FOR_TIGHT = 3.0


@dataclass(frozen=True)
class Plan:
    kind: Kind
    format: str
    options: dict[str, Options]  # by role
    careful: bool  # madf chose the contraction, and leaves it out where it is not safe
    limit: int | None  # the highest L, if madf chose it

    @property
    def is_one_set(self) -> bool:
        return len(set(self.options.values())) == 1

    def carry_out(
        self, centres: list[Centre], fit: Callable[[list[Centre], Options], FittingBasis]
    ) -> MethodSets:
        """Roles with the same options share one set."""
        made: dict[Options, FittingBasis] = {}
        for options in dict.fromkeys(self.options.values()):
            atoms: dict[str, AtomFit] = {}
            for own, group in self._groups(centres, options).items():
                atoms |= fit(group, own)
            made[options] = FittingBasis({centre.label: atoms[centre.label] for centre in centres})
        self._warn_of_costly_cut(made.values())
        sets = {role: made[options] for role, options in self.options.items()}
        return MethodSets(sets, self.kind.name, self.format)

    def _groups(self, centres: list[Centre], options: Options) -> dict[Options, list[Centre]]:
        """The centres of one role, by the options that each really gets."""
        groups: dict[Options, list[Centre]] = {}
        for centre in centres:
            unsafe = self.careful and not _may_contract(centre, options)
            own = replace(options, contract=False) if unsafe else options
            groups.setdefault(own, []).append(centre)
        return groups

    def _warn_of_costly_cut(self, fits: Iterable[Sets]) -> None:
        """The user gave no lmax, so the sets' own warnings need their cause."""
        labels = {label: None for fit in fits for label, atom in fit.items() if _cut_hurts(atom)}
        if self.limit is None or not labels:
            return
        form = TABLE[self.format]
        remedy = "if your build takes more, give --lmax"
        if form.takes is not None and form.takes > self.limit:
            remedy = f"if you need no gradients, give --lmax {form.takes}"
        warnings.warn(
            f"{form.program} is sure to take L only up to {self.limit}, and that cut costs the set "
            f"for {', '.join(labels)} too much accuracy: {remedy}",
            MadfWarning,
            stacklevel=4,
        )


def make_plan(
    kind: Kind,
    format: str,
    given: Mapping[str, Any],
    *,
    role: str | None = None,
    one_set: bool = False,
    system: Any = None,
    spin_orbit: bool = False,
) -> Plan:
    """`given` are fields of Options, where None leaves the choice to madf.

    `role` asks for that role's set alone, and `one_set` for one that serves all roles. `system`
    is the source of the basis: a Mole may have finite nuclei, and a Cell is a solid.
    """
    given = without_unset(given)
    presets = presets_by_role(kind, format)
    solid = is_mole(system) and hasattr(system, "lattice_vectors")
    primitive = solid or spin_orbit or (is_mole(system) and bool(system.nucmod))
    # A solid's correlation needs more than mp2, and what it needs serves the SCF too.
    one_set = solid or format in ONE_SET or (one_set and not role and len(presets) > 1)
    if role:
        presets = {role: presets.get(role) or _for_unneeded_role(kind, role)}
    if one_set:
        presets = dict.fromkeys(presets, kind.one_preset)
    if "preset" in given:
        presets = _with_preset(presets, Options(preset=given.pop("preset")).preset, one_set, kind)
    limit = None if "lmax" in given else TABLE[format].safe_lmax
    options = {}
    for role, preset in presets.items():
        pays = format in CONTRACTED_IN.get(preset, ()) and not primitive
        options[role] = replace(Options(preset=preset, contract=pays, lmax=limit), **given)
    return Plan(kind, format, options, "contract" not in given, limit)


def _for_unneeded_role(kind: Kind, role: str) -> str:
    if role != "ri":  # the program may well take this block for exchange too
        return "jk" if kind.scf == "j" else kind.scf
    if not kind.correlation:
        raise InputError(f"role ri is for correlation, which the kind {kind.name} does not fit")
    return kind.correlation


def _with_preset(presets: dict[str, str], preset: str, one_set: bool, kind: Kind) -> dict[str, str]:
    """The user's preset takes the roles that it can serve, or else all of them."""
    served = set(roles_served(preset)).intersection(presets)
    if served == set(presets) or (served and not one_set):
        return presets | dict.fromkeys(served, preset)
    message = f"preset {preset} is not made for all that the kind {kind.name} needs: leave it out"
    warnings.warn(message, MadfWarning, stacklevel=4)
    return dict.fromkeys(presets, preset)


def _cut_hurts(atom: AtomFit) -> bool:
    expected = (atom.bond_errors or {}).get("mp2", 0.0)
    too_rough = atom.preset == "tight" and atom.error is None and expected > _MOST_FOR_TIGHT
    return bool(atom.lmax_energy_loss) and (atom.passed is False or too_rough)


def _may_contract(centre: Centre, options: Options) -> bool:
    """Any relativistic calculation may have spin-orbit coupling or a finite nucleus."""
    if centre.atom.potential:
        return not (centre.name or "").lower().startswith("dhf-")  # made for spin-orbit potentials
    relativistic = options.relativistic or is_relativistic(centre.name)
    return centre.atom.number <= _LAST_LIGHT and not relativistic
