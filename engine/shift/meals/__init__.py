"""The methods for meals. Each watches its own setting, and does nothing while that is off."""

from engine.shift.dispatcher import Dispatcher
from engine.shift.meals.holding import Holding
from engine.shift.meals.kitchens import Kitchens
from engine.shift.meals.rounds import Rounds


class Meals:
    def __init__(self, dispatcher: Dispatcher, seed: int) -> None:
        self._methods = (Kitchens(dispatcher, seed), Holding(dispatcher), Rounds(dispatcher))

    def book(self) -> None:
        """The work or the settings have changed."""
        for method in self._methods:
            method.book()
