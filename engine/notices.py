"""Fleetdesk's version, and the licences of the libraries that it runs on."""

from importlib import metadata
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import resources

_LICENCE_FILES = ("licen", "copying", "notice")
#: A longer `License` field is the whole text of a licence, not its name.
_LONGEST_NAME = 80


class Notice(NamedTuple):
    title: str
    licence: str
    text: str


def version() -> str:
    return metadata.version("fleetdesk")


def notices() -> list[Notice]:
    """Those in `resources/notices`, and then each library's. The packaged app adds to the first."""
    written = sorted((resources.FOLDER / "notices").glob("*.txt"))
    return [
        *(Notice(file.stem, "", file.read_text("utf-8", "replace")) for file in written),
        *map(_notice_of, libraries()),
    ]


def libraries() -> list[metadata.Distribution]:
    """All that Fleetdesk requires on this platform, directly or not."""
    found: dict[str, metadata.Distribution] = {}
    waiting = [metadata.distribution("fleetdesk")]
    while waiting:
        for need in map(Requirement, waiting.pop().requires or ()):
            name = canonicalize_name(need.name)
            applies = need.marker is None or need.marker.evaluate({"extra": ""})
            if applies and name not in found:
                found[name] = metadata.distribution(name)
                waiting.append(found[name])
    return [found[name] for name in sorted(found)]


def _notice_of(library: metadata.Distribution) -> Notice:
    texts = [
        file.read_binary().decode("utf-8", "replace")
        for file in library.files or ()
        if file.parts[0].endswith(".dist-info") and file.name.lower().startswith(_LICENCE_FILES)
    ]
    addresses = library.metadata.get_all("Project-URL") or library.metadata.get_all("Home-page")
    text = "\n\n".join(["\n".join(addresses or ()), *texts]).strip()
    return Notice(f"{library.name} {library.version}", _licence_of(library), text)


def _licence_of(library: metadata.Distribution) -> str:
    fields = library.metadata
    named = [*fields.get_all("License-Expression", []), *fields.get_all("License", [])]
    classes = [line for line in fields.get_all("Classifier", []) if line.startswith("License ::")]
    named += [line.rpartition(":: ")[2] for line in classes]
    return next((name for name in named if len(name) <= _LONGEST_NAME), "")
