"""The fields of the request form, in the order of a phone call."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from engine.shift.views.language import tr
from engine.shift.views.wording import joined
from gui.booking.customers import Customer, Customers, ground_of
from gui.booking.entry import End, Entry, When
from gui.booking.place_field import PlaceField
from gui.booking.reading import LEEWAY, usual_service
from gui.booking.sheet import FieldSheet, text_box
from gui.booking.timing import Timing
from gui.desk_model import DeskModel
from gui.map.suggest_box import SuggestBox
from gui.widgets.buttons import Button, reach_by_tab
from gui.widgets.layouts import STRETCH, row
from gui.widgets.text import ShortLabel

#: The folded rows: a title, and for each box its field, its name and its hint.
_MORE = (
    (
        tr("Load"),
        ("load", tr("Load"), "1"),
        ("named_loads", tr("Further loads, such as: wheelchairs 1"), tr("Further loads")),
    ),
    (tr("Skills"), ("skills", tr("Skills needed, with commas between"), "")),
    (tr("Notes"), ("notes", tr("Notes for the driver"), "")),
    (
        tr("Recipient"),
        ("dropoff_name", tr("Recipient"), tr("Name")),
        ("dropoff_phone", tr("Recipient's phone"), tr("Phone")),
    ),
    (
        tr("Account"),
        ("account", tr("The account that pays"), ""),
        ("priority", tr("Priority, where 1 is the highest"), tr("Priority")),
    ),
    (
        tr("Stops"),
        ("pickup_service", tr("Minutes at the pickup"), ""),
        ("dropoff_service", tr("Minutes at the drop-off"), ""),
    ),
    (
        tr("Leeway"),
        ("leeway", tr("Minutes that a pickup may be later, or an arrival earlier"), ""),
        ("max_ride", tr("Longest ride, in minutes"), tr("Longest ride")),
    ),
)
_TOLD_WHEN_FOLDED = ("named_loads", "skills", "notes", "dropoff_name", "account")


class Fields(FieldSheet):
    changed = Signal()

    def __init__(self, model: DeskModel, customers: Customers) -> None:
        super().__init__()
        self._model = model
        self.callers = {
            field: SuggestBox(name, lambda text: customers.matching(text, model.state))
            for field, name in (("name", tr("Name")), ("phone", tr("Phone")))
        }
        self.ends = {
            "pickup": PlaceField(tr("From"), model),
            "dropoff": PlaceField(tr("To"), model),
        }
        self.timing = Timing()
        self.boxes: dict[str, QLineEdit] = {**self.callers, **self.timing.boxes}
        self.boxes["revenue"] = text_box(tr("Price of each trip"))
        self.ticks = {"exclusive": QCheckBox(tr("Rides alone")), "visit": QCheckBox(tr("A visit"))}
        self.ticks["visit"].setToolTip(tr("One address only, and nothing to carry"))
        self.fold = Button(tr("More"), role="quiet")
        self.fold.setCheckable(True)
        self._folded_words = ShortLabel(tone="muted", size=12)
        self._more = self._make_more()
        self._lay_out()
        self._connect()

    def _make_more(self) -> FieldSheet:
        more = FieldSheet()
        for title, *boxes in _MORE:
            self.boxes.update({field: text_box(name, hint) for field, name, hint in boxes})
            more.add(title, *(self.boxes[field] for field, _, _ in boxes))
        more.add("", *self.ticks.values())
        return more

    def _lay_out(self) -> None:
        self.add(tr("Customer"), self.callers["name"])
        self.add(tr("Phone"), self.callers["phone"])
        self.add(tr("From"), self.ends["pickup"])
        self.add(tr("To"), self.ends["dropoff"])
        self.lines.addWidget(self.timing)
        self.add(tr("Price"), self.boxes["revenue"])
        self.lines.addLayout(row(self.fold, self._folded_words, STRETCH, gap=2))
        self.lines.addWidget(self._more)
        self._unfold(False)

    def _connect(self) -> None:
        self.fold.toggled.connect(self._unfold)
        self.changed.connect(self._show_hints)
        self.timing.changed.connect(self.changed)
        for box in self.boxes.values():
            box.textEdited.connect(self.changed)
        for tick in self.ticks.values():
            reach_by_tab(tick)
            tick.clicked.connect(self.changed)
        for caller in self.callers.values():
            caller.setPlaceholderText("")
            caller.marks_the_best = False  # A new customer's name may begin like a known one's.
            caller.chosen.connect(self.take_customer)
            caller.entered.connect(caller.focusNextChild)
        for end in self.ends.values():
            end.changed.connect(self.changed)
            end.settled.connect(partial(end.box.focusNextPrevChild, True))

    def entry(self) -> Entry:
        values = {
            **{field: box.text() for field, box in self.boxes.items()},
            **{field: end.end for field, end in self.ends.items()},
            **{field: tick.isChecked() for field, tick in self.ticks.items()},
            **self.timing.values(),
        }
        return Entry(**values)  # type: ignore[arg-type]

    def show_entry(self, entry: Entry, editing: bool = False) -> None:
        self.blockSignals(True)
        today = self._model.words.calendar.local(self._model.now).date()
        self.timing.show_entry(entry, today, editing)
        for field, box in self.boxes.items():
            box.setText(getattr(entry, field))
            box.setCursorPosition(0)
        for field, end in self.ends.items():
            end.show_end(getattr(entry, field))
            end.settle()
        for field, tick in self.ticks.items():
            tick.setChecked(getattr(entry, field))
        self._editing = editing
        self.blockSignals(False)
        self.changed.emit()

    def take_customer(self, customer: Customer) -> None:
        """What has been typed already stays."""
        entry, travel, place = self.entry(), self._model.travel, customer.pickup
        is_here = customer.ground == ground_of(self._model.state.scenario)
        if not (place and travel and is_here) or travel.problem_with(place):
            place = None
        loads = ", ".join(f"{name} {size:g}" for name, size in customer.named_loads)
        filled = replace(
            entry,
            name=customer.name or entry.name,
            phone=customer.phone or entry.phone,
            account=entry.account or customer.account,
            skills=entry.skills or ", ".join(customer.skills),
            named_loads=entry.named_loads or loads,
            pickup=entry.pickup if entry.pickup.text else End(place=place),
        )
        self.show_entry(filled, self._editing)
        self.go_to("dropoff" if self.ends["pickup"].end.place else "pickup")

    def go_to(self, field: str) -> None:
        widget: QWidget = self.ends.get(field) or self.boxes[field]
        if self._more.isAncestorOf(widget):
            self.fold.setChecked(True)
        widget.setFocus(Qt.FocusReason.TabFocusReason)

    def _unfold(self, unfolded: bool) -> None:
        self.fold.set_symbol("chevron-down" if unfolded else "chevron-right")
        self._more.setVisible(unfolded)
        self._folded_words.setVisible(not unfolded)

    def _show_hints(self) -> None:
        """What an empty box stands for, and what the fold hides."""
        loading, unloading = usual_service(self._model.state)
        leeway = LEEWAY.get(self.timing.kind, LEEWAY[When.PICK_UP_AT])
        usual = {"pickup_service": loading, "dropoff_service": unloading, "leeway": leeway}
        for field, minutes in usual.items():
            self.boxes[field].setPlaceholderText(tr("{minutes:g} min").format(minutes=minutes))
        load = self.boxes["load"].text()
        hidden = [tr("Load {amount}").format(amount=load) if load else ""]
        hidden += [self.boxes[field].text() for field in _TOLD_WHEN_FOLDED]
        hidden += [tick.text() for tick in self.ticks.values() if tick.isChecked()]
        self._folded_words.setText(joined(*hidden) or tr("Load, skills, notes, account…"))

    def shut(self) -> None:
        for caller in self.callers.values():
            caller.close()
        for end in self.ends.values():
            end.shut()
