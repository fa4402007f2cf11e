"""A form for the policy and its settings."""

from typing import Any, NamedTuple

from msgspec.structs import replace
from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QLayout,
    QLineEdit,
    QWidget,
)

from engine.model import DispatchSettings
from engine.policies.catalogue import DESCRIPTIONS
from engine.shift.views.language import tr
from gui.widgets.buttons import reach_by_tab
from gui.widgets.layouts import STRETCH, column, row
from gui.widgets.text import Label


class Number(NamedTuple):
    lowest: float
    highest: float
    step: float
    suffix: str = ""
    #: What is shown is the value times this.
    scale: float = 1.0


class NumberList(QLineEdit):
    """Amounts with semicolons between them."""

    def __init__(self) -> None:
        super().__init__(placeholderText=tr("No limit"))
        amount = r" *\d{1,6}(\.\d{0,2})? *"
        self.setValidator(QRegularExpressionValidator(f"({amount};)*({amount})? *", self))

    def amounts(self) -> tuple[float, ...]:
        return tuple(float(part) for part in self.text().split(";") if part.strip())


class Setting(NamedTuple):
    #: A field of `DispatchSettings`.
    name: str
    title: str
    meaning: str
    #: Values with their names, a range, or a list. Without any it is on or off.
    values: dict[Any, str] | Number | type[NumberList] | None = None
    #: The policies that heed it; empty for all.
    policies: tuple[str, ...] = ()


_MINUTES = Number(0, 1440, 1, tr(" min"))

SETTINGS = (
    Setting("policy", tr("Policy"), "", {name: name for name in DESCRIPTIONS}),
    Setting(
        "routes",
        tr("Routes"),
        tr("How a pooling policy may fit a request into a route."),
        {"taxi": tr("One at a time"), "insertion": tr("Insertion"), "all": tr("Any order")},
        ("earliest-finish", "blend"),
    ),
    Setting(
        "weight",
        tr("Weight of driving"),
        tr("At 1 only driving time counts, and at 0 only the customers' time."),
        Number(0, 1, 0.05),
        ("blend",),
    ),
    Setting(
        "exact",
        tr("Solve exactly"),
        tr("Finds the provably best plan. Slow beyond a small fleet."),
        policies=("resequence", "reoptimize", "opportunity"),
    ),
    Setting(
        "reserve",
        tr("Reserve"),
        tr("The share of the fleet that is kept for priority 1."),
        Number(0, 100, 5, " %", 100),
        ("reserve",),
    ),
    Setting(
        "reserve_factor",
        tr("Lend it at"),
        tr("Others get the reserve if any other vehicle costs this many times as much."),
        Number(1, 1000, 0.1, " ×"),
        ("reserve",),
    ),
    Setting(
        "max_delay",
        tr("Longest delay"),
        tr("Minutes that a new request may cost priority 1; 2; 3, such as 0; 5; 15."),
        NumberList,
        ("reserve",),
    ),
    Setting(
        "batch_minutes",
        tr("A round every"),
        tr("In Auto, orders wait in the inbox for the next round."),
        Number(0.1, 1440, 1, tr(" min")),
        ("batch",),
    ),
    Setting(
        "batch_horizon",
        tr("Horizon"),
        tr("A round takes the orders that are ready, and the couriers that are free, by then."),
        _MINUTES,
        ("batch",),
    ),
    Setting(
        "promises",
        tr("Promise times"),
        tr("Offers show windows learnt from history, and plans keep to them."),
    ),
    Setting(
        "look_ahead",
        tr("Look ahead"),
        tr("What an offer may cost in later work. Auto can reject on it."),
        {"off": tr("Off"), "advise": tr("Advise"), "act": tr("Advise and act")},
    ),
    Setting(
        "standby",
        tr("Standby posts"),
        tr("Idle vehicles wait where requests are likely."),
        {None: tr("As the policy likes"), True: tr("On"), False: tr("Off")},
    ),
    Setting(
        "countdown",
        tr("Countdown"),
        tr("Your time to decide, on the shift's clock."),
        Number(0.1, 1440, 1, tr(" min")),
    ),
    Setting(
        "min_gain",
        tr("Least gain"),
        tr("What a change of routes must save."),
        Number(0, 100, 0.5, " %", 100),
    ),
    Setting("carriers", tr("Use carriers"), tr("Those that the scenario lists may take requests.")),
    Setting("transfers", tr("Use hubs"), tr("A load may change vehicle at the scenario's hubs.")),
    Setting("divert", tr("Divert vehicles"), tr("A vehicle may be turned from its next stop.")),
    Setting(
        "shared_service",
        tr("Share service time"),
        tr("Stops at one place count as one."),
    ),
    Setting(
        "bundles",
        tr("Bundles from one place"),
        tr("A vehicle loads at one place, and delivers it all before it loads again."),
    ),
    Setting(
        "overtime",
        tr("Overtime"),
        tr("To finish work in after a shift ends. None is begun then."),
        _MINUTES,
    ),
    Setting(
        "buffer", tr("Buffer"), tr("Plan as if everything were due this much sooner."), _MINUTES
    ),
    Setting(
        "hold",
        tr("Hold open"),
        tr("For so long a request may change vehicle, until its pickup is the next stop."),
        _MINUTES,
    ),
    Setting(
        "ready_spread",
        tr("Doubt in ready times"),
        tr("In practice, kitchens miss their stated times by about this much."),
        _MINUTES,
    ),
    Setting("break_loaded", tr("Breaks with a load"), tr("Goods may stay on board in a break.")),
)


class DispatchForm(QWidget):
    #: The user has changed something; read `settings`.
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.settings = DispatchSettings()
        self.controls = {setting.name: self._control(setting) for setting in SETTINGS}
        self.description = Label(tone="muted", size=12, wrap=True)
        self._rows = {setting.name: self._row(setting) for setting in SETTINGS}
        self.setLayout(column(*self._rows.values(), STRETCH, gap=14, margins=12))
        self.show_settings(self.settings)

    def _control(self, setting: Setting) -> QWidget:
        control: QComboBox | QDoubleSpinBox | NumberList | QCheckBox
        if isinstance(values := setting.values, dict):
            control = QComboBox(maxVisibleItems=20)
            control.addItems(list(values.values()))
            choices = list(values)
            control.currentIndexChanged.connect(lambda at: self._edit(setting, choices[at]))
        elif isinstance(values, Number):
            control = QDoubleSpinBox(suffix=values.suffix)
            control.setKeyboardTracking(False)
            control.setRange(values.lowest, values.highest)
            control.setDecimals(2 if values.step < 0.1 else 1)
            control.setSingleStep(values.step)
            control.valueChanged.connect(lambda value: self._edit(setting, value / values.scale))
        elif values is NumberList:
            control = box = NumberList()
            box.editingFinished.connect(lambda: self._edit(setting, box.amounts()))
        else:
            control = QCheckBox(setting.title)
            control.toggled.connect(lambda on: self._edit(setting, on))
            reach_by_tab(control)
        if values is not None:
            control.setFixedWidth(156)
            control.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            control.installEventFilter(self)
        control.setAccessibleName(setting.title)
        control.setAccessibleDescription(setting.meaning)
        return control

    def _row(self, setting: Setting) -> QWidget:
        control = self.controls[setting.name]
        top = (
            row(control) if setting.values is None else row(Label(setting.title), STRETCH, control)
        )
        meaning = Label(setting.meaning, "muted", 12, wrap=True)
        holder = QWidget()
        holder.setLayout(column(top, meaning if setting.meaning else self.description, gap=3))
        return holder

    def add_below(self, name: str, extra: QLayout) -> None:
        layout = self._rows[name].layout()
        assert isinstance(layout, QBoxLayout)
        layout.addLayout(extra)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Scrolling through the form must not change what it passes over."""
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False

    def show_settings(self, settings: DispatchSettings) -> None:
        self.settings = settings
        self.description.setText(DESCRIPTIONS.get(settings.policy, ""))
        for setting in SETTINGS:
            control, value = self.controls[setting.name], getattr(settings, setting.name)
            with QSignalBlocker(control):
                _show_value(control, setting, value)
            heeded = not setting.policies or settings.policy in setting.policies
            self._rows[setting.name].setVisible(heeded)

    def _edit(self, setting: Setting, value: object) -> None:
        if value == getattr(self.settings, setting.name):
            return
        self.show_settings(replace(self.settings, **{setting.name: value}))
        self.edited.emit()


def _show_value(control: Any, setting: Setting, value: Any) -> None:
    if isinstance(setting.values, dict):
        control.setCurrentIndex(
            list(setting.values).index(value) if value in setting.values else -1
        )
    elif isinstance(setting.values, Number):
        control.setValue(value * setting.values.scale)
    elif setting.values is NumberList:
        control.setText("; ".join(f"{amount:g}" for amount in value))
    else:
        control.setChecked(value)
