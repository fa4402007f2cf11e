"""Taking back a stop that was marked done by mistake."""

from engine.shift.commands import Reopen
from engine.shift.views.language import tr
from engine.shift.views.possible import stop_to_reopen
from gui.actions.action import Action, with_shift
from gui.desk_model import DeskModel


def _command(model: DeskModel) -> Reopen | None:
    """For the selected vehicle, or for the selected request even if that has been served."""
    record = model.state.vehicles.get(model.highlighted_vehicle or "")
    halt = stop_to_reopen(model.state, record) if record and model.can_decide else None
    if record is None or halt is None or model.selected_request not in (None, halt.request):
        return None
    return Reopen(record.vehicle.id, halt.request or "", halt.kind)


def _reopen(model: DeskModel) -> None:
    if (command := _command(model)) is not None:
        words = tr("The stop for {request} is open again").format(request=command.request)
        model.send(command, lambda: model.noticed.emit(words, False))


REOPEN = Action(
    "reopen", tr("Not done after all"), with_shift(_reopen), ("Ctrl+Shift+D",), with_shift(_command)
)
