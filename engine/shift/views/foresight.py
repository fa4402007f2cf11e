"""History, promises and forecasts in words."""

from engine.model import Request, Scenario
from engine.model.history import Forecast, History, Promise, Window
from engine.routing.quote import Quote
from engine.shift.promises import gives_windows
from engine.shift.records import RequestRecord
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, joined

#: Less than this is lost in the rounding of money.
_NOTHING = 0.005


def history_lines(history: History | None) -> list[str]:
    if history is None:
        return [tr("There is no history, so offers show the bare plan.")]
    sources = [
        template.format(count=count)
        for template, count in (
            (tr("{count} logged"), history.logged),
            (tr("{count} simulated"), history.simulated),
        )
        if count
    ]
    noun = tr("shift") if history.logged + history.simulated == 1 else tr("shifts")
    windows = tr("Its windows held {share:.0%} of their arrivals.").format(share=history.held)
    demand = tr("Futures are drawn from {count:,} past requests.").format(count=len(history.demand))
    return [
        tr("Learnt from {sources} {shifts}.").format(
            sources=tr(" and ").join(sources), shifts=noun
        ),
        windows if history.dropoffs else tr("They served too few requests to give windows."),
        demand if history.demand else tr("Look-ahead needs the logs of other days."),
    ]


def window_text(window: Window, words: Wording) -> str:
    start, end = words.clock(window.start), words.clock(window.end)
    return start if start == end else f"{start}–{end}"


def _ends(promise: Promise, request: Request, words: Wording) -> list[str]:
    last = tr("visit {time}") if request.is_visit else tr("drop-off {time}")
    ends = ((tr("pickup {time}"), promise.pickup), (last, promise.dropoff))
    return [text.format(time=window_text(window, words)) for text, window in ends if window]


def promise_text(promise: Promise, request: Request, words: Wording) -> str:
    return joined(*_ends(promise, request, words))


def promise_lines(promise: Promise | None, request: Request, words: Wording) -> list[Line]:
    if promise is None:
        return []
    first, *last = _ends(promise, request, words)
    texts = [tr("Tell the customer: {end}").format(end=first)]
    texts += [tr("and {end}").format(end=end) for end in last]
    return [Line(text, "accent") for text in texts]


def forecast_text(forecast: Forecast, words: Wording) -> str:
    if forecast.later_cost > _NOTHING:
        text = tr("Accepting is likely to cost {amount} in later work")
    elif forecast.later_cost < -_NOTHING:
        text = tr("Accepting is likely to save {amount} in later work")
    else:
        text = tr("Accepting is likely to cost nothing in later work")
    text = text.format(amount=words.money(abs(forecast.later_cost)))
    if forecast.on_time is None:
        return f"{text}."
    chances = tr("on time in {count} of {futures} futures")
    return f"{text}; {chances.format(count=forecast.on_time, futures=forecast.futures)}."


def forecast_lines(
    forecast: Forecast | None, added_cost: float, request: Request, words: Wording
) -> list[Line]:
    if forecast is None:
        return []
    is_loss = request.revenue is not None and added_cost + forecast.later_cost > request.revenue
    return [Line(forecast_text(forecast, words), "at_risk" if is_loss else "muted")]


def footnote(quote: Quote, scenario: Scenario) -> Card | None:
    """What is missing from its offers, and why."""
    dispatch, history = scenario.dispatch, scenario.history
    notes = []
    if dispatch.promises and not gives_windows(scenario):
        notes.append(tr("No history yet: these times are the bare plan, and are not held."))
    if dispatch.look_ahead != "off" and (history is None or not history.demand):
        notes.append(tr("No history of demand to look ahead with."))
    if notes:
        notes.append(tr("Learn one under Policy."))
    if quote.is_weighing:
        notes.append(tr("Looking ahead…"))
    return Card(Line(" ".join(notes)), mark=Line("note")) if notes and quote.offers else None


def promised_line(window: Window | None, at: float | None, done: bool, words: Wording) -> Line:
    """A window beside when its stop began, or is planned to."""
    if window is None:
        return Line("")
    text = tr("Promised {time}").format(time=window_text(window, words))
    if at is None:
        return Line(text)
    if window.holds(at):
        return Line(joined(text, tr("kept")), "on_time") if done else Line(text, "text")
    if at > window.end:
        late = tr("{time} after it").format(time=duration(at - window.end))
        return Line(joined(text, late), "late")
    early = tr("came {time} sooner").format(time=duration(window.start - at))
    return Line(joined(text, early)) if done else Line(text, "text")


def windows_of(record: RequestRecord) -> tuple[Window | None, Window | None]:
    promise = record.promise
    return (promise.pickup, promise.dropoff) if promise else (None, None)
