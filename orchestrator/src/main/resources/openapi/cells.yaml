tags:
  - {name: Cells, description: "Cell types, cells, and which channel holds which."}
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
components:
  schemas:
    Cell:
      type: object
      required: [id, cell_type, channel]
      properties:
        id: {type: string}
        cell_type: {type: string}
        channel: {type: [string, "null"], description: The channel that holds it.}
