"""The time that one or more runs of CP-SAT may take together."""

import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpSolver


class Budget:
    def __init__(self, seconds: float, threads: int = 1, repeatable: bool = False) -> None:
        self.repeatable = repeatable
        self._seconds = seconds
        self._threads = 1 if repeatable else threads
        self._began = time.monotonic()
        self._work = 0.0

    @property
    def left(self) -> float:
        spent = self._work if self.repeatable else time.monotonic() - self._began
        return max(0.0, self._seconds - spent)

    def solver(self) -> "CpSolver":
        """One that stops when the time is up. Afterwards, `charge` for it."""
        from ortools.sat.python.cp_model import CpSolver

        solver = CpSolver()
        solver.parameters.num_workers = self._threads
        solver.parameters.catch_sigint_signal = False
        solver.parameters.absolute_gap_limit = 1e-7
        if self.repeatable:
            solver.parameters.max_deterministic_time = self.left
        else:
            solver.parameters.max_time_in_seconds = self.left
        return solver

    def charge(self, solver: "CpSolver") -> None:
        # CP-SAT counts next to nothing for a small model, which would allow runs without end.
        self._work += max(solver.deterministic_time, 0.01)
