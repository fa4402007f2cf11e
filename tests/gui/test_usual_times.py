"""Time that a plan must not lose: the usual minutes at a stop, and a delay."""

from engine.formats.scenario import read_scenario, write_scenario
from engine.formats.sheets import Context, Sheet, Subject
from engine.shift.commands import Delay
from engine.shift.views.timeline import Activity
from gui.booking.reading import usual_service
from tests.gui.hands import targets_of
from tests.shift.bench import Desk, line, trip, van


def test_new_work_gets_the_usual_minutes_at_a_stop_and_listed_work_keeps_its_own(tmp_path):
    write_scenario(line([van("V", 0)], [trip("a", 1, 2)], service_minutes=3), tmp_path)
    scenario = read_scenario(tmp_path)
    assert scenario.requests[0].first.service == 0
    assert usual_service(Desk(scenario).state) == (3, 3)
    path = tmp_path / "new.csv"
    path.write_text("id,pickup_x,pickup_y,dropoff_x,dropoff_y,pickup_service\nb,0,0,1,1,0\n")
    (new,) = Sheet.open(path, Subject.REQUESTS).read(Context.of_new_work(scenario)).requests
    assert (new.first.service, new.last.service) == (0, 3)


def test_a_delay_is_drawn_on_the_lane(dispatcher):
    def drawn():
        spans = (target.span for target in targets_of(dispatcher.desk) if target.span)
        return [round(s.end - s.start, 6) for s in spans if s.activity is Activity.DELAYED]

    dispatcher.model.send(Delay("Near", 10))
    dispatcher.until(lambda: drawn() == [10])
