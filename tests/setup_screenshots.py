"""The pictures of docs/setting-up.md, for `tests.screenshots`."""

import resources
from gui.setup import ways
from gui.setup.editor import ScenarioEditor


def take_setup_pictures(window, folder, wait, wait_until):
    ways.show_guide(window)
    guide = window.page
    guide.map.options.cards["demo"].click()
    wait_until(guide.next.isEnabled)
    guide.next.click()
    guide.vehicles.more.click()
    base = guide.map.travel.addresses.suggest("Annankatu 16")[0]
    guide.vehicles.base.take(base)
    guide.vehicles.map.view.show_place(base)
    wait(2)
    guide.question.parentWidget().grab().save(str(folder / "guide.png"))

    window.show_welcome()
    ways.edit_scenario(window, resources.DEMO)
    editor = window.findChild(ScenarioEditor)
    wait_until(lambda: editor.sections)
    editor.resize(1000, 640)
    wait(0.5)
    editor.grab().save(str(folder / "editor.png"))
    editor.close()
