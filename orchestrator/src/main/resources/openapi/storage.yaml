tags:
  - name: Storage
    description: The room that the data takes, and the latest backup.
paths:
  /storage:
    get:
      operationId: getStorage
      summary: How full the database's disk is, and how long it will last
      responses:
        "200":
          description: Measured now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Storage"}
components:
  schemas:
    Storage:
      type: object
      required: [level, message, database_bytes, free_bytes, total_bytes, growth_bytes_per_day, days_left, last_backup, archived_runs, archived_bytes, history]
      properties:
        level:
          type: string
          enum: [ok, warning, critical, unknown]
          description: It is unknown when the database's disk cannot be seen and no capacity is set.
        message: {type: string, description: "The state in plain words, with the remedy."}
        database_bytes: {type: integer}
        free_bytes: {type: [integer, "null"]}
        total_bytes: {type: [integer, "null"]}
        growth_bytes_per_day: {type: [number, "null"], description: Null until there are six hours of readings.}
        days_left: {type: [number, "null"], description: Null while nothing is known to grow.}
        last_backup:
          type: [object, "null"]
          required: [taken_at, file, file_bytes]
          properties:
            taken_at: {$ref: "#/components/schemas/Time"}
            file: {type: string}
            file_bytes: {type: integer}
        archived_runs: {type: integer}
        archived_bytes: {type: integer}
        history:
          type: array
          description: The last reading of each of up to 400 days, oldest first.
          items:
            type: object
            required: [measured_at, database_bytes, free_bytes, total_bytes]
            properties:
              measured_at: {$ref: "#/components/schemas/Time"}
              database_bytes: {type: integer}
              free_bytes: {type: [integer, "null"]}
              total_bytes: {type: [integer, "null"]}
