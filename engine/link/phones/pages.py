"""The files of the pages. They hold no data, so nothing that a user typed is ever markup."""

from collections.abc import Callable
from functools import cache
from pathlib import PurePath

from fastapi import APIRouter, Request, Response

from engine.link.refusals import Refusal
from resources import FOLDER

router = APIRouter(include_in_schema=False)

_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


@cache
def _files() -> dict[str, bytes]:
    found = (FOLDER / "phones").iterdir()
    return {file.name: file.read_bytes() for file in found if file.suffix in _TYPES}


def _file(name: str, status: int = 200) -> Response:
    if name not in _files():
        raise Refusal(404, "There is no such file.")
    return Response(_files()[name], status, media_type=_TYPES[PurePath(name).suffix])


def page(name: str, request: Request, check: Callable[[Request, str], str]) -> Response:
    """With a bad token too, as the page can say so better than JSON would."""
    try:
        check(request, request.path_params["token"])
    except Refusal as refusal:
        return _file(name, refusal.status)
    return _file(name)


@router.get("/static/{name}")
async def asset(name: str) -> Response:
    response = _file(name)
    response.headers["Service-Worker-Allowed"] = "/"
    return response
