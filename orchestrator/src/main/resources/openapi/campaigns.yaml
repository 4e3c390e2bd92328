tags:
  - {name: Campaigns, description: "Accelerated ageing: plans, progress, what to load, and results."}
paths:
  /campaign-examples:
    get:
      operationId: listCampaignExamples
      summary: Gives the campaign files that ship with the program
      responses:
        "200":
          description: The files.
          content:
            application/json:
              schema:
                type: object
                required: [examples]
                properties:
                  examples: {type: array, items: {$ref: "#/components/schemas/CampaignFile"}}
  /campaigns/plan:
    post:
      operationId: planCampaign
      summary: Fits a campaign into what the farm has free, and starts nothing
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CampaignFile"}}}
      responses:
        "200":
          description: The plan. A file that is wrong, or does not fit, gives 400 with its problems by line.
          content: {application/json: {schema: {$ref: "#/components/schemas/CampaignPlan"}}}
  /campaigns:
    get:
      operationId: listCampaigns
      summary: Lists campaigns, newest first
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page of campaigns.
          content:
            application/json:
              schema:
                type: object
                required: [campaigns, next]
                properties:
                  campaigns: {type: array, items: {$ref: "#/components/schemas/CampaignSummary"}}
                  next: {$ref: "#/components/schemas/Next"}
    post:
      operationId: startCampaign
      summary: Plans a campaign, registers its cells and starts it
      description: A cell is in one campaign at a time, so sending the same file again starts nothing more.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CampaignFile"}}}
      responses:
        "201":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}:
    get:
      operationId: getCampaign
      summary: Gives a campaign with its cells, and what to load and unload
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      responses:
        "200":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}/plan:
    get:
      operationId: getCampaignPlan
      summary: Gives the file and the plan that a campaign started with
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      responses:
        "200":
          description: Both.
          content:
            application/json:
              schema:
                type: object
                required: [file, plan]
                properties:
                  file: {$ref: "#/components/schemas/CampaignFile"}
                  plan: {$ref: "#/components/schemas/CampaignPlan"}
  /campaigns/{campaign}/confirm:
    post:
      operationId: confirmCampaignTasks
      summary: Records that cells were moved as their tasks say
      description: All or none. A task that is no longer listed gives 400.
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [tasks]
              properties:
                tasks: {type: array, minItems: 1, items: {type: string}, description: Their ids.}
      responses:
        "200":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}/pause:
    post:
      operationId: pauseCampaign
      summary: Pauses cycling and starts nothing new; reference tests finish, and stored cells age on
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      responses:
        "200":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}/resume:
    post:
      operationId: resumeCampaign
      summary: Goes on after a pause
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      responses:
        "200":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}/cancel:
    post:
      operationId: cancelCampaign
      summary: Ends a campaign for good and stops its runs; the results stay
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      responses:
        "200":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}/cells/{cell}/retry:
    post:
      operationId: retryCampaignCell
      summary: Lets a held cell repeat its reference test, or take the rest of its stress
      parameters: [{$ref: "#/components/parameters/CampaignId"}, {$ref: "#/components/parameters/CellId"}]
      responses:
        "200":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}/cells/{cell}/withdraw:
    post:
      operationId: withdrawCampaignCell
      summary: Takes a cell out of its campaign for good
      parameters: [{$ref: "#/components/parameters/CampaignId"}, {$ref: "#/components/parameters/CellId"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [reason]
              properties:
                reason: {type: string, minLength: 1, maxLength: 200, description: For the report.}
      responses:
        "200":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}/cells/{cell}/move:
    post:
      operationId: moveCampaignCell
      summary: Gives a cell another channel, or another chamber to be stored in
      parameters: [{$ref: "#/components/parameters/CampaignId"}, {$ref: "#/components/parameters/CellId"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                channel: {type: string}
                chamber: {type: string}
      responses:
        "200":
          description: The campaign as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Campaign"}}}
  /campaigns/{campaign}/results:
    get:
      operationId: getCampaignResults
      summary: Gives fade and resistance by condition, the Arrhenius fits and the life at the use temperature
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      responses:
        "200":
          description: The results so far.
          content: {application/json: {schema: {$ref: "#/components/schemas/CampaignResults"}}}
  /campaigns/{campaign}/report.html:
    get:
      operationId: getCampaignReport
      summary: Gives the report as one self-contained page
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      responses:
        "200":
          description: An attachment.
          content: {text/html: {schema: {type: string}}}
  /campaigns/{campaign}/report.xlsx:
    get:
      operationId: getCampaignWorkbook
      summary: Gives the report as a workbook
      parameters: [{$ref: "#/components/parameters/CampaignId"}]
      responses:
        "200":
          description: An attachment.
          content: {application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {schema: {type: string}}}
components:
  parameters:
    CampaignId:
      {name: campaign, in: path, required: true, schema: {type: integer, minimum: 0}}
  schemas:
    CampaignFile:
      type: object
      additionalProperties: false
      required: [file_name, text]
      properties:
        file_name: {type: string, description: For messages.}
        text: {type: string}
        files:
          description: The text of each cell type, regime and profile that it names, by that name.
          type: object
          additionalProperties: {type: string}
    CampaignSummary:
      type: object
      required: [id, name, description, state, cell_type, started_at, cell_count, ended_cells, held_cells, open_tasks, progress]
      properties:
        id: {type: integer}
        name: {type: string}
        description: {type: string}
        state: {type: string, enum: [running, paused, finished, cancelled]}
        cell_type: {type: string}
        started_at: {$ref: "#/components/schemas/Time"}
        ended_at: {$ref: "#/components/schemas/TimeOrNull"}
        cell_count: {type: integer}
        ended_cells: {type: integer, description: "Retired, withdrawn or cancelled."}
        held_cells: {type: integer, description: They wait for a retry or a withdrawal.}
        open_tasks: {type: integer}
        progress: {type: number, description: "From 0 to 1: the mean of the cells'."}
        next_due_at: {$ref: "#/components/schemas/TimeOrNull"}
    Campaign:
      type: object
      required: [campaign, cells, tasks]
      properties:
        campaign: {$ref: "#/components/schemas/CampaignSummary"}
        cells: {type: array, items: {$ref: "#/components/schemas/CampaignCell"}}
        tasks:
          description: What a person should do now, in order.
          type: array
          items: {$ref: "#/components/schemas/CampaignTask"}
    CampaignCell:
      type: object
      required: [cell, condition, condition_name, state, reason, round, channel, cycles, days, progress]
      properties:
        cell: {type: string}
        condition: {type: integer}
        condition_name: {type: string}
        state: {type: string, enum: [waiting, testing, preparing, ageing, stored, held, retired, withdrawn, cancelled]}
        reason: {type: string, description: "What it waits for, or why it is held or has ended."}
        round: {type: integer, description: 0 until its first reference test is done.}
        channel: {type: string, description: Where it is tested.}
        chamber: {type: [string, "null"], description: Where it is stressed; null for the room.}
        run_id: {type: [integer, "null"], description: Its present run.}
        due_at: {$ref: "#/components/schemas/TimeOrNull"}
        cycles: {type: integer, description: Of stress that has ended; likewise the days.}
        days: {type: number}
        soh_pct: {type: [number, "null"], description: Against its first reference test; likewise the resistance.}
        resistance_pct: {type: [number, "null"]}
        progress: {type: number, description: "From 0 to 1, towards the nearest limit of retirement."}
    CampaignTask:
      type: object
      required: [id, kind, cell, text]
      properties:
        id: {type: string, description: What to confirm it by.}
        kind: {type: string, enum: [remove, store, load]}
        cell: {type: string}
        channel: {type: [string, "null"], description: To load it on; otherwise the one to take it off.}
        chamber: {type: [string, "null"], description: To store it in; otherwise the one to take it from.}
        text: {type: string, description: The task as a sentence.}
    CampaignPlan:
      type: object
      required: [name, cell_type, conditions, cells, chambers, channels_held, channels_shared, round_s, round_bytes, warnings]
      properties:
        name: {type: string}
        cell_type: {type: string}
        assumed_lab: {type: boolean, description: True only of a plan that was made without a farm.}
        conditions:
          type: array
          items:
            type: object
            description: A round is one cell's stress and the reference test after it.
            properties:
              number: {type: integer}
              name: {type: string}
              cells: {type: integer}
              round_cycles: {type: integer}
              round_s: {type: number}
              round_bytes: {type: integer}
              most_rounds: {type: [integer, "null"]}
              peak_current_a: {type: number}
        cells:
          type: array
          items:
            type: object
            properties:
              cell: {type: string}
              condition: {type: integer}
              channel: {type: string}
              chamber: {type: [string, "null"]}
              keeps_channel: {type: boolean}
        chambers:
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              temperature_c: {type: number}
              steady: {type: boolean, description: False when it goes to the reference temperature and back.}
        channels_held: {type: integer, description: By cells that stay on them.}
        channels_shared: {type: integer, description: "By stored cells, for their reference tests."}
        reference_s: {type: number}
        round_s: {type: number}
        round_bytes: {type: integer, description: Of all cells.}
        longest_s: {type: [number, "null"], description: Null when some cells retire only by their health.}
        most_bytes: {type: [integer, "null"]}
        warnings: {type: array, items: {$ref: "#/components/schemas/LineProblem"}}
    CampaignSpread:
      description: Over a condition's replicates.
      type: [object, "null"]
      properties:
        mean: {type: number}
        sd: {type: [number, "null"]}
        min: {type: number}
        max: {type: number}
        cells: {type: integer}
    CampaignInterval:
      description: A value with its 90 % interval.
      type: object
      required: [value, low, high]
      properties:
        value: {type: number}
        low: {type: number}
        high: {type: number}
    CampaignResults:
      type: object
      required: [use_temperature_c, end_of_life_pct, conditions, cells, fits, reference_tests, warnings]
      properties:
        use_temperature_c: {type: number}
        end_of_life_pct: {type: number}
        conditions:
          type: array
          items:
            type: object
            properties:
              number: {type: integer}
              name: {type: string}
              family: {type: string, description: All but its temperature.}
              age_unit: {type: string, enum: [cycles, days]}
              life: {$ref: "#/components/schemas/CampaignSpread"}
              rounds:
                description: The series to plot. Cells that have retired are missing from later rounds.
                type: array
                items:
                  type: object
                  properties:
                    round: {type: integer}
                    age: {type: number}
                    soh_pct: {$ref: "#/components/schemas/CampaignSpread"}
                    resistance_pct: {$ref: "#/components/schemas/CampaignSpread"}
        cells:
          description: The points of the Arrhenius plot.
          type: array
          items:
            type: object
            properties:
              cell: {type: string}
              condition: {type: integer}
              temperature_c: {type: [number, "null"]}
              life: {type: [number, "null"], description: In its condition's age_unit.}
              reached: {type: boolean, description: False when it is extrapolated.}
              note: {type: string}
        fits:
          description: One for each family that allows it.
          type: array
          items:
            type: object
            properties:
              family: {type: string}
              age_unit: {type: string, enum: [cycles, days]}
              cells: {type: integer}
              extrapolated_cells: {type: integer}
              assumed: {type: boolean, description: "The slope is the file's doubling, and was not measured."}
              activation_energy_kj_per_mol: {$ref: "#/components/schemas/CampaignInterval"}
              life_at_use: {$ref: "#/components/schemas/CampaignInterval"}
              one_cell_at_use: {$ref: "#/components/schemas/CampaignInterval"}
              lack_of_fit_p: {type: [number, "null"]}
              accelerations:
                type: array
                items:
                  type: object
                  properties:
                    condition: {type: integer}
                    temperature_c: {type: number}
                    factor: {$ref: "#/components/schemas/CampaignInterval"}
        reference_tests:
          type: array
          items:
            type: object
            properties:
              cell: {type: string}
              condition: {type: integer}
              round: {type: integer}
              cycles: {type: integer}
              days: {type: number}
              throughput_ah: {type: number}
              stress_temperature_c: {type: [number, "null"]}
              capacity_ah: {type: number}
              capacity_sigma_ah: {type: number}
              soh_pct: {type: number}
              resistance: {type: [string, "null"], description: The indicator's name.}
              resistance_ohm: {type: [number, "null"]}
              resistance_sigma_ohm: {type: [number, "null"]}
              resistance_pct: {type: [number, "null"]}
              temperature_c: {type: [number, "null"]}
              run_id: {type: integer}
              capacity_step: {type: integer}
              resistance_step: {type: [integer, "null"]}
              channel: {type: string}
        warnings: {type: array, items: {type: string}}
        method: {type: string}
        method_version: {type: integer}
