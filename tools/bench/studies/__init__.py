"""Every study, by its name on the command line."""

from __future__ import annotations

from functools import partial

from .. import pages, results
from ..study import Study, in_quantity, self_consistent
from ..tables import Store
from . import (
    accd,
    accuracy,
    benchmarks,
    chemistry,
    crystals,
    methods,
    plot,
    properties,
    reactions,
    speed,
    survey,
    training,
)

STUDIES = {
    "g2": Study(benchmarks.g2, accuracy.summary),
    "paper": Study(benchmarks.paper, accuracy.summary, self_consistent),
    "heavy": Study(benchmarks.heavy, accuracy.summary, folder="geometries"),
    "agreement": Study(benchmarks.agreement, accuracy.summary, self_consistent, "geometries"),
    "scan": Study(benchmarks.scan, accuracy.summary, self_consistent),
    "accd": Study(accd.jobs, accuracy.summary, accd.measure),
    "survey": Study(survey.jobs, survey.summary),
    "blind": Study(survey.blind, survey.summary),
    "chemistry": Study(chemistry.jobs, chemistry.summary),
    "dimers": Study(chemistry.dimer_jobs, chemistry.dimer_summary),
    "properties": Study(
        properties.jobs, properties.summary, partial(in_quantity, properties.PROPERTIES)
    ),
    "crystals": Study(crystals.jobs, crystals.summary, crystals.measure),
    "methods": Study(methods.jobs, methods.summary, partial(in_quantity, methods.QUANTITIES)),
    "speed": Study(speed.jobs, speed.summary, speed.measure, timed=True),
    "reactions": Study(reactions.jobs, reactions.summary, folder="reactions", published=False),
    "training": Study(training.jobs, training.summary, published=False),
}


def manual_parts(found: results.Results) -> dict[str, str]:
    summaries = dict.fromkeys(study.summary for study in STUDIES.values() if study.published)
    return {name: part for summary in summaries for name, part in summary(found).items()}


def write_manual() -> None:
    found = results.load(Store())
    pages.write(manual_parts(found))
    plot.draw(accuracy.part(found))
