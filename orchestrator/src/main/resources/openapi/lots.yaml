tags:
  - name: lots
    description: Screening of incoming cells.
paths:
  /lots:
    get:
      operationId: listLots
      summary: The lots, newest first
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page.
          content:
            application/json:
              schema:
                type: object
                required: [lots, next]
                properties:
                  lots: {type: array, items: {$ref: "#/components/schemas/LotSummary"}}
                  next: {$ref: "#/components/schemas/Next"}
    post:
      operationId: createLot
      summary: Make a lot from a specification and a list of serial numbers
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [name, specification]
              properties:
                name: {type: string}
                specification: {$ref: "#/components/schemas/TextFile"}
                serials: {type: array, items: {type: string}, description: Or else `serials_file`.}
                serials_file:
                  type: object
                  additionalProperties: false
                  required: [file_name, base64]
                  properties:
                    file_name: {type: string}
                    base64: {type: string, description: "The bytes of a CSV or xlsx file, up to 2 MiB."}
                    column: {type: string, description: "Its heading, or its number from 1."}
                    sheet: {type: string}
                prefix: {type: string, description: Goes before each serial number to make the cell's id.}
                known_cells: {type: boolean, description: Cells that the farm already has are these same cells.}
      responses:
        "201":
          description: The lot, with `warnings` on how the list was read.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Lot"}
  /lot-specifications/example:
    get:
      operationId: getExampleLotSpecification
      summary: A specification to start from
      responses:
        "200":
          description: The file.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/TextFile"}
  /lots/{lot}:
    get:
      operationId: getLot
      summary: A lot with its statistics
      parameters:
        - $ref: "#/components/parameters/LotName"
      responses:
        "200": {$ref: "#/components/responses/LotAnswer"}
  /lots/{lot}/cells:
    get:
      operationId: listLotCells
      summary: A lot's cells, in the order of its list
      parameters:
        - $ref: "#/components/parameters/LotName"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
        - {name: grade, in: query, schema: {$ref: "#/components/schemas/LotGrade"}}
      responses:
        "200":
          description: A page.
          content:
            application/json:
              schema:
                type: object
                required: [cells, next]
                properties:
                  cells: {type: array, items: {$ref: "#/components/schemas/LotCell"}}
                  next: {$ref: "#/components/schemas/Next"}
  /lots/{lot}/cells/{serial}:
    get:
      operationId: getLotCell
      summary: One cell, with all its tests
      parameters:
        - $ref: "#/components/parameters/LotName"
        - $ref: "#/components/parameters/LotSerial"
      responses:
        "200": {$ref: "#/components/responses/LotCellAnswer"}
  /lots/{lot}/cells/{serial}/retest:
    post:
      operationId: retestLotCell
      summary: Set a cell's measurements aside and ask for it again. A finished lot opens again
      parameters:
        - $ref: "#/components/parameters/LotName"
        - $ref: "#/components/parameters/LotSerial"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [reason]
              properties:
                reason: {type: string, description: The report shows it.}
      responses:
        "200": {$ref: "#/components/responses/LotCellAnswer"}
  /lots/{lot}/station:
    get:
      operationId: getLotStation
      summary: What the operator is to do at each channel
      parameters:
        - $ref: "#/components/parameters/LotName"
      responses:
        "200":
          description: The station.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/LotStation"}
  /lots/{lot}/scan:
    post:
      operationId: scanLot
      summary: Act on one scanned code
      description: |
        Send each code as it is scanned, with the `holding` of the answer before. A cell and then a channel start its tests;
        so does one call with the channel as `code` and the serial number as `holding`.
        A scan that cannot be followed is answered with 200 and the outcome `refused`.
      parameters:
        - $ref: "#/components/parameters/LotName"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [code]
              properties:
                code: {type: string, description: A serial number or a channel's name.}
                holding: {type: [string, "null"], description: The serial number of the cell in the operator's hand.}
      responses:
        "200":
          description: What came of it.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/LotScan"}
  /lots/{lot}/channels/{channel}/mended:
    post:
      operationId: mendLotChannel
      summary: Say that a flagged channel has been seen to
      parameters:
        - $ref: "#/components/parameters/LotName"
        - $ref: "#/components/parameters/ChannelName"
      responses:
        "200": {$ref: "#/components/responses/LotAnswer"}
  /lots/{lot}/close:
    post:
      operationId: closeLot
      summary: Finish a lot now. Cells that lack a measurement stay incomplete
      parameters:
        - $ref: "#/components/parameters/LotName"
      responses:
        "200": {$ref: "#/components/responses/LotAnswer"}
  /lots/{lot}/packs:
    get:
      operationId: matchLotPacks
      summary: Match accepted cells into packs
      parameters:
        - $ref: "#/components/parameters/LotName"
        - $ref: "#/components/parameters/LotLayout"
        - $ref: "#/components/parameters/LotPackCount"
        - $ref: "#/components/parameters/LotUseMarginal"
      responses:
        "200":
          description: The packs.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/LotMatching"}
  /lots/{lot}/report.html:
    get:
      operationId: getLotReportPage
      summary: The report as one self-contained page
      parameters:
        - $ref: "#/components/parameters/LotName"
        - $ref: "#/components/parameters/LotLayout"
        - $ref: "#/components/parameters/LotPackCount"
        - $ref: "#/components/parameters/LotUseMarginal"
      responses:
        "200":
          description: The page.
          content:
            text/html:
              schema: {type: string}
  /lots/{lot}/report.xlsx:
    get:
      operationId: getLotReportWorkbook
      summary: The report as a workbook
      parameters:
        - $ref: "#/components/parameters/LotName"
        - $ref: "#/components/parameters/LotLayout"
        - $ref: "#/components/parameters/LotPackCount"
        - $ref: "#/components/parameters/LotUseMarginal"
      responses:
        "200":
          description: The workbook.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema: {type: string, format: binary}
components:
  parameters:
    LotName: {name: lot, in: path, required: true, description: Its name., schema: {type: string}}
    LotSerial: {name: serial, in: path, required: true, schema: {type: string}}
    LotLayout:
      {name: layout, in: query, description: "Like 4s2p. By default the specification's `pack`.", schema: {type: string}}
    LotPackCount:
      {name: packs, in: query, description: By default as many as there are cells for., schema: {type: integer, minimum: 1}}
    LotUseMarginal:
      {name: marginal, in: query, description: Use marginal cells too., schema: {type: boolean, default: false}}
  responses:
    LotAnswer:
      description: The lot.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Lot"}
    LotCellAnswer:
      description: The cell.
      content:
        application/json:
          schema:
            allOf:
              - $ref: "#/components/schemas/LotCell"
              - type: object
                required: [tests]
                properties:
                  tests: {type: array, items: {$ref: "#/components/schemas/LotTest"}}
  schemas:
    LotGrade:
      description: While the lot is open, limits that are relative to it move, and a grade may change.
      type: string
      enum: [pass, marginal, reject, incomplete]
    LotMeasure:
      type: string
      enum: [voltage_v, ac_resistance_ohm, dc_resistance_ohm, spectrum_shape, self_discharge_v_per_day, capacity_ah]
    LotSummary:
      type: object
      required: [id, name, cell_type, specification, state, created_at, finished_at, cells, grades, progress]
      properties:
        id: {type: integer}
        name: {type: string}
        cell_type: {type: string}
        specification: {type: string, description: Its name.}
        state: {type: string, enum: [open, finished]}
        created_at: {$ref: "#/components/schemas/Time"}
        finished_at: {$ref: "#/components/schemas/TimeOrNull"}
        cells: {type: integer}
        grades:
          type: object
          required: [pass, marginal, reject, incomplete]
          additionalProperties: {type: integer}
        progress: {$ref: "#/components/schemas/LotProgress"}
    LotProgress:
      description: How many cells are in each `state`.
      type: object
      required: [to_load, testing, waiting, done]
      additionalProperties: {type: integer}
    Lot:
      allOf:
        - $ref: "#/components/schemas/LotSummary"
        - type: object
          required: [instruction, specification_text, pack, statistics, earlier, flags, warnings]
          properties:
            instruction: {type: string, description: "What to do next, in words."}
            specification_text: {type: string}
            pack: {type: [string, "null"], description: "The specification's layout, like 4s2p."}
            statistics: {type: array, items: {$ref: "#/components/schemas/LotStatistic"}}
            earlier: {type: array, items: {$ref: "#/components/schemas/LotComparison"}}
            flags: {type: array, items: {$ref: "#/components/schemas/LotChannelFlag"}}
            warnings: {type: array, items: {type: string}}
    LotStatistic:
      description: Of every cell that has the measurement, in the measure's own unit. Absent until one has.
      type: object
      required: [measure, method, count, mean, median, min, max]
      properties:
        measure: {$ref: "#/components/schemas/LotMeasure"}
        method: {type: string}
        count: {type: integer}
        mean: {type: number}
        standard_deviation: {type: [number, "null"]}
        median: {type: number}
        robust_sigma: {type: [number, "null"], description: The `sigma` of limits that are relative to the lot.}
        min: {type: number}
        max: {type: number}
        lower_limit: {type: [number, "null"], description: The tightest as the lot now stands.}
        upper_limit: {type: [number, "null"]}
        lower_marginal: {type: [number, "null"]}
        upper_marginal: {type: [number, "null"]}
        cpk: {type: [number, "null"], description: Against the absolute limits.}
        cpk_sigma: {type: [number, "null"]}
        robust_cpk: {type: [number, "null"], description: "From the median and the robust sigma, so of the lot without its outliers."}
    LotComparison:
      description: One measure of an earlier lot of the type that was measured in the same way.
      type: object
      required: [lot, measure, count, median, shift, shifted]
      properties:
        lot: {type: string}
        measure: {$ref: "#/components/schemas/LotMeasure"}
        count: {type: integer}
        median: {type: number}
        robust_sigma: {type: [number, "null"]}
        cpk: {type: [number, "null"]}
        shift: {type: number, description: This lot's median less that lot's.}
        shift_sigma: {type: number}
        shifted: {type: boolean, description: Whether the shift is beyond three times `shift_sigma`.}
    LotChannelFlag:
      type: object
      required: [channel, cells, excess_ohm, flagged_at, mended_at]
      properties:
        channel: {type: string}
        cells: {type: integer}
        excess_ohm: {type: number}
        flagged_at: {$ref: "#/components/schemas/Time"}
        mended_at: {$ref: "#/components/schemas/TimeOrNull"}
    LotCell:
      type: object
      required: [id, serial, cell, grade, reasons, state, instruction, due_at, channel, measurements]
      properties:
        id: {type: integer, description: "Its place in the list, from 1."}
        serial: {type: string}
        cell: {type: string, description: Its id in the farm.}
        grade: {$ref: "#/components/schemas/LotGrade"}
        reasons: {type: array, items: {type: string}}
        state: {type: string, enum: [to_load, testing, waiting, done]}
        instruction: {type: string}
        due_at: {$ref: "#/components/schemas/TimeOrNull"}
        channel: {type: [string, "null"], description: The channel that holds it.}
        measurements:
          description: By measure. One that was not made is absent.
          type: object
          additionalProperties:
            type: object
            required: [value, sigma, runs]
            properties:
              value: {type: number}
              sigma: {type: number}
              runs: {type: array, items: {type: integer}}
    LotTest:
      type: object
      required: [run, seating, stage, channel, result, set_aside_for]
      properties:
        run: {type: integer}
        seating: {type: integer}
        stage: {type: string, enum: [voltage, probe, screen, capacity]}
        channel: {type: string}
        set_aside_for: {type: [string, "null"]}
        result:
          type: [object, "null"]
          required: [outcome, reason, values, points]
          properties:
            outcome: {type: string, enum: [measured, refused, tripped, failed]}
            reason: {type: string}
            started_at: {$ref: "#/components/schemas/TimeOrNull"}
            duration_s: {type: number}
            net_ah: {type: number}
            end_voltage_v: {type: [number, "null"]}
            values: {type: object, description: "By measure: `value` and `sigma`."}
            points: {type: array, items: {type: object}, description: "`frequency_hz`, `real_ohm`, `imag_ohm` and `sigma_ohm`."}
    LotStation:
      type: object
      required: [lot, state, instruction, progress, to_load, next_due_at, channels]
      properties:
        lot: {type: string}
        state: {type: string, enum: [open, finished]}
        instruction: {type: string, description: The most pressing thing to do.}
        progress: {$ref: "#/components/schemas/LotProgress"}
        to_load: {type: array, items: {type: string}, description: The first 50 cells that are wanted and are off the rack.}
        next_due_at: {$ref: "#/components/schemas/TimeOrNull"}
        channels:
          type: array
          items:
            type: object
            required: [channel, state, serial, grade, instruction]
            properties:
              channel: {type: string}
              state: {type: string, enum: [free, testing, reseat, unload, flagged, unavailable]}
              serial: {type: [string, "null"]}
              grade: {type: [string, "null"], enum: [pass, marginal, reject, incomplete, null]}
              instruction: {type: string}
    LotScan:
      type: object
      required: [outcome, instruction, holding, serial, grade, channel]
      properties:
        outcome:
          description: "`holding`: now scan a channel. `started`: its tests have begun. `told`: only words, such as a cell's grade."
          type: string
          enum: [holding, started, told, refused]
        instruction: {type: string}
        holding: {type: [string, "null"], description: Send it with the next scan.}
        serial: {type: [string, "null"]}
        grade: {type: [string, "null"], enum: [pass, marginal, reject, incomplete, null]}
        channel: {type: [string, "null"]}
    LotMatching:
      type: object
      required: [layout, packs, spare]
      properties:
        layout: {type: string}
        spare: {type: array, items: {type: string}}
        packs:
          type: array
          items:
            type: object
            required: [pack, groups, capacity_ah, capacity_spread_pct, resistance_spread_pct]
            properties:
              pack: {type: integer}
              capacity_ah: {type: [number, "null"], description: Of its smallest group.}
              capacity_spread_pct: {type: [number, "null"], description: "Largest group less smallest, against their mean."}
              resistance_spread_pct: {type: [number, "null"]}
              groups:
                description: In series. Each is cells in parallel.
                type: array
                items:
                  type: object
                  required: [serials, capacity_ah, resistance_ohm]
                  properties:
                    serials: {type: array, items: {type: string}}
                    capacity_ah: {type: [number, "null"]}
                    resistance_ohm: {type: [number, "null"]}
