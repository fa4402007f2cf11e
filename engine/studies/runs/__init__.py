"""Many seeded shifts, played side by side on this machine or on a cluster."""

from engine.studies.runs.estimates import Estimate, estimate
from engine.studies.runs.run import Measures, Run, simulated
from engine.studies.runs.runner import Results, Runner

__all__ = ["Estimate", "Measures", "Results", "Run", "Runner", "estimate", "simulated"]
