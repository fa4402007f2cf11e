"""One module a question."""

from gui.planning.forms.fleet_size import FleetSizeForm
from gui.planning.forms.form import QuestionForm
from gui.planning.forms.policy import PolicyForm
from gui.planning.forms.roster import RosterForm
from gui.planning.forms.sites import SitesForm
from gui.planning.forms.stress import StressForm
from gui.planning.forms.sweep import SweepForm

#: In the order that the window lists them.
FORMS: tuple[type[QuestionForm], ...] = (
    PolicyForm,
    FleetSizeForm,
    SweepForm,
    RosterForm,
    SitesForm,
    StressForm,
)
