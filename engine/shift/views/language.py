"""Translation. Wrap each text for users in `tr`; `xgettext --keyword=tr` collects them."""

import gettext

import resources

_catalogue = gettext.translation("fleetdesk", resources.FOLDER / "languages", fallback=True)


def tr(text: str) -> str:
    return _catalogue.gettext(text)
