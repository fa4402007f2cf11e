"""News from the kitchen."""

from engine.shift.commands import SetReady
from engine.shift.views.language import tr
from gui.desk_model import DeskModel
from gui.overruling.slip import Slip
from gui.widgets.buttons import Button


class ReadySlip(Slip):
    def __init__(self, model: DeskModel, request: str) -> None:
        title = tr("When is {request} ready?").format(request=request)
        about = tr("Its pickup is planned for then. Its due time stays.")
        super().__init__(model, title, about, tr("Ready then"))
        self._request = request
        ahead = model.state.requests[request].request.ready - model.now
        self.wait = self.add_minutes(tr("Ready in"), max(0, round(ahead)) + 5, least=0)
        self.ready_now = Button(tr("Ready now"), lambda: self.send(SetReady(request)))
        self.buttons.insertWidget(1, self.ready_now)

    def submit(self) -> None:
        self.send(SetReady(self._request, self.model.now + self.wait.value()))
