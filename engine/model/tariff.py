"""What a request earns when it comes without a revenue."""

from msgspec import Struct

from engine.model.settings import NotNegative


class Rates(Struct, frozen=True):
    """Distance and time are those of the direct trip, in usual traffic."""

    base: NotNegative = 0.0
    per_km: NotNegative = 0.0
    per_minute: NotNegative = 0.0
    minimum: NotNegative = 0.0


class Tariff(Rates, frozen=True):
    #: An account that is listed pays its own rates in place of these.
    accounts: dict[str, Rates] = {}

    def price(self, account: str, km: float, minutes: float) -> float:
        rates = self.accounts.get(account, self)
        fare = rates.base + rates.per_km * km + rates.per_minute * minutes
        return round(max(fare, rates.minimum), 2)
