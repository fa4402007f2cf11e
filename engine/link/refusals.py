"""How the link says no: one shape of JSON, with the field at fault where there is one."""

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from engine.model import FleetdeskError, InputError, RoutingError

_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    429: {"Retry-After": "1"},
    503: {"Retry-After": "1"},
}


class Refusal(Exception):
    def __init__(self, status: int, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.status, self.message, self.field = status, message, field

    def response(self) -> JSONResponse:
        message = self.message.encode(errors="replace").decode()
        content = {"error": message, "field": self.field}
        return JSONResponse(content, self.status, _HEADERS.get(self.status))


def bad_field(field: str, cause: str) -> Refusal:
    return Refusal(422, f"{field}: {cause}", field)


def answer_refusals(app: FastAPI) -> None:
    @app.exception_handler(Refusal)
    async def _ours(_: Request, refusal: Refusal) -> JSONResponse:
        return refusal.response()

    @app.exception_handler(FleetdeskError)
    async def _the_engines(_: Request, error: FleetdeskError) -> JSONResponse:
        status = 409 if isinstance(error, InputError | RoutingError) else 503
        return Refusal(status, str(error)).response()

    @app.exception_handler(RequestValidationError)
    async def _a_parameter(_: Request, error: RequestValidationError) -> JSONResponse:
        first = error.errors()[0]
        return bad_field(str(first["loc"][-1]), first["msg"]).response()

    @app.exception_handler(HTTPException)
    async def _the_routers(_: Request, error: HTTPException) -> JSONResponse:
        response = Refusal(error.status_code, error.detail).response()
        response.headers.update(error.headers or {})
        return response
