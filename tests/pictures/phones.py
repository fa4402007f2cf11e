"""The driver's and the customer's page, side by side."""

import tempfile
import time
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QLabel

from engine.model import Vehicle
from engine.shift import commands
from gui.widgets.layouts import row, surface
from tests.link.phone import Phone, chromium
from tests.link.served import Served
from tests.polling import wait_until
from tests.shift.earth import errand, spot, town
from tests.shift.histories import steady_history, with_history

BAKERY = errand(
    "R-214",
    3,
    9,
    ("Fredrikinkatu 41 B", "Snellmaninkatu 16"),
    name="Corner bakery",
    phone="+358 40 000 0000",
    notes="Use the yard door. Keep the boxes upright.",
    dropoff_name="Front desk",
    due=25.0,
    load=2.0,
)
CANCELLED = errand("R-215", 5, 12, ("Bulevardi 7", "Pohjoisranta 20"))
ADDED = errand("R-230", 10, 11, ("Aleksanterinkatu 52", "Kauppatori"))


def screen_of(phone):
    time.sleep(0.9)
    picture, screen = QPixmap(), QLabel()
    picture.loadFromData(phone.page.screenshot(scale="css"))
    screen.setPixmap(picture)
    return screen


def screens(served, browser):
    driver = Phone(browser, f"{served.url}/d/{served.driver_token('Van 3')}")
    driver.shows("#place", "Fredrikinkatu")
    yield screen_of(driver)

    driver.tap("Arrived", "Done", "Yes, done")
    driver.shows("#signal", "Up to date")
    served.do(commands.Cancel(CANCELLED.id))
    served.do(commands.Submit((ADDED,)))
    driver.look_again()
    driver.shows("#changes", ADDED.id)
    driver.page.emulate_media(color_scheme="dark")
    yield screen_of(driver)

    yield screen_of(Phone(browser, f"{served.url}/c/{served.customer_token(BAKERY.id)}"))


def take_phones(window, take):
    scenario = with_history(town(BAKERY, CANCELLED), steady_history(high=10.0), promises=True)
    scenario = replace(scenario, name="Helsinki couriers", vehicles=(Vehicle("Van 3", spot(0)),))
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        served = Served(scenario, Path(folder) / "phones.shift")
        try:
            wait_until(lambda: served.state.vehicles["Van 3"].plan)
            take("phones", surface("panel", row(*screens(served, browser), gap=16, margins=16)))
        finally:
            served.close()
