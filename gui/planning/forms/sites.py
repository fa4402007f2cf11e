"""Where should hubs, depots and standby posts be?"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QComboBox, QWidget

from engine.shift.views.language import tr
from engine.studies.planning.answer import Answer, Question
from engine.studies.planning.basis import Basis
from engine.studies.siting.problem import Kind
from engine.studies.siting.question import MOST_SITES, Options, where_to_site
from engine.studies.siting.sites import save_hubs
from gui.planning.changing import change_scenario
from gui.planning.forms.form import QuestionForm, number, whole_number
from gui.planning.site_map import SiteMap
from gui.widgets.buttons import Button
from gui.widgets.file_dialogs import ask_for_files
from gui.widgets.text import plain_tip

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow

_KINDS = {
    Kind.HUBS: tr("Hubs that every load passes"),
    Kind.DEPOTS: tr("Depots near the pickups"),
    Kind.POSTS: tr("Standby posts near the pickups"),
}


class TableChoice(QComboBox):
    """The usual thing, or a table that the user chooses."""

    def __init__(self, usual: str, other: str, columns: str) -> None:
        super().__init__()
        self._title = f"{other.removesuffix('…')}: {columns}"
        self.addItems([usual, other])
        self.setToolTip(plain_tip(self._title))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.activated.connect(self._choose)

    @property
    def path(self) -> Path | None:
        return self.currentData()

    def _choose(self, at: int) -> None:
        if at == 1:
            self.setCurrentIndex(0)
            dialog = ask_for_files(self.window(), self._title, tr("Tables (*.csv *.tsv *.txt)"), "")
            dialog.setFileMode(dialog.FileMode.ExistingFile)
            dialog.fileSelected.connect(self._use)
            dialog.show()

    def _use(self, name: str) -> None:
        self.removeItem(2)
        self.addItem(Path(name).name, Path(name))
        self.setCurrentIndex(2)


class SitesForm(QuestionForm):
    name = tr("Where to put hubs?")
    symbol = "map-marker-radius-outline"
    title = tr("Where should hubs, depots and standby posts be?")
    summary = tr(
        "You get the best sites for your requests or for a table of towns, whom each serves, "
        "and what one more or one fewer would be worth."
    )

    def __init__(self, planning: "PlanningWindow") -> None:
        super().__init__(planning)
        self.kind = QComboBox()
        self.kind.addItems(list(_KINDS.values()))
        self.count = whole_number(0, MOST_SITES, 3)
        self.count.setSpecialValueText(tr("As many as cost least"))
        self.opening_cost = number(0, 10**9, 0)
        self.opening_cost.setSpecialValueText(tr("Nothing"))
        self.towns = TableChoice(
            tr("The requests"), tr("A table of towns…"), tr("name, position and weight")
        )
        self.candidates = TableChoice(
            tr("Wherever there is demand"),
            tr("A table of sites…"),
            tr("name, position and perhaps opening_cost"),
        )
        self.add_field(tr("Find sites for"), self.kind)
        self.add_field(tr("How many"), self.count)
        self.add_field(tr("Each costs, for a shift"), self.opening_cost)
        self.add_field(tr("Demand"), self.towns)
        self.add_field(tr("Where a site may be"), self.candidates)

    def show_basis(self, basis: Basis) -> None:
        self.count.setValue(min(len(basis.scenario.hubs) or 3, MOST_SITES))
        for choice in (self.towns, self.candidates):
            choice.setCurrentIndex(0)

    def question(self) -> Question:
        options = Options(
            list(_KINDS)[self.kind.currentIndex()],
            self.count.value() or None,
            opening_cost=self.opening_cost.value(),
            towns=self.towns.path,
            candidates=self.candidates.path,
        )
        return partial(where_to_site, options=options, units=self.planning.main.units)

    def picture(self, answer: Answer, basis: Basis) -> QWidget:
        main = self.planning.main
        return SiteMap(answer.finding, basis.scenario, lambda: main.units)

    def buttons(self, answer: Answer, basis: Basis) -> list[QWidget]:
        if answer.finding.kind is not Kind.HUBS:
            return []
        use = partial(
            change_scenario,
            self.planning,
            basis,
            partial(save_hubs, sites=answer.finding.sites),
            replaces=lambda scenario: len(scenario.hubs),
            warning=tr("This replaces the hubs of {folder}, which has {count}."),
            done=tr("The hubs are saved in {folder}; in new shifts, loads may change there."),
        )
        return [Button(tr("Use these hubs"), use, role="primary", symbol="check")]
