tags:
  - {name: Calibration, description: "When each channel was calibrated, and which calibrations a run used."}
paths:
  /calibrations:
    get:
      operationId: listCalibrations
      summary: Lists every channel with the calibration that its agent uses
      responses:
        "200":
          description: Every channel, by name.
          content:
            application/json:
              schema:
                type: object
                required: [channels]
                properties:
                  channels: {type: array, items: {$ref: "#/components/schemas/CalibrationStatus"}}
  /channels/{channel}/calibrations:
    get:
      operationId: listChannelCalibrations
      summary: Lists every calibration that a channel has used, newest first
      parameters: [{$ref: "#/components/parameters/ChannelName"}]
      responses:
        "200":
          description: Its calibrations.
          content: {application/json: {schema: {$ref: "#/components/schemas/CalibrationList"}}}
  /runs/{run}/calibrations:
    get:
      operationId: listRunCalibrations
      summary: Lists the calibrations under which a run was measured, in the order used
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: Empty for a channel that had not been calibrated.
          content: {application/json: {schema: {$ref: "#/components/schemas/CalibrationList"}}}
components:
  schemas:
    CalibrationStatus:
      type: object
      required: [channel, driver, state, calibrated_at, due_at, certificates]
      properties:
        channel: {type: string}
        driver: {type: string}
        state:
          description: "`due_soon` within 30 days of the date. A group is `never` until all its units are calibrated."
          type: string
          enum: [never, valid, due_soon, overdue]
        calibrated_at: {$ref: "#/components/schemas/TimeOrNull"}
        due_at: {$ref: "#/components/schemas/TimeOrNull"}
        certificates:
          description: One for each calibrated unit. The dates above are the earliest of them.
          type: array
          items: {$ref: "#/components/schemas/CalibrationCertificate"}
    CalibrationList:
      type: object
      required: [certificates]
      properties:
        certificates: {type: array, items: {$ref: "#/components/schemas/CalibrationCertificate"}}
    CalibrationCertificate:
      type: object
      description: True value = reading × gain + offset.
      required: [channel, unit, version, calibrated_at, due_at, reference, voltage_gain, voltage_offset_v, current_gain, current_offset_a]
      properties:
        channel: {type: string}
        unit: {type: integer, description: "From 1; above 1 only in a parallel group."}
        version: {type: integer, description: Counts the calibrations of this unit from 1.}
        driver: {type: string}
        serial_number: {type: string, description: Empty when the unit's link has none.}
        calibrated_at: {$ref: "#/components/schemas/Time"}
        due_at: {$ref: "#/components/schemas/Time"}
        reference: {type: string, description: The meter that it was compared with.}
        voltage_gain: {type: number}
        voltage_offset_v: {type: number}
        current_gain: {type: number}
        current_offset_a: {type: number}
        points:
          type: array
          items:
            type: object
            required: [quantity, reading, reference]
            properties:
              quantity: {type: string, enum: [voltage_v, current_a]}
              reading: {type: number, description: "The unit's, uncorrected."}
              reference: {type: number}
