tags:
  - {name: Results, description: "Samples for plots, tables and exports."}
paths:
  /runs/{run}/trace:
    get:
      operationId: getTrace
      summary: Reduces a window of a run for plotting
      description: |
        The window is cut into equal buckets, and empty ones are left out. No spike is lost at any width; in a wide
        window it may show up to two buckets off. A narrow window gives the samples themselves.
      parameters:
        - $ref: "#/components/parameters/RunId"
        - $ref: "#/components/parameters/FromS"
        - $ref: "#/components/parameters/ToS"
        - {name: buckets, in: query, schema: {type: integer, minimum: 1, maximum: 4000, default: 1000}}
      responses:
        "200":
          description: Arrays with an entry for each bucket.
          content: {application/json: {schema: {$ref: "#/components/schemas/Trace"}}}
  /runs/{run}/events:
    get:
      operationId: getRunEvents
      summary: Gives the steps, gaps and changes of state in a window of a run
      parameters:
        - $ref: "#/components/parameters/RunId"
        - $ref: "#/components/parameters/FromS"
        - $ref: "#/components/parameters/ToS"
        - {name: limit, in: query, description: Of each list., schema: {type: integer, minimum: 1, maximum: 2000, default: 500}}
      responses:
        "200":
          description: Each list is in order of time.
          content:
            application/json:
              schema:
                type: object
                required: [steps, steps_in_window, gaps, events, truncated]
                properties:
                  steps:
                    type: array
                    items: {$ref: "#/components/schemas/RunStep"}
                    description: "Those that reach into the window; none if there are more than the limit."
                  steps_in_window: {type: integer}
                  gaps:
                    type: array
                    items: {$ref: "#/components/schemas/RunGap"}
                    description: "Gaps closer than the window over the limit are joined, so none is left out."
                  events:
                    type: array
                    items: {$ref: "#/components/schemas/RunEvent"}
                    description: "The latest, if there are more than the limit."
                  truncated: {type: boolean, description: "Whether steps or events were left out. Narrow the window."}
  /runs/{run}/curves:
    get:
      operationId: getRunCurves
      summary: Gives voltage over charge, and dQ/dV, for some cycles
      parameters:
        - $ref: "#/components/parameters/RunId"
        - name: cycles
          in: query
          description: Up to 20 cycle numbers with commas between. By default, up to 8 spread over the run.
          schema: {type: string}
      responses:
        "200":
          description: A curve for each direction in which each cycle moved charge.
          content:
            application/json:
              schema:
                type: object
                required: [cycles_available, curves]
                properties:
                  cycles_available:
                    type: array
                    items: {type: integer}
                    description: "The first and the last; empty before the first step."
                  curves: {type: array, items: {$ref: "#/components/schemas/RunCurve"}}
  /runs/{run}/export.bdf.csv:
    get:
      operationId: exportSamples
      summary: Gives every sample in the Battery Data Format
      parameters:
        - $ref: "#/components/parameters/RunId"
        - $ref: "#/components/parameters/ThroughSequence"
      responses:
        "200":
          description: A download that fails part-way lacks HTTP's closing chunk.
          headers:
            Cellfarm-Samples: {description: How many rows to expect., schema: {type: integer}}
          content: {text/csv: {schema: {type: string}}}
  /runs/{run}/export.bdf.metadata.json:
    get:
      operationId: exportMetadata
      summary: Gives the metadata of an export
      parameters:
        - $ref: "#/components/parameters/RunId"
        - $ref: "#/components/parameters/ThroughSequence"
      responses:
        "200":
          description: The cell, its type, the channel, the calibration, the regime and the gaps.
          content: {application/json: {schema: {type: object, required: [samples, through_sequence]}}}
  /runs/{run}/tables/{table}:
    get:
      operationId: getRunTable
      summary: Gives a table of a run's results
      parameters:
        - $ref: "#/components/parameters/RunId"
        - name: table
          in: path
          required: true
          description: cycles, steps, indicators, peaks or soc. The name alone gives JSON, NAME.csv a CSV file, and all.xlsx a workbook.
          schema: {type: string}
      responses:
        "200": {$ref: "#/components/responses/Table"}
  /cells/{cell}/tables/{table}:
    get:
      operationId: getCellTable
      summary: Gives a table of a cell's history
      parameters:
        - $ref: "#/components/parameters/CellId"
        - name: table
          in: path
          required: true
          description: cycles, health, life, predictions or warnings. The name alone gives JSON, NAME.csv a CSV file, and all.xlsx a workbook.
          schema: {type: string}
      responses:
        "200": {$ref: "#/components/responses/Table"}
  /cell-types/{type}/tables/{table}:
    get:
      operationId: getCellTypeTable
      summary: Gives a table of all cells of a type
      parameters:
        - $ref: "#/components/parameters/CellTypeName"
        - name: table
          in: path
          required: true
          description: spectra. The name alone gives JSON, NAME.csv a CSV file, and all.xlsx a workbook.
          schema: {type: string}
      responses:
        "200": {$ref: "#/components/responses/Table"}
components:
  parameters:
    FromS:
      {name: from_s, in: query, description: "A test time; by default, the start.", schema: {type: number}}
    ToS:
      {name: to_s, in: query, description: "A test time; by default, the end.", schema: {type: number}}
    ThroughSequence:
      name: through_sequence
      in: query
      description: The metadata's, to get exactly its samples while the run goes on.
      schema: {type: integer, minimum: 0}
  responses:
    Table:
      description: Up to 250,000 rows a table. In JSON they are objects, under the table's name.
      content:
        application/json: {schema: {type: object, additionalProperties: {type: array, items: {type: object}}}}
        text/csv: {schema: {type: string}}
        application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
  schemas:
    Numbers: {type: array, items: {type: number}}
    Trace:
      type: object
      required: [from_s, to_s, time_s, samples, voltage_v, current_a, temperature_c]
      properties:
        from_s: {type: number}
        to_s: {type: number}
        time_s: {$ref: "#/components/schemas/Numbers", description: "The mean time of each bucket's samples."}
        samples: {type: array, items: {type: integer}}
        voltage_v: {$ref: "#/components/schemas/TraceBand"}
        current_a: {$ref: "#/components/schemas/TraceBand"}
        temperature_c: {$ref: "#/components/schemas/TraceBand"}
    TraceBand:
      description: Null where it was not measured.
      type: object
      required: [min, max, mean]
      properties:
        min: {type: array, items: {type: [number, "null"]}}
        max: {type: array, items: {type: [number, "null"]}}
        mean: {type: array, items: {type: [number, "null"]}}
    RunStep:
      type: object
      required: [step_count, cycle, type, description, line, start_s, end_s, end_reason]
      properties:
        step_count: {type: integer}
        cycle: {type: integer}
        type: {type: string, description: "Such as rest, cc_charge, cv_hold or impedance."}
        description: {type: string}
        line: {type: integer, description: "In the regime."}
        start_s: {type: number}
        end_s: {type: [number, "null"], description: "Null while it runs."}
        end_reason: {type: [string, "null"]}
    RunGap:
      type: object
      required: [from_s, to_s, reason, count, uncertain_ah]
      properties:
        from_s: {type: number}
        to_s: {type: number}
        reason: {type: string}
        count: {type: integer, description: "How many gaps this stands for."}
        uncertain_ah: {type: number, description: "The most charge that may have moved uncounted."}
    RunEvent:
      type: object
      required: [time_s, kind, text]
      properties:
        time_s: {type: number}
        kind: {$ref: "#/components/schemas/RunState", description: "The state that the run took."}
        text: {type: string, description: "Why; may be empty."}
    RunCurve:
      type: object
      required: [cycle, direction, capacity_ah, voltage_v, dqdv]
      properties:
        cycle: {type: integer}
        direction: {type: string, enum: [charge, discharge]}
        capacity_ah: {$ref: "#/components/schemas/Numbers", description: "Moved in this direction since the cycle began."}
        voltage_v: {$ref: "#/components/schemas/Numbers"}
        dqdv:
          anyOf: [{$ref: "#/components/schemas/RunDifferential"}, {type: "null"}]
          description: "Of the analysed constant-current step that moved the most."
    RunDifferential:
      type: object
      required: [step_count, voltage_v, ah_per_v, resolution_v]
      properties:
        step_count: {type: integer}
        voltage_v: {$ref: "#/components/schemas/Numbers"}
        ah_per_v: {$ref: "#/components/schemas/Numbers", description: "A magnitude."}
        resolution_v: {type: number, description: "The width of the smoothing."}
