CREATE VIEW journal AS
SELECT
    seq,
    json_extract(payload, '$.at') AS at,
    json_extract(payload, '$.type') AS type,
    coalesce(json_extract(payload, '$.request.id'), json_extract(payload, '$.request')) AS request,
    coalesce(json_extract(payload, '$.vehicle.id'), json_extract(payload, '$.vehicle')) AS vehicle,
    payload
FROM events
WHERE typeof(payload) = 'text';

CREATE VIEW stops AS
SELECT vehicle, json_extract(payload, '$.kind') AS kind, request, arrive, time AS "begin", finish, seq
FROM (
    SELECT
        *,
        CASE lag(type) OVER own WHEN 'VehicleArrived' THEN lag(time) OVER own ELSE time END AS arrive,
        CASE lead(type) OVER own WHEN 'StopFinished' THEN lead(time) OVER own END AS finish
    FROM (SELECT *, coalesce(json_extract(payload, '$.when'), at) AS time FROM journal)
    WHERE type IN ('VehicleDeparted', 'VehicleArrived', 'StopBegan', 'StopFinished')
    WINDOW own AS (PARTITION BY vehicle ORDER BY seq)
)
WHERE type = 'StopBegan' AND seq NOT IN (
    SELECT (
        SELECT max(seq) FROM journal
        WHERE seq < reopened.seq AND type = 'StopBegan' AND vehicle = reopened.vehicle
    )
    FROM journal AS reopened
    WHERE type = 'StopReopened'
);

CREATE VIEW legs AS
SELECT DISTINCT legs.value AS id, request, legs.key + 1 AS number
FROM journal, json_each(payload, '$.handover.legs') AS legs
WHERE journal.type = 'TransferPlanned';

CREATE VIEW requests AS
WITH calls AS (
    SELECT coalesce(legs.request, stops.request) AS request, vehicle, kind, "begin", finish, seq
    FROM stops LEFT JOIN legs ON legs.id = stops.request
    WHERE number IS NOT 1 OR kind = 'pickup'
), terms AS (
    SELECT request AS id, max(seq), json_extract(payload, '$.request') AS request
    FROM journal
    WHERE type IN ('RequestReceived', 'RequestChanged', 'RequestRestored')
        AND request NOT IN (SELECT id FROM legs)
    GROUP BY 1
), decisions AS (
    SELECT request AS id, max(seq), type, vehicle, payload
    FROM journal
    WHERE type IN (
        'RequestAccepted', 'RequestRejected', 'RequestCancelled', 'PickupFailed', 'RequestRestored',
        'RequestSubcontracted', 'RequestTakenBack'
    )
    GROUP BY 1
), service AS (
    SELECT
        request AS id,
        min(CASE kind WHEN 'pickup' THEN "begin" END) AS picked_up,
        max(CASE kind WHEN 'dropoff' THEN "begin" END) AS dropped_off,
        max(CASE kind WHEN 'pickup' THEN finish END) AS loaded,
        max(CASE kind WHEN 'dropoff' THEN finish END) AS unloaded
    FROM calls
    GROUP BY 1
), carriers AS (
    SELECT request AS id, max(seq), vehicle FROM calls GROUP BY 1
), returns AS (
    SELECT
        coalesce(legs.request, journal.request) AS id,
        max(seq) AS returned,
        json_extract(payload, '$.reason') AS why
    FROM journal LEFT JOIN legs ON legs.id = journal.request
    WHERE json_extract(payload, '$.returning')
    GROUP BY 1
)
SELECT
    id,
    CASE
        WHEN type = 'RequestRejected' THEN 'rejected'
        WHEN type = 'RequestCancelled' THEN 'cancelled'
        WHEN type = 'RequestSubcontracted' THEN 'subcontracted'
        WHEN type = 'PickupFailed' THEN 'no-show'
        WHEN json_extract(payload, '$.status') IN ('rejected', 'cancelled', 'subcontracted')
            THEN json_extract(payload, '$.status')
        WHEN unloaded NOT NULL AND returned NOT NULL THEN 'failed'
        WHEN unloaded NOT NULL OR loaded NOT NULL AND json_type(request, '$.dropoff') IS NULL
            THEN 'served'
        ELSE 'open'
    END AS status,
    coalesce(why, json_extract(payload, '$.reason')) AS reason,
    json_extract(payload, '$.by') AS decided_by,
    carriers.vehicle,
    coalesce(json_extract(request, '$.received'), 0.0) AS received,
    json_extract(request, '$.due') AS due,
    picked_up,
    dropped_off,
    json_extract(request, '$.revenue') AS revenue,
    json_extract(request, '$.account') AS account,
    request
FROM terms
    LEFT JOIN decisions USING (id)
    LEFT JOIN service USING (id)
    LEFT JOIN carriers USING (id)
    LEFT JOIN returns USING (id);

CREATE VIEW vehicles AS
WITH terms AS (
    SELECT json_extract(value, '$.id') AS id, seq, value AS vehicle
    FROM events, json_each(payload, '$.scenario.vehicles')
    WHERE seq = 1
    UNION ALL
    SELECT vehicle, seq, json_extract(payload, '$.vehicle')
    FROM journal
    WHERE type IN ('VehicleAdded', 'VehicleChanged')
), fleet AS (
    SELECT id, max(seq), vehicle FROM terms GROUP BY 1
), legs AS (
    SELECT vehicle AS id, total(km) AS km
    FROM (
        SELECT
            vehicle,
            type,
            lag(json_extract(payload, '$.km')) OVER (PARTITION BY vehicle ORDER BY seq) AS km
        FROM journal
        WHERE type IN ('VehicleDeparted', 'VehicleDiverted', 'VehicleArrived', 'StopBegan')
    )
    WHERE type IN ('VehicleArrived', 'StopBegan')
    GROUP BY 1
), work AS (
    SELECT vehicle AS id, count(DISTINCT request) AS requests FROM stops GROUP BY 1
)
SELECT
    id,
    json_extract(vehicle, '$.driver') AS driver,
    json_extract(vehicle, '$.capacity') AS capacity,
    coalesce(requests, 0) AS requests,
    coalesce(km, 0.0) AS km,
    vehicle
FROM fleet LEFT JOIN legs USING (id) LEFT JOIN work USING (id);
