tags:
  - {name: Regimes, description: The library and the dry run.}
paths:
  /regimes:
    get:
      operationId: listRegimes
      summary: Lists the lab's saved regimes, then the built-in ones
      responses:
        "200":
          description: All of them. A lab may save 1,000.
          content:
            application/json:
              schema:
                type: object
                required: [regimes]
                properties:
                  regimes: {type: array, items: {$ref: "#/components/schemas/RegimeSummary"}}
  /regimes/check:
    post:
      operationId: checkRegime
      summary: Tries a regime on a simulated cell
      description: Give one of `regime`, `built_in_regime` and `saved_regime`. It changes nothing, and is not audited.
      x-role: viewer
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [cell_type]
              properties:
                cell_type: {type: string}
                regime: {$ref: "#/components/schemas/RegimeFile"}
                built_in_regime: {type: [string, "null"]}
                saved_regime: {type: [string, "null"]}
                parameters: {$ref: "#/components/schemas/RegimeTexts", description: "Replace the regime's defaults."}
                initial_soc: {type: [number, "null"], minimum: 0, maximum: 1, description: "Where the dry run starts."}
                trace: {type: boolean, description: "Also gives the samples to plot."}
      responses:
        "200":
          description: The forecast, also when the regime has problems.
          content: {application/json: {schema: {$ref: "#/components/schemas/RegimeChecked"}}}
  /regimes/{name}:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string, minLength: 1, maxLength: 100}}
    get:
      operationId: getRegime
      summary: Gives a regime of the library with its text
      responses:
        "200":
          description: The regime.
          content: {application/json: {schema: {$ref: "#/components/schemas/RegimeEntry"}}}
    put:
      operationId: saveRegime
      summary: Saves a regime in the library; runs keep the text that they were given
      description: It must be a YAML or JSON map. Whether it is safe depends on the cell, and is checked on submission.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [text]
              properties:
                text: {type: string}
                files: {$ref: "#/components/schemas/RegimeTexts"}
                revision:
                  type: integer
                  minimum: 0
                  description: "The one that was edited, or 0 for a new name. If another has been saved since, the answer is 409."
      responses:
        "200":
          description: The regime.
          content: {application/json: {schema: {$ref: "#/components/schemas/RegimeEntry"}}}
    delete:
      operationId: deleteRegime
      summary: Takes a saved regime out of the library
      responses:
        "200":
          description: What it was.
          content: {application/json: {schema: {$ref: "#/components/schemas/RegimeEntry"}}}
components:
  schemas:
    RegimeTexts: {type: [object, "null"], additionalProperties: {type: string}}
    RegimeFile:
      type: object
      additionalProperties: false
      required: [file_name, text]
      properties:
        file_name: {type: string, description: "For messages."}
        text: {type: string}
        files: {$ref: "#/components/schemas/RegimeTexts", description: "The text of each file that it refers to."}
        parameters: {$ref: "#/components/schemas/RegimeTexts"}
    RegimeSummary:
      type: object
      required: [name, built_in, description, chemistries, parameters, revision, saved_by, saved_at]
      properties:
        name: {type: string}
        built_in: {type: boolean}
        description: {type: string}
        chemistries: {type: array, items: {type: string}, description: "Those that it is meant for."}
        parameters: {type: array, items: {$ref: "#/components/schemas/RegimeParameter"}}
        revision: {type: [integer, "null"]}
        saved_by: {type: [string, "null"]}
        saved_at: {$ref: "#/components/schemas/TimeOrNull"}
    RegimeParameter:
      type: object
      required: [name, default_value, description]
      properties:
        name: {type: string}
        default_value: {type: [string, "null"], description: "Null when a value must be given."}
        description: {type: string}
    RegimeEntry:
      allOf: [{$ref: "#/components/schemas/RegimeSummary"}]
      type: object
      required: [text, files]
      properties:
        text: {type: string}
        files: {$ref: "#/components/schemas/RegimeTexts"}
    Forecast:
      description: What a dry run found. The figures cover what ran before any problem. SoC runs from 0 to 1.
      type: object
      required:
        [valid, problems, warnings, duration_s, charge_ah, discharge_ah, peak_current_a, peak_temperature_c,
         min_voltage_v, max_voltage_v, initial_soc, min_soc, max_soc, final_soc, steps, cycles, amplifiers, samples,
         storage_bytes]
      properties:
        valid: {type: boolean}
        problems: {type: array, items: {$ref: "#/components/schemas/LineProblem"}}
        warnings: {type: array, items: {$ref: "#/components/schemas/LineProblem"}}
        duration_s: {type: number}
        charge_ah: {type: number}
        discharge_ah: {type: number}
        peak_current_a: {type: number}
        peak_temperature_c: {type: number}
        min_voltage_v: {type: number}
        max_voltage_v: {type: number}
        initial_soc: {type: number}
        min_soc: {type: number}
        max_soc: {type: number}
        final_soc: {type: number}
        steps: {type: integer}
        cycles: {type: integer}
        amplifiers: {type: integer}
        samples: {type: integer}
        storage_bytes: {type: integer}
    RegimeChecked:
      allOf: [{$ref: "#/components/schemas/Forecast"}]
      type: object
      properties:
        trace: {$ref: "#/components/schemas/RegimeTrace"}
    RegimeTrace:
      description: Up to 6,000 points of what was tried, with the extremes of voltage and current kept.
      type: object
      required: [time_s, voltage_v, current_a, temperature_c, soc_pct]
      properties:
        time_s: {$ref: "#/components/schemas/Numbers"}
        voltage_v: {$ref: "#/components/schemas/Numbers"}
        current_a: {$ref: "#/components/schemas/Numbers"}
        temperature_c: {$ref: "#/components/schemas/Numbers"}
        soc_pct: {$ref: "#/components/schemas/Numbers"}
