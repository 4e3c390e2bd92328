tags:
  - {name: Cells, description: "Cell types, cells, and what is known of each."}
paths:
  /cells:
    get:
      operationId: listCells
      summary: Lists cells by id
      parameters:
        - {name: search, in: query, description: "Part of the id, in any letter case.", schema: {type: string}}
        - {name: cell_type, in: query, schema: {type: string}}
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page of cells.
          content:
            application/json:
              schema:
                type: object
                required: [cells, next]
                properties:
                  cells: {type: array, items: {$ref: "#/components/schemas/Cell"}}
                  next: {$ref: "#/components/schemas/Next"}
    post:
      operationId: registerCell
      summary: Registers a cell; repeating it is harmless
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [id, cell_type]
              properties:
                id: {type: string}
                cell_type: {type: string}
      responses:
        "200":
          description: The cell.
          content: {application/json: {schema: {$ref: "#/components/schemas/Cell"}}}
  /cells/{cell}:
    get:
      operationId: getCell
      summary: Gives one cell
      parameters: [{$ref: "#/components/parameters/CellId"}]
      responses:
        "200":
          description: The cell.
          content: {application/json: {schema: {$ref: "#/components/schemas/Cell"}}}
  /cells/{cell}/state:
    get:
      operationId: getCellState
      summary: Gives a cell's latest health, SoC, forecast and warnings
      parameters: [{$ref: "#/components/parameters/CellId"}]
      responses:
        "200":
          description: Rows of the cell's tables.
          content:
            application/json:
              schema:
                type: object
                required: [cell, health, soc, life, warnings, predictions, cell_type]
                properties:
                  cell: {type: string}
                  health:
                    type: array
                    items: {type: object}
                    description: "The latest row of each name in the view cell_health."
                  soc:
                    type: array
                    items: {type: object}
                    description: "None or one: run_id, soc_pct, sigma_pct, resistance_factor and resistance_sigma."
                  life: {type: array, items: {type: object}, description: "None or one row of the view cell_life."}
                  warnings: {type: array, items: {type: object}, description: "The latest four."}
                  predictions: {type: array, items: {type: object}, description: "The latest four."}
                  cell_type: {$ref: "#/components/schemas/CellType"}
                  cell_model: {type: string, description: "The text of the type's cell model, if it has one."}
  /cell-types:
    get:
      operationId: listCellTypes
      summary: Lists the built-in cell types and the lab's own
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                type: object
                required: [cell_types]
                properties:
                  cell_types: {type: array, items: {$ref: "#/components/schemas/CellType"}}
    post:
      operationId: storeCellType
      summary: Stores a cell type file
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/TextFile"}}}
      responses:
        "200":
          description: The type.
          content: {application/json: {schema: {$ref: "#/components/schemas/CellType"}}}
  /cell-types/{type}/models:
    post:
      operationId: publishModel
      summary: Puts a model file in force for a cell type
      parameters: [{$ref: "#/components/parameters/CellTypeName"}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/TextFile"}}}
      responses:
        "201":
          description: The model.
          content:
            application/json:
              schema:
                type: object
                required: [id, cell_type, target]
                properties:
                  id: {type: integer}
                  cell_type: {type: string}
                  target: {type: string}
  /models:
    get:
      operationId: listModels
      summary: Lists the models in force
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                type: object
                required: [models]
                properties:
                  models: {type: array, items: {$ref: "#/components/schemas/CellTypeModel"}}
components:
  schemas:
    Cell:
      type: object
      required: [id, cell_type, channel]
      properties:
        id: {type: string}
        cell_type: {type: string}
        channel: {type: [string, "null"], description: "The channel that holds it."}
    CellType:
      description: A cell's data sheet. Currents are magnitudes.
      type: object
      required:
        [name, chemistry, capacity_ah, nominal_voltage_v, charge_voltage_v, cutoff_voltage_v, charge_current_a,
         charge_end_current_a, discharge_current_a, resistance_ohm, ocv, limits]
      properties:
        name: {type: string}
        chemistry: {type: string, enum: [lithium_ion, nickel, lead_acid]}
        capacity_ah: {type: number}
        nominal_voltage_v: {type: number}
        charge_voltage_v: {type: number}
        cutoff_voltage_v: {type: number}
        charge_current_a: {type: number}
        charge_end_current_a: {type: number}
        discharge_current_a: {type: number}
        resistance_ohm: {type: number}
        ocv: {$ref: "#/components/schemas/CellTypeOcv"}
        limits: {$ref: "#/components/schemas/CellTypeLimits"}
    CellTypeOcv:
      description: Rested voltage over state of charge, which runs from 0 to 1.
      type: object
      required: [socs, voltages_v]
      properties:
        socs: {$ref: "#/components/schemas/Numbers"}
        voltages_v: {$ref: "#/components/schemas/Numbers"}
    CellTypeLimits:
      type: object
      required:
        [min_voltage_v, max_voltage_v, max_charge_current_a, max_discharge_current_a, pulse_charge_current_a,
         pulse_discharge_current_a, pulse_s, min_temperature_c, max_temperature_c, min_charge_temperature_c,
         max_charge_temperature_c]
      properties:
        min_voltage_v: {type: number}
        max_voltage_v: {type: number}
        max_charge_current_a: {type: number}
        max_discharge_current_a: {type: number}
        pulse_charge_current_a: {type: number}
        pulse_discharge_current_a: {type: number}
        pulse_s: {type: number}
        min_temperature_c: {type: number}
        max_temperature_c: {type: number}
        min_charge_temperature_c: {type: number}
        max_charge_temperature_c: {type: number}
    CellTypeModel:
      type: object
      required: [id, cell_type, target, created_at]
      properties:
        id: {type: integer}
        cell_type: {type: string}
        target: {type: string, description: "What it predicts; 'cell' for a cell model."}
        created_at: {$ref: "#/components/schemas/Time"}
