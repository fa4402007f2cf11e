"""The published studies, reproduced from the bundled scenarios."""

from engine.studies.published.corridor import CORRIDOR
from engine.studies.published.pooling import POOLING
from engine.studies.published.priority import PRIORITY
from engine.studies.published.truckloads import TRUCKLOADS

STUDIES = {study.name: study for study in (TRUCKLOADS, POOLING, CORRIDOR, PRIORITY)}
