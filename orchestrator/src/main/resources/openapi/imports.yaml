tags:
  - {name: Imports, description: Files from other cyclers and from impedance analysers.}
paths:
  /imports:
    post:
      operationId: importFile
      summary: Adds a file to a cell's history, as a run
      description: The content tells a cycler's samples from an analyser's spectra. Sending a file again is harmless.
      parameters:
        - {name: cell, in: query, required: true, schema: {type: string}}
        - {name: file_name, in: query, description: "For messages.", schema: {type: string}}
        - {name: started_at, in: query, description: "When the test began, such as 2026-01-31T12:00:00Z.", schema: {type: string}}
        - {name: kind, in: query, description: "Where the content does not tell.", schema: {type: string, enum: [samples, spectra]}}
        - {name: time_column, in: query, description: "A heading or a number.", schema: {type: string}}
        - {name: voltage_column, in: query, description: "A heading or a number.", schema: {type: string}}
        - {name: current_column, in: query, description: "A heading or a number.", schema: {type: string}}
        - {name: temperature_column, in: query, description: "A heading or a number.", schema: {type: string}}
        - {name: time_unit, in: query, description: "s, ms, min, h, d, or a fraction of a second.", schema: {type: string}}
        - {name: voltage_unit, in: query, description: "V or mV.", schema: {type: string}}
        - {name: current_unit, in: query, description: "A, mA or uA.", schema: {type: string}}
        - {name: positive, in: query, description: "charge or discharge.", schema: {type: string}}
        - {name: time_zone, in: query, description: "Of its dates, such as Europe/Berlin.", schema: {type: string}}
        - {name: date_order, in: query, description: "dmy or mdy.", schema: {type: string}}
        - {name: sheet, in: query, description: "Of a workbook.", schema: {type: string}}
        - {name: imaginary, in: query, description: "Of spectra.", schema: {type: string, enum: [signed, negated]}}
        - {name: soc_pct, in: query, description: "Of spectra.", schema: {type: number, minimum: 0, maximum: 100}}
        - {name: temperature_c, in: query, description: "Of spectra.", schema: {type: number, minimum: -100, maximum: 200}}
      requestBody:
        required: true
        description: The file itself, of up to 16 GiB.
        content: {application/octet-stream: {}}
      responses:
        "202":
          description: It is being read.
          content: {application/json: {schema: {$ref: "#/components/schemas/Import"}}}
  /imports/{id}:
    get:
      operationId: getImport
      summary: Tells how an import goes; ask the orchestrator that took the file
      parameters: [{name: id, in: path, required: true, schema: {type: string}}]
      responses:
        "200":
          description: Its state.
          content: {application/json: {schema: {$ref: "#/components/schemas/Import"}}}
components:
  schemas:
    Import:
      type: object
      required: [id, state, progress, outcome, detail]
      properties:
        id: {type: string}
        state: {type: string, enum: [reading, done, refused, failed]}
        progress: {type: number, description: "From 0 to 1."}
        outcome: {anyOf: [{$ref: "#/components/schemas/ImportOutcome"}, {type: "null"}]}
        detail: {type: string, description: "Why it was refused or failed."}
    ImportOutcome:
      type: object
      required: [run, unchanged, replaced, format, samples, spectra, warnings]
      properties:
        run: {type: integer}
        unchanged: {type: boolean, description: "The cell already had this test, as that run."}
        replaced: {type: array, items: {type: integer}, description: "Earlier imports of the same test."}
        format: {type: string}
        samples: {type: integer}
        spectra: {type: integer, description: "How many it held. A worker fits them next."}
        warnings: {type: array, items: {type: string}}
