"""The shift, its vehicles and their plans."""

from typing import Annotated

from fastapi import APIRouter, Path, Response
from msgspec.structs import asdict

from engine.link.access import OrdersGateway
from engine.link.api import shapes, showing
from engine.link.api.description import answers
from engine.link.api.shapes import reply
from engine.link.refusals import Refusal
from engine.shift.records import VehicleRecord
from engine.shift.state import ShiftState

router = APIRouter(prefix="/api", tags=["Fleet"])


@router.get("/shift", responses=answers({200: (shapes.Shift, "The shift")}))
async def read_shift(gateway: OrdersGateway) -> Response:
    snapshot, moments = gateway.snapshot, gateway.reader.moments
    state = snapshot.state
    shift = shapes.Shift(
        name=state.scenario.name,
        start=moments.text(0),
        now=moments.text(snapshot.now),
        practice=state.practice,
        mode=state.mode,
        ended=state.ended,
        trouble=snapshot.failure or snapshot.log_trouble,
        event=showing.cursor(gateway, state.event_count),
    )
    return reply(shift)


@router.get("/vehicles", responses=answers({200: (shapes.Vehicles, "Every vehicle")}))
async def list_vehicles(gateway: OrdersGateway) -> Response:
    snapshot, moments = gateway.snapshot, gateway.reader.moments
    state = snapshot.state
    vehicles = [showing.vehicle(snapshot, record, moments) for record in state.vehicles.values()]
    return reply(shapes.Vehicles(vehicles, showing.cursor(gateway, state.event_count)))


@router.get(
    "/vehicles/{id:path}",
    responses=answers({200: (shapes.PlannedVehicle, "The vehicle with its plan")}, 404),
)
async def read_plan(key: Annotated[str, Path(alias="id")], gateway: OrdersGateway) -> Response:
    snapshot, moments = gateway.snapshot, gateway.reader.moments
    state = snapshot.state
    record = known_vehicle(state, key)
    plan = [showing.stop(state, stop, moments) for stop in record.plan]
    return reply(
        shapes.PlannedVehicle(**asdict(showing.vehicle(snapshot, record, moments)), plan=plan)
    )


def known_vehicle(state: ShiftState, key: str, field: str = "id") -> VehicleRecord:
    if key not in state.vehicles:
        raise Refusal(404, f"There is no vehicle {key}", field)
    return state.vehicles[key]
