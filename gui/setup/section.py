"""One page of the scenario editor."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QScrollArea, QWidget

from engine.formats.scenario.editing import Changes, Source
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.travel import Travel
from gui.setup.fields import Field, all_valid, grid
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, Part, column, row, surface
from gui.widgets.text import Label


class Material(NamedTuple):
    source: Source
    travel: Travel
    units: Units


class Section(QWidget):
    title = ""
    edited = Signal()

    def __init__(self, material: Material) -> None:
        super().__init__()
        self.source, self.travel, self.units = material
        self.scenario = self.source.scenario

    def lay_out(self, about: str, *parts: Part) -> None:
        form = QWidget()
        form.setMaximumWidth(760)
        form.setLayout(column(Label(about, "muted", wrap=True), *parts, STRETCH, gap=16))
        self.setLayout(column(scrolling(form)))
        for field in self.findChildren(Field):
            field.edited.connect(self.edited)

    def check(self) -> bool:
        """Whether all is valid. What is not is shown beside its field."""
        return all_valid(self.findChildren(Field))

    def add_changes(self, changes: Changes) -> None:
        """Called after `check`, and only if the user has edited this section."""
        raise NotImplementedError


def scrolling(form: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setWidget(surface("panel", column(form, margins=20)))
    return area


class Lines(QWidget):
    """Lines of like fields, which the user adds and removes."""

    edited = Signal()

    def __init__(self, add: str, make: Callable[[], Sequence[Field]], across: int = 0) -> None:
        """With `across`, a line is folded after so many fields."""
        super().__init__()
        self._across = across
        self.lines: list[Sequence[Field]] = []
        self._make = make
        self._list = column(gap=28 if across else 10)
        self.add = Button(add, self._add_for_user, symbol="plus")
        self.setLayout(column(self._list, row(self.add, STRETCH), gap=12))

    def add_line(self, *values: object) -> None:
        fields, holder = self._make(), QWidget()
        remove = Button(
            "", lambda: self._remove(fields, holder), role="quiet", symbol="close", tip=tr("Remove")
        )
        across = self._across or len(fields)
        folds = [fields[at : at + across] for at in range(0, len(fields), across)]
        holder.setLayout(row(grid(*folds, columns=across), column(20, remove, STRETCH, gap=0)))
        for field, value in zip(fields, values, strict=False):
            field.show_value(value)
        for field in fields:
            field.edited.connect(self.edited)
        self.lines.append(fields)
        self._list.addWidget(holder)

    def _add_for_user(self) -> None:
        self.add_line()
        self.lines[-1][0].setFocus()
        self.edited.emit()

    def _remove(self, fields: Sequence[Field], holder: QWidget) -> None:
        self.lines.remove(fields)
        holder.hide()
        holder.deleteLater()
        self.edited.emit()

    def values(self) -> list[list]:
        return [[field.value for field in fields] for fields in self.lines]
