"""The pictures of docs/setting-up.md."""

import resources
from gui.setup import ways
from gui.setup.editor import ScenarioEditor
from tests.gui.waiting import wait_until


def take_guide_and_editor(window, take):
    ways.show_guide(window)
    guide = window.page
    guide.map.options.cards["demo"].click()
    wait_until(guide.next.isEnabled)
    guide.next.click()
    guide.vehicles.more.click()
    base = guide.map.travel.addresses.suggest("Annankatu 16")[0]
    guide.vehicles.base.take(base)
    guide.vehicles.map.view.show_place(base)
    take("guide", guide.question.parentWidget(), settle=2)

    window.show_welcome()
    ways.edit_scenario(window, resources.DEMO)
    editor = window.findChild(ScenarioEditor)
    wait_until(lambda: editor.sections)
    editor.resize(1000, 640)
    take("editor", editor)
    editor.close()
