"""A question being answered, off the GUI thread."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal

from engine.studies.planning.answer import Question, answers
from engine.studies.planning.basis import Basis
from engine.studies.runs import Runner
from engine.travel import Progress
from gui.background import Job


class Study(Job):
    #: With each `Answer` and its `Basis`. The last before `finished` is the whole answer.
    answered = Signal(object, object)

    def __init__(self, question: Question, paths: Sequence[Path]) -> None:
        super().__init__(partial(self._ask, question, paths))

    def _ask(self, question: Question, paths: Sequence[Path], progress: Progress) -> None:
        basis = Basis.open(paths, progress=progress)  # Anew, as it may have been edited.
        with Runner(progress=progress) as runner:
            for answer in answers(question, basis, runner):
                self._told.emit(partial(self.answered.emit, answer, basis))
