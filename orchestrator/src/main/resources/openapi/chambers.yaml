tags:
  - {name: Chambers, description: "Temperature chambers, and the cells that share them."}
paths:
  /chambers:
    get:
      operationId: listChambers
      summary: Lists the chambers by name
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                type: object
                required: [chambers]
                properties:
                  chambers: {type: array, items: {$ref: "#/components/schemas/Chamber"}}
  /chambers/{chamber}:
    get:
      operationId: getChamber
      summary: Gives one chamber
      parameters: [{$ref: "#/components/parameters/ChamberName"}]
      responses:
        "200": {$ref: "#/components/responses/ChamberAnswer"}
    put:
      operationId: putChamber
      summary: Adds a chamber, or replaces its set-up
      x-role: admin
      parameters: [{$ref: "#/components/parameters/ChamberName"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [kind, min_c, max_c]
              properties:
                kind: {type: string, enum: [watlow_f4, manual]}
                address:
                  type: string
                  description: "For a Watlow: tcp://HOST:PORT, rtu+tcp://HOST:PORT or a serial device, then ?unit=N&baud=N."
                min_c: {type: number}
                max_c: {type: number}
                channels: {type: array, items: {type: string}}
                tolerance_k: {type: number, default: 2}
                soak_s: {type: number, default: 900}
                replace: {type: boolean, description: "Without it, a name that is taken is refused."}
      responses:
        "200": {$ref: "#/components/responses/ChamberAnswer"}
    delete:
      operationId: removeChamber
      summary: Forgets a chamber, and leaves its controller as it is
      x-role: admin
      parameters: [{$ref: "#/components/parameters/ChamberName"}]
      responses:
        "200": {$ref: "#/components/responses/ChamberAnswer"}
  /chambers/{chamber}/set-points:
    post:
      operationId: setChamber
      summary: Asks for a temperature, after the runs submitted so far
      parameters: [{$ref: "#/components/parameters/ChamberName"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [temperature_c]
              properties:
                temperature_c: {type: number}
                now: {type: boolean, description: Waits for no run. Those under way pause until their cells have settled.}
      responses:
        "200": {$ref: "#/components/responses/ChamberAnswer"}
    delete:
      operationId: cancelChamberSetPoints
      summary: Drops the set points that wait
      parameters: [{$ref: "#/components/parameters/ChamberName"}]
      responses:
        "200": {$ref: "#/components/responses/ChamberAnswer"}
  /chambers/{chamber}/confirm:
    post:
      operationId: confirmChamber
      summary: Says what a manual chamber shows
      parameters: [{$ref: "#/components/parameters/ChamberName"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [temperature_c]
              properties:
                temperature_c: {type: number}
      responses:
        "200": {$ref: "#/components/responses/ChamberAnswer"}
  /chambers/{chamber}/clear:
    post:
      operationId: clearChamber
      summary: Releases a fault; paused runs go on once their cells have settled
      parameters: [{$ref: "#/components/parameters/ChamberName"}]
      responses:
        "200": {$ref: "#/components/responses/ChamberAnswer"}
  /chambers/{chamber}/readings:
    get:
      operationId: listChamberReadings
      summary: Lists a chamber's temperatures, newest first
      parameters:
        - $ref: "#/components/parameters/ChamberName"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page of readings.
          content:
            application/json:
              schema:
                type: object
                required: [readings, next]
                properties:
                  readings:
                    type: array
                    items:
                      type: object
                      required: [read_at, temperature_c, set_point_c, read_by]
                      properties:
                        read_at: {$ref: "#/components/schemas/Time"}
                        temperature_c: {type: number}
                        set_point_c: {type: [number, "null"]}
                        read_by: {type: [string, "null"], description: Who read a manual chamber.}
                  next: {$ref: "#/components/schemas/Next"}
components:
  parameters:
    ChamberName: {name: chamber, in: path, required: true, schema: {type: string}}
  responses:
    ChamberAnswer:
      description: The chamber.
      content: {application/json: {schema: {$ref: "#/components/schemas/Chamber"}}}
  schemas:
    Chamber:
      type: object
      required: [name, kind, address, min_c, max_c, tolerance_k, soak_s, channels, state, reason, set_point_c,
                 temperature_c, read_at, next_c, waits_for_runs, cells]
      properties:
        name: {type: string}
        kind: {type: string, enum: [watlow_f4, manual]}
        address: {type: string, description: Empty for a manual chamber.}
        min_c: {type: number}
        max_c: {type: number}
        tolerance_k: {type: number}
        soak_s: {type: number}
        channels: {type: array, items: {type: string}}
        state: {type: string, enum: [unset, changing, confirming, holding, silent, fault]}
        reason: {type: string, description: Why it is silent or has a fault; otherwise empty.}
        set_point_c: {type: [number, "null"]}
        temperature_c: {type: [number, "null"], description: The latest reading.}
        read_at: {$ref: "#/components/schemas/TimeOrNull"}
        next_c: {type: array, items: {type: number}, description: "The set points that wait, in order."}
        waits_for_runs: {type: array, items: {type: integer}, description: Those that must end before the next.}
        cells:
          type: array
          items:
            type: object
            required: [cell, channel, wanted_c, temperature_c, state, reason]
            properties:
              cell: {type: string}
              channel: {type: [string, "null"], description: Null for a stored cell.}
              wanted_c: {type: [number, "null"], description: What a campaign claims for it.}
              temperature_c: {type: [number, "null"], description: Its own hottest sensor.}
              state: {type: string, enum: [ready, waiting, changing, confirming, soaking, fault]}
              reason: {type: string}
