"""A request that does not go as planned."""

from engine.shift.commands import Cancel, FailDelivery, NoShow
from engine.shift.views.language import tr
from gui.desk_model import DeskModel
from gui.overruling.slip import Slip
from gui.widgets.buttons import Button


class CancelSlip(Slip):
    def __init__(self, model: DeskModel, request: str) -> None:
        title = tr("Cancel {request}").format(request=request)
        about = tr("It leaves the plan, and its vehicle goes on with the rest.")
        super().__init__(model, title, about, tr("Cancel the request"), "late")
        self._request = request
        self.reason = self.add_text(tr("Reason"), tr("Optional"))

    def submit(self) -> None:
        self.send(Cancel(self._request, self.reason.text().strip()))


class NoShowSlip(Slip):
    def __init__(self, model: DeskModel, request: str) -> None:
        title = tr("No-show at {request}").format(request=request)
        about = tr("Nobody or nothing was there. The vehicle goes on to its next stop.")
        super().__init__(model, title, about, tr("Record the no-show"), "late")
        self._request = request
        self.reason = self.add_text(tr("Remark"), tr("Optional"))

    def submit(self) -> None:
        self.send(NoShow(self._request, self.reason.text().strip()))


class FailedDeliverySlip(Slip):
    def __init__(self, model: DeskModel, request: str) -> None:
        title = tr("{request} could not be delivered").format(request=request)
        about = tr("It stays on board, for another try or to go back where it came from.")
        super().__init__(model, title, about, tr("Try again"), "at_risk")
        self._request = request
        self.wait = self.add_minutes(tr("Try again in"), 30, least=0)
        self.reason = self.add_text(tr("Reason"), tr("Optional"))
        self.take_back = Button(tr("Return it"), lambda: self._report(None))
        self.buttons.insertWidget(1, self.take_back)

    def submit(self) -> None:
        self._report(self.model.now + self.wait.value())

    def _report(self, retry_at: float | None) -> None:
        self.send(FailDelivery(self._request, retry_at, self.reason.text().strip()))
