"""The smaller parts of the preview: what kind of sheet it is, and the reader's questions."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QWidget

from engine.formats.sheets import Question, Sheet, Subject
from engine.shift.views.language import tr
from gui.sheets.mapping import Choice
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label, Symbol

_CODE_PAGES = {
    "cp1252": tr("Western European"),
    "cp1250": tr("Central European"),
    "cp1251": tr("Cyrillic"),
    "cp1253": tr("Greek"),
    "cp1254": tr("Turkish"),
    "cp1255": tr("Hebrew"),
    "cp1256": tr("Arabic"),
    "cp1257": tr("Baltic"),
    "cp850": tr("Western European (DOS)"),
    "mac_roman": tr("Western European (Mac)"),
    "cp932": tr("Japanese"),
    "gb18030": tr("Simplified Chinese"),
    "cp950": tr("Traditional Chinese"),
    "cp949": tr("Korean"),
}


class Kinds(QWidget):
    """Each choice shows only where there is something to choose."""

    def __init__(self) -> None:
        super().__init__()
        self.encoding, self.page = Choice(tr("Alphabet")), Choice(tr("Page"))
        self.subject = Choice(tr("What the rows are"))
        self.subject.addItem(tr("Requests"), Subject.REQUESTS.value)
        self.subject.addItem(tr("Vehicles"), Subject.VEHICLES.value)
        self.setLayout(row(self.encoding, self.page, self.subject))
        for choice in (self.encoding, self.page, self.subject):
            choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
            choice.hide()

    def show_sheet(self, sheet: Sheet, may_change_subject: bool) -> None:
        self.page.clear()
        self.page.addItems(sheet.pages)
        self.page.setCurrentText(sheet.page)
        self.page.setVisible(len(sheet.pages) > 1)
        self.subject.setCurrentIndex(self.subject.findData(sheet.subject.value))
        self.subject.setVisible(may_change_subject)
        if sheet.code_page and not self.encoding.count():
            for code_page in dict.fromkeys([sheet.code_page, *_CODE_PAGES]):
                self.encoding.addItem(_CODE_PAGES.get(code_page, code_page), code_page)
            self.encoding.show()


class Questions(QWidget):
    """A question stays once it is answered, so that the answer can be changed."""

    #: With the keys of the question and of the option.
    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.options: dict[tuple[str, str], Button] = {}
        self._asked: dict[str, QWidget] = {}
        self._rows = column(gap=0)
        self.setLayout(self._rows)

    def ask(self, questions: Iterable[Question]) -> None:
        for question in questions:
            if question.key not in self._asked:
                self._asked[question.key] = self._row(question)
                self._rows.addWidget(self._asked[question.key])

    def clear(self) -> None:
        for asked in self._asked.values():
            asked.hide()
            asked.deleteLater()
        self._asked, self.options = {}, {}

    def _row(self, question: Question) -> QWidget:
        buttons = row(gap=0, margins=2)
        segments = surface("segments", buttons)
        group = QButtonGroup(segments)
        for option, words in question.options.items():
            answer = partial(self.answered.emit, question.key, option)
            button = self.options[question.key, option] = Button(words, answer, role="segment")
            button.setCheckable(True)
            group.addButton(button)
            buttons.addWidget(button)
        sign, text = Symbol("help-circle-outline", "at_risk"), Label(question.text, strong=True)
        banner = surface("banner", row(sign, text, segments, STRETCH, margins=(12, 5, 8, 5)))
        banner.setProperty("tone", "at_risk")
        return banner
