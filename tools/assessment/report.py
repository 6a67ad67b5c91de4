"""assessment.csv, the plot, and the pages or parts of pages that are made from the measurements."""

from __future__ import annotations

import hashlib
import re
from pathlib import Path
from string import Template

from madf._errors import MadfError

from . import (
    agreement,
    chemistry,
    conditioning,
    coupled_cluster,
    dimers,
    periodic,
    plot,
    results,
    sections,
    speed,
    staleness,
    studies,
)
from .cases import TEST_SETS
from .generators import CONTRACTED, PRESETS
from .tables import ASSESSMENT, ROOT, TABLES

PLOT = ROOT / "docs" / "images" / "accuracy.png"


def write() -> None:
    """Bring everything that is derived from the measurements up to date."""
    for source in TABLES:
        source.tidy()
    staleness.write()
    ASSESSMENT.path.write_text(results.assessment_text(), encoding="utf-8")
    plot.draw(results.load().where(set=TEST_SETS), PLOT, digest())
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")


def digest() -> str:
    """Names the data that the plot was drawn from; pixels differ between versions."""
    return hashlib.sha256(ASSESSMENT.path.read_text(encoding="utf-8").encode()).hexdigest()


def pages() -> dict[Path, str]:
    """What each page must hold, given the data."""
    measured, docs = results.load().where(set=TEST_SETS), ROOT / "docs"
    readme, performance = ROOT / "README.md", docs / "performance.md"
    return {
        readme: _with_part(readme, "accuracy", sections.headline(measured)),
        performance: _with_part(performance, "speed", speed.table()),
        docs / "accuracy.md": _accuracy(measured),
        docs / "properties.md": _template("properties").substitute(
            chemistry=chemistry.table(),
            reactions=len(chemistry.REACTIONS),
            species=len(chemistry.species()),
            diatomics=", ".join(chemistry.DIATOMICS),
            coupled_cluster=coupled_cluster.error_table(),
            properties=studies.properties_table(),
            dimers=dimers.table(),
            diamond=periodic.diamond_errors(),
            conditioning=conditioning.condition_table(),
        ),
    }


def _with_part(page: Path, name: str, part: str) -> str:
    between = re.compile(f"(?<=<!-- {name}:start -->).*?(?=<!-- {name}:end -->)", re.DOTALL)
    text, found = between.subn(lambda _: f"\n{part}\n", page.read_text(encoding="utf-8"))
    if not found:
        raise MadfError(f"{page.name} lacks the {name}:start and {name}:end markers")
    return text


def _template(name: str) -> Template:
    return Template(Path(__file__).with_name(f"{name}.md.in").read_text(encoding="utf-8"))


def _accuracy(measured: results.Results) -> str:
    contracted = [name for name in PRESETS if name.endswith(CONTRACTED)]
    both = (*agreement.LIGHT, *agreement.HEAVY)
    return _template("accuracy").substitute(
        {f"limit_{energy}": f"{limit:g}" for energy, limit in results.LIMITS.items()},
        **sections.case_counts(),
        worst=sections.worst_errors(measured, (*sections.PRIMITIVE, "autoaux")),
        worst_contracted=sections.worst_errors(measured, contracted),
        binding=sections.binding_energies(),
        all_purpose=sections.all_purpose(measured),
        accd=sections.accd(measured),
        jk=sections.one_role(measured, "jk", "jkfit"),
        j=sections.one_role(measured, "j", "jfit"),
        mp2=sections.one_role(measured, "mp2", "rifit"),
        beyond=sections.beyond_limits(measured),
        agreement_cases=len(both),
        agreement_hf=f"{agreement.largest_difference('hf_error', both):.3f}",
        agreement_light=f"{agreement.largest_difference('mp2_error', agreement.LIGHT):.1f}",
        agreement_heavy=f"{agreement.largest_difference('mp2_error', agreement.HEAVY):.1f}",
    )
