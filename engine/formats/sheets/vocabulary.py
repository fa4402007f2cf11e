"""What people call the columns. Words are without case, accents, spaces or punctuation."""

from functools import cache

from engine.formats.sheets.fields import ENDS, FIELDS, Subject

#: Words that add nothing to a heading, as in "Requested Pickup Time".
FILLERS = frozenset(
    {"tpep", "lpep", "trip", "station", "centroid", "requested", "scheduled", "planned", "of"}
    | {"the", "at", "in", "min", "mins", "minutes", "sec", "seconds", "hours", "gps", "deg"}
)

#: Headings that show a sheet to be a record of trips already driven.
TRIP_EXPORT_SIGNS = frozenset(
    {"vendorid", "vendorname", "tripduration", "tripseconds", "bikeid", "rideabletype"}
    | {
        "usertype",
        "fareamount",
        "tripdistance",
        "startedat",
        "dropoffdatetime",
        "tripdropoffdatetime",
    }
    | {"tpeppickupdatetime", "lpeppickupdatetime", "tripstarttimestamp", "stoptime"}
)

_END_WORDS = {
    "pickup": "pickup pu pick from origin orig start source src collection collect sender "
    "shipper abholung abhol von nouto",
    "dropoff": "dropoff do drop to destination dest dst end delivery deliver del recipient "
    "receiver consignee shipto ziel nach lieferung liefer zustellung toimitus",
    "start": "start depot base home garage from origin",
    "end": "end finish return to destination ziel",
}

#: These go before or after a word for an end. Alone, they speak of the sheet's only place.
_PLACE_WORDS = {
    "lat": "lat latitude breite breitengrad",
    "lon": "lon lng long longitude lange langengrad",
    "x": "x",
    "y": "y",
    "address": "address addr street streetaddress address1 addressline1 location position point "
    "coordinates coords latlon latlng latlong adresse strasse osoite",
    "house_number": "housenumber houseno hausnummer",
    "town": "town city stadt",
}
_TASK_WORDS = {
    "earliest": "earliest earliesttime after notbefore open opens windowstart windowfrom "
    "timewindowstart twstart timefrom fromtime fruhestens",
    "latest": "latest latesttime before by notafter until close closes windowend windowto "
    "timewindowend twend timeto totime spatestens",
    "window": "window timewindow slot timeslot zeitfenster",
    "service": "service servicetime serviceduration dwell dwelltime stopduration",
}

_REQUEST_WORDS = {
    "id": "id requestid request orderid order ordernumber orderno ordernr tripid tripnumber "
    "tripno trip rideid jobid job jobnumber jobno booking bookingid bookingnumber bookingref "
    "ref reference shipmentid shipment loadid loadnumber loadno trackingnumber auftrag "
    "auftragsnummer auftragsnr nr no number",
    "received": "receivedtime receivedat ordertime ordered orderedat requesttime requestedat "
    "requestdatetime created createdat booked bookedat calltime placementtime eingang",
    "received_date": "receiveddate orderdate bookingdate",
    "respond_by": "replyby answerby expires",
    "date": "date tripdate servicedate day datum",
    "pickup_date": "pickupdate pudate collectiondate startdate abholdatum",
    "dropoff_date": "dropoffdate dodate deliverydate apptdate appointmentdate duedate enddate "
    "lieferdatum",
    "pickup_earliest": "pickuptime putime pickupdatetime ready readytime readyat starttime "
    "startdatetime starttimestamp startedat collectiontime departure departuretime time "
    "datetime abholzeit uhrzeit",
    "due": "dueby duetime deadline appointment appointmenttime appt appttime dropofftime dotime "
    "dropoffdatetime deliverytime arriveby arrivaltime endtime enddatetime endtimestamp "
    "endedat stoptime termin lieferzeit",
    "load": "pax passengers passengercount numberpassengers nopassengers numpassengers riders "
    "persons people seats quantity qty pieces parcels packages pallets units demand size "
    "weight personen anzahl menge",
    "load_wheelchairs": "wheelchair wheelchairs",
    "late_cost": "latepenalty latenesscost",
    "max_ride": "maxridetime maximumridetime ridelimit",
    "revenue": "fare fareamount fareamt price fee preis",
    "skills": "skill requires requirements requiredskills",
    "exclusive": "ridesalone private",
    "priority": "prio prioritat",
    "vehicle": "vehicleid assignedvehicle fahrzeug",
    "name": "customer customername client clientname passenger passengername rider ridername "
    "patient patientname membername contact contactname pickupname pickupcontact sender "
    "sendername kunde",
    "phone": "phonenumber phoneno telephone tel mobile cell customerphone clientphone "
    "contactphone pickupphone puphone senderphone telefon",
    "notes": "note comments comment remarks instructions specialinstructions bemerkung "
    "bemerkungen notiz",
    "dropoff_name": "recipient recipientname receiver consignee deliveryname deliverycontact "
    "dropoffcontact doname empfanger",
    "dropoff_phone": "recipientphone receiverphone deliveryphone dophone",
    "account": "payer billto accountname accountnumber konto",
}

_VEHICLE_WORDS = {
    "id": "id vehicle vehicleid vehiclename vehiclenumber vehicleno van truck car unit callsign "
    "plate licenseplate registration fahrzeug kennzeichen name",
    "date": "date day datum",
    "shift_start": "starttime shiftfrom availablefrom ontime schichtbeginn",
    "shift_end": "endtime shiftto availableuntil availableto offtime schichtende",
    "shift_window": "shift hours workinghours schicht",
    "max_duration": "maxduty maxshift maxworkingtime",
    "capacity": "seats cap maxload payload pax passengers kapazitat sitze",
    "capacity_wheelchairs": "wheelchair wheelchairs wheelchairspaces",
    "skills": "skill equipment features",
    "fixed_cost": "dailycost dayrate",
    "zones": "zone",
    "break_minutes": "break breakduration breaklength pause",
    "driver": "drivername courier fahrer",
    "phone": "phonenumber telephone tel mobile driverphone telefon",
}


@cache
def synonyms(subject: Subject) -> dict[str, str]:
    """From each known heading to its field. Of two headings for a field, the earlier is better."""
    requests = subject is Subject.REQUESTS
    known = {field.replace("_", ""): field for field in FIELDS[subject] if field != "trip_start"}

    def add(field: str, words: list[str]) -> None:
        for word in words:
            known.setdefault(word, field)

    for field, words in (_REQUEST_WORDS if requests else _VEHICLE_WORDS).items():
        add(field, words.split())
    parts = _PLACE_WORDS | _TASK_WORDS if requests else _PLACE_WORDS
    for end in ENDS[subject]:
        names = _END_WORDS[end].split()
        for part, words in parts.items():
            add(f"{end}_{part}", [name + word for word in words.split() for name in names])
            add(f"{end}_{part}", [word + name for word in words.split() for name in names])
        add(f"{end}_address", names)
        add(f"{end}_address", [f"{name}stationname" for name in names])
    for part, words in parts.items():
        end = "start" if not requests else "dropoff" if part in _PLACE_WORDS else "pickup"
        add(f"{end}_{part}", words.split())
    return known
