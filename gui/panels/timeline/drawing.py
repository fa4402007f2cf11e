"""One picture of the timeline. Only the lanes and the hours in sight are worked out."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from engine.model import PlannedStop
from engine.model.handover import leg_keys
from engine.shift.views.incidents import Incident, Incidents
from engine.shift.views.language import tr
from engine.shift.views.punctuality import Punctuality
from engine.shift.views.timeline import Activity, Span, clock_ticks, ghost_of, lane_of
from engine.shift.views.vehicles import activity, work_ahead
from engine.shift.views.wording import joined, sentence
from gui import theme
from gui.desk_model import DeskModel, Selection
from gui.panels.timeline.blocks import (
    ACTIVITY_NAMES,
    paint_block,
    paint_incident,
    paint_stop,
    paint_tie,
)
from gui.panels.timeline.unassigned import paint_chip, paint_unassigned
from gui.theme.style import font

NAMES_WIDTH = 104
AXIS_HEIGHT = 20
LANE_HEIGHT = 22
#: The axis and the lane of unassigned work stay put while the vehicles scroll.
TOP = AXIS_HEIGHT + LANE_HEIGHT

_PAST_OPACITY = 0.5
_FADED_OPACITY = 0.65
_CENTRED = Qt.AlignmentFlag.AlignCenter
_STOP_NAMES = {"pickup": tr("Pick up"), "dropoff": tr("Drop off"), "visit": tr("Visit")}


class Target(NamedTuple):
    """Something drawn that can be pointed at."""

    area: QRectF
    selects: Selection
    span: Span | None = None
    incident: Incident | None = None


class Drawing:
    def __init__(
        self, model: DeskModel, incidents: Incidents, size: QRectF, start: float, end: float
    ) -> None:
        #: The later ones lie on top.
        self.targets: list[Target] = []
        self._model = model
        self._incidents = incidents
        self._size = size
        self._start, self._end = start, end
        self._per_minute = (size.width() - NAMES_WIDTH) / (end - start)

    def x(self, minute: float) -> float:
        in_sight = min(max(minute, self._start), self._end)
        return NAMES_WIDTH + (in_sight - self._start) * self._per_minute

    def tip(self, target: Target) -> str:
        span, words = target.span, self._model.words
        if target.incident is not None:
            return target.incident.card(self._model.state, words).spoken
        record = self._model.state.requests.get(target.selects.id)
        about = target.selects.id
        if record is not None and target.selects.kind == "request":
            about = joined(about, words.trip(record.request))
            about = "\n".join([about, *map(sentence, record.breaches)])
        if span is None:
            return about
        what = _STOP_NAMES.get(span.stop) or ACTIVITY_NAMES[span.activity]
        return f"{joined(what, words.period(span.start, span.end))}\n{about}"

    def paint(self, painter: QPainter, vehicles: Sequence[str], scrolled: int) -> None:
        size = self._size
        painter.fillRect(size, theme.colour("panel"))
        past = QRectF(NAMES_WIDTH, 0, self.x(self._model.now) - NAMES_WIDTH, size.height())
        painter.fillRect(past, theme.colour("window"))
        self._paint_axis(painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(size.adjusted(0, TOP, 0, 0))
        first = scrolled // LANE_HEIGHT
        in_sight = vehicles[first : first + int(size.height() - TOP) // LANE_HEIGHT + 2]
        for at, vehicle in enumerate(in_sight, first):
            top = TOP + at * LANE_HEIGHT - scrolled
            self._paint_lane(painter, vehicle, QRectF(0, top, size.width(), LANE_HEIGHT))
        painter.setClipping(False)
        below = size.adjusted(0, TOP, 0, 0)
        self.targets = [target._replace(area=target.area & below) for target in self.targets]
        self._paint_now(painter)
        self._paint_unassigned(painter, QRectF(0, AXIS_HEIGHT, size.width(), LANE_HEIGHT))

    def _paint_axis(self, painter: QPainter) -> None:
        size, calendar = self._size, self._model.words.calendar
        now = self.x(self._model.now)
        painter.setFont(font(11))
        painter.setPen(theme.colour("muted"))
        for tick in clock_ticks(calendar, self._start, self._end, size.width() / 90):
            x = round(self.x(tick))
            painter.fillRect(QRectF(x, AXIS_HEIGHT, 1, size.height()), theme.colour("border", 0.5))
            if abs(x - now) > 40 and x < size.width() - 16:
                painter.drawText(QRectF(x - 30, 0, 60, AXIS_HEIGHT), _CENTRED, calendar.clock(tick))
        painter.fillRect(QRectF(0, TOP - 1, size.width(), 1), theme.colour("border"))

    def _paint_now(self, painter: QPainter) -> None:
        now = self._model.now
        if not self._start <= now <= self._end:
            return
        x = round(self.x(now))
        painter.fillRect(QRectF(x, AXIS_HEIGHT - 3, 1, self._size.height()), theme.colour("text"))
        flag = QRectF(x - 21, 2, 43, AXIS_HEIGHT - 4)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("text"))
        painter.drawRoundedRect(flag, 4, 4)
        painter.setPen(theme.colour("panel"))
        painter.setFont(font(11, strong=True))
        painter.drawText(flag, _CENTRED, self._model.words.clock(now))

    def _paint_name(self, painter: QPainter, name: str, lane: QRectF, tone: str) -> None:
        painter.setFont(font(12, strong=tone in ("accent", "late")))
        painter.setPen(theme.colour(tone))
        area = QRectF(12, lane.top(), NAMES_WIDTH - 16, lane.height())
        name = painter.fontMetrics().elidedText(
            name, Qt.TextElideMode.ElideRight, int(area.width())
        )
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, name)

    def _paint_lane(self, painter: QPainter, vehicle: str, lane: QRectF) -> None:
        model = self._model
        highlighted = vehicle in model.highlighted_vehicles
        if highlighted:
            painter.fillRect(lane, theme.colour("selected", 0.8))
        doing = activity(model.state.vehicles[vehicle], model.now)
        is_amiss = doing.tone == "late"
        tone = "late" if is_amiss else "accent" if highlighted else "text"
        self._paint_name(painter, vehicle, lane, tone)
        rule = QRectF(NAMES_WIDTH, lane.center().y(), lane.width(), 1)
        painter.fillRect(rule, theme.colour("border", 0.35))
        whole = Target(lane, Selection("vehicle", vehicle))
        self.targets.append(whole)
        spans = lane_of(model.state, vehicle, self._start, self._end)
        opacity = _FADED_OPACITY if model.highlighted_vehicle and not highlighted else 1.0
        spans[:0] = [Span(Activity.DELAYED, *when) for when in self._incidents.delays(vehicle)]
        for since, until in self._incidents.breakdowns(vehicle):
            spans.insert(0, Span(Activity.BROKEN_DOWN, since, until))
        if (plan := self._plan_on_show(vehicle)) is None:
            self._paint_spans(painter, spans, whole, opacity)
            self._paint_later_work(painter, vehicle, lane)
        else:
            ghost = ghost_of(model.offer_state, vehicle, plan)
            self._paint_with_ghost(painter, spans, ghost, whole)
        self._paint_incidents(painter, whole)
        if is_amiss:
            self._paint_trouble(painter, doing.text, lane)

    def _plan_on_show(self, vehicle: str) -> Sequence[PlannedStop] | None:
        """What an offer or a proposal would make of its route."""
        proposal = self._model.snapshot.proposal
        for offer in self._model.offered_legs:
            if offer.vehicle == vehicle:
                return offer.plan
        return proposal.plans[vehicle][1] if proposal and vehicle in proposal.plans else None

    def _paint_incidents(self, painter: QPainter, lane: Target) -> None:
        """Those of one moment stand side by side."""
        free = 0.0
        for incident in self._incidents.of_vehicle.get(lane.selects.id, ()):
            if self._start <= incident.event.at <= self._end:
                centre = QPointF(max(free, self.x(incident.event.at) - 10), lane.area.center().y())
                area = paint_incident(painter, incident.mark, centre)
                request = getattr(incident.event, "request", None)
                about = Selection("request", request) if request else lane.selects
                self.targets.append(Target(area, about, incident=incident))
                free = centre.x() + area.width() + 1

    def _paint_later_work(self, painter: QPainter, vehicle: str, lane: QRectF) -> None:
        """A vehicle whose stops all lie out of sight must not look as if it had none."""
        stops = work_ahead(self._model.state.vehicles[vehicle])
        if not stops or stops[0].begin <= self._end:
            return
        text = tr("Next stop {time} →").format(time=self._model.words.clock(stops[0].begin))
        painter.setFont(font(11, strong=True))
        width = painter.fontMetrics().horizontalAdvance(text) + 14
        chip = QRectF(lane.right() - width - 6, lane.top() + 3, width, lane.height() - 6)
        paint_chip(painter, text, chip, "muted", filled=False)

    def _paint_trouble(self, painter: QPainter, text: str, lane: QRectF) -> None:
        painter.setFont(font(11, strong=True))
        width = painter.fontMetrics().horizontalAdvance(text) + 14
        chip = QRectF(NAMES_WIDTH + 2, lane.top() + 3, width, lane.height() - 6)
        paint_chip(painter, text, chip, "late", filled=True)

    def _paint_with_ghost(
        self, painter: QPainter, spans: list[Span], ghost: list[Span], whole: Target
    ) -> None:
        turn = ghost[0].start if ghost else self._model.now
        kept = [
            span if span.activity is Activity.OFF_SHIFT else span._replace(end=min(span.end, turn))
            for span in spans
            if span.start < turn or span.activity is Activity.OFF_SHIFT
        ]
        self._paint_spans(painter, kept, whole, 1.0)
        ghost = [span for span in ghost if span.end >= self._start and span.start <= self._end]
        self._paint_spans(painter, ghost, whole, 1.0, ghost=True)

    def _paint_spans(
        self,
        painter: QPainter,
        spans: list[Span],
        lane: Target,
        opacity: float,
        ghost: bool = False,
    ) -> None:
        now, key = self._model.now, self._model.selected_request
        selected = (key, *leg_keys(key)) if key else ()
        stops = []
        for span in spans:
            left = self.x(span.start)
            area = QRectF(left, lane.area.top(), self.x(span.end) - left, LANE_HEIGHT)
            painter.setOpacity(min(opacity, _PAST_OPACITY) if span.end < now else opacity)
            paint_block(painter, span.activity, area, "accent" if ghost else "", ghost)
            if span.stop and self._start <= (span.start + span.end) / 2 <= self._end:
                stops.append((span, area))
            elif span.activity is not Activity.OFF_SHIFT:
                self.targets.append(Target(area, lane.selects, span))
        for span, area in sorted(stops, key=lambda stop: stop[0].request in selected):
            assert span.request is not None
            chosen = span.request in selected
            faded = min(opacity, _PAST_OPACITY) if span.end < now else opacity
            painter.setOpacity(1.0 if chosen or span.punctuality != Punctuality.ON_TIME else faded)
            if chosen:
                painter.setPen(QPen(theme.colour("accent"), 1.5))
                painter.setBrush(theme.colour("panel"))
                painter.drawEllipse(area.center(), 9.5, 9.5)
            tone = "accent" if chosen else "text"
            paint_stop(painter, span.stop, span.punctuality, area.center(), tone)
            record = self._model.state.requests.get(span.request)
            if record is not None and span.end >= now and record.request.vehicle == lane.selects.id:
                paint_tie(painter, bool(record.breaches), area.center())
            reach = area.adjusted(-5, 0, 5, 0)
            self.targets.append(Target(reach, Selection("request", span.request), span))
        painter.setOpacity(1.0)

    def _paint_unassigned(self, painter: QPainter, lane: QRectF) -> None:
        self._paint_name(painter, tr("Unassigned"), lane, "muted")
        for key, chip in paint_unassigned(painter, self._model, lane, self.x).items():
            self.targets.append(Target(chip, Selection("request", key)))
