"""Translation. Wrap each text for users in `tr`; `xgettext --keyword=tr` collects them."""

from gettext import dgettext

DOMAIN = "fleetdesk"


def tr(text: str) -> str:
    return dgettext(DOMAIN, text)
