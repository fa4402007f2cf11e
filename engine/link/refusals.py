"""How the link says no: one shape of JSON, with the field at fault where there is one."""

from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse

from engine.model import FleetdeskError, InputError, RoutingError


class Refusal(Exception):
    def __init__(self, status: int, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.status, self.message, self.field = status, message, field

    def response(self) -> JSONResponse:
        return JSONResponse({"error": self.message, "field": self.field}, self.status)


def answer_refusals(app: FastAPI) -> None:
    @app.exception_handler(Refusal)
    async def _ours(_: Request, refusal: Refusal) -> JSONResponse:
        return refusal.response()

    @app.exception_handler(FleetdeskError)
    async def _the_engines(_: Request, error: FleetdeskError) -> JSONResponse:
        status = 409 if isinstance(error, InputError | RoutingError) else 503
        return Refusal(status, str(error)).response()
