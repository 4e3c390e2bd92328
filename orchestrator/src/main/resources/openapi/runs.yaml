tags:
  - {name: Runs, description: "Submitting, finding and steering runs."}
paths:
  /runs:
    get:
      operationId: listRuns
      summary: Lists runs, newest first
      parameters:
        - {name: cell, in: query, schema: {type: string}}
        - {name: channel, in: query, schema: {type: string}}
        - {name: regime, in: query, description: Its whole name., schema: {type: string}}
        - {name: search, in: query, description: "Part of the cell, channel or regime.", schema: {type: string}}
        - {name: state, in: query, description: "One or more states, with commas between.", schema: {type: string}}
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page of runs.
          content:
            application/json:
              schema:
                type: object
                required: [runs, next]
                properties:
                  runs: {type: array, items: {$ref: "#/components/schemas/Run"}}
                  next: {$ref: "#/components/schemas/Next"}
    post:
      operationId: submitRun
      summary: Queues a regime for a cell, if its dry run is safe
      description: Give one of `regime`, `built_in_regime` and `saved_regime`.
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [cell]
              properties:
                cell: {type: string}
                regime: {$ref: "#/components/schemas/RegimeFile"}
                built_in_regime: {type: [string, "null"]}
                saved_regime: {type: [string, "null"]}
                parameters: {$ref: "#/components/schemas/RegimeTexts", description: "Replace the regime's defaults."}
                initial_soc: {type: [number, "null"], minimum: 0, maximum: 1, description: "Where the dry run starts."}
                priority: {type: [integer, "null"], minimum: -100, maximum: 100, description: "A cell's highest runs first."}
                driver: {type: [string, "null"], description: "The only kind of instrument that may run it."}
      responses:
        "201":
          description: The run.
          content: {application/json: {schema: {$ref: "#/components/schemas/RunSubmitted"}}}
  /runs/batch:
    post:
      operationId: submitRuns
      summary: Queues one regime for many cells
      description: Each cell has its own dry run. Those that pass are queued together, and the others are listed with why.
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [cells]
              properties:
                cells: {type: array, minItems: 1, maxItems: 1024, uniqueItems: true, items: {type: string}}
                regime: {$ref: "#/components/schemas/RegimeFile"}
                built_in_regime: {type: [string, "null"]}
                saved_regime: {type: [string, "null"]}
                parameters: {$ref: "#/components/schemas/RegimeTexts", description: "Replace the regime's defaults."}
                initial_soc: {type: [number, "null"], minimum: 0, maximum: 1, description: "Where the dry run starts."}
                priority: {type: [integer, "null"], minimum: -100, maximum: 100, description: "A cell's highest runs first."}
                driver: {type: [string, "null"], description: "The only kind of instrument that may run it."}
      responses:
        "200":
          description: What became of each cell.
          content:
            application/json:
              schema:
                type: object
                required: [runs, refused]
                properties:
                  runs: {type: array, items: {$ref: "#/components/schemas/RunSubmitted"}}
                  refused: {type: array, items: {$ref: "#/components/schemas/RunRefused"}}
  /runs/{run}:
    get:
      operationId: getRun
      summary: Gives a run with its latest results
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: The run.
          content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
  /runs/{run}/regime:
    get:
      operationId: getRunRegime
      summary: Gives the exact regime of a run, fit to submit again
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: The regime.
          content:
            application/json:
              schema:
                type: object
                required: [name, regime]
                properties:
                  name: {type: string}
                  regime: {$ref: "#/components/schemas/RegimeFile"}
  /runs/{run}/pause:
    post:
      operationId: pauseRun
      summary: Switches the output off and keeps the place
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: What became of it.
          content: {application/json: {schema: {$ref: "#/components/schemas/RunCommandOutcome"}}}
  /runs/{run}/resume:
    post:
      operationId: resumeRun
      summary: Carries a paused run on
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: What became of it.
          content: {application/json: {schema: {$ref: "#/components/schemas/RunCommandOutcome"}}}
  /runs/{run}/skip:
    post:
      operationId: skipRun
      summary: Ends the present step
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: What became of it.
          content: {application/json: {schema: {$ref: "#/components/schemas/RunCommandOutcome"}}}
  /runs/{run}/stop:
    post:
      operationId: stopRun
      summary: Ends a run or takes it out of the queue; after a 409 it may still be going
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: What became of it.
          content: {application/json: {schema: {$ref: "#/components/schemas/RunCommandOutcome"}}}
  /runs/{run}/abandon:
    post:
      operationId: abandonRun
      summary: Gives up a run whose agent is gone for good; it halts nothing
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: What became of it.
          content: {application/json: {schema: {$ref: "#/components/schemas/RunCommandOutcome"}}}
  /runs/{run}/recompute:
    post:
      operationId: recomputeRun
      summary: Analyses a run again
      parameters: [{$ref: "#/components/parameters/RunId"}]
      responses:
        "200":
          description: How many jobs were queued.
          content: {application/json: {schema: {$ref: "#/components/schemas/JobCount"}}}
  /jobs:
    get:
      operationId: listJobs
      summary: Counts the analysis that waits, and lists up to 500 jobs that were given up
      responses:
        "200":
          description: The jobs.
          content:
            application/json:
              schema:
                type: object
                required: [waiting, parked]
                properties:
                  waiting: {type: integer}
                  parked: {type: array, items: {$ref: "#/components/schemas/JobParked"}}
  /jobs/retry:
    post:
      operationId: retryJobs
      summary: Queues the jobs that were given up
      responses:
        "200":
          description: How many.
          content: {application/json: {schema: {$ref: "#/components/schemas/JobCount"}}}
components:
  schemas:
    RunState: {type: string, enum: [queued, assigned, running, paused, finished, stopped, tripped, failed]}
    RunBrief:
      type: object
      required: [id, regime, state, reason, started_at, ended_at, capacity_ah, soh_pct]
      properties:
        id: {type: integer}
        regime: {type: string}
        state: {$ref: "#/components/schemas/RunState"}
        reason: {type: string, description: "Why it waits, paused or ended."}
        started_at: {$ref: "#/components/schemas/TimeOrNull"}
        ended_at: {$ref: "#/components/schemas/TimeOrNull"}
        capacity_ah: {type: [number, "null"], description: "The latest."}
        soh_pct: {type: [number, "null"], description: "The latest."}
    Run:
      allOf: [{$ref: "#/components/schemas/RunBrief"}]
      type: object
      required:
        [cell, cell_type, channel, submitted_at, samples, gaps, test_time_s, charge_ah, discharge_ah, charge_wh,
         discharge_wh, energy_wh, soc_pct, coulombic_efficiency, energy_efficiency, indicators, spectrum, points,
         analysis_pending, analysis_failures]
      properties:
        cell: {type: string}
        cell_type: {type: string}
        channel: {type: [string, "null"], description: "Null until one takes it, and for an import."}
        submitted_at: {$ref: "#/components/schemas/Time"}
        samples: {type: integer, description: "Stored so far."}
        gaps: {type: integer, description: "Stored so far."}
        test_time_s: {type: number}
        charge_ah: {type: number, description: "Counted at the full sample rate."}
        discharge_ah: {type: number, description: "Counted at the full sample rate."}
        charge_wh: {type: number, description: "Counted at the full sample rate."}
        discharge_wh: {type: number, description: "Counted at the full sample rate."}
        energy_wh: {type: [number, "null"], description: "The latest."}
        soc_pct: {type: [number, "null"], description: "The latest."}
        coulombic_efficiency: {type: [number, "null"], description: "The latest, as a fraction."}
        energy_efficiency: {type: [number, "null"], description: "The latest, as a fraction."}
        indicators:
          type: object
          additionalProperties: {$ref: "#/components/schemas/RunIndicator"}
          description: "The latest of each name."
        spectrum: {anyOf: [{$ref: "#/components/schemas/Spectrum"}, {type: "null"}], description: "The latest."}
        points:
          type: array
          items: {$ref: "#/components/schemas/SpectrumPoint"}
          description: "Of that spectrum, in rising frequency."
        analysis_pending: {type: integer, description: "How many jobs wait. At 0 the results cover every step that has ended."}
        analysis_failures: {type: array, items: {type: string}}
    RunIndicator:
      type: object
      required: [value, sigma, step_count, method, method_version]
      properties:
        value: {type: number}
        sigma: {type: number, description: "One standard deviation."}
        step_count: {type: integer}
        method: {type: string}
        method_version: {type: integer}
    RunSubmitted:
      allOf: [{$ref: "#/components/schemas/Run"}]
      type: object
      required: [forecast]
      properties:
        forecast: {$ref: "#/components/schemas/Forecast"}
    RunRefused:
      type: object
      required: [cell, detail, problems]
      properties:
        cell: {type: string}
        detail: {type: string}
        problems: {type: array, items: {$ref: "#/components/schemas/LineProblem"}}
    RunCommandOutcome:
      type: object
      required: [outcome, channel, run]
      properties:
        outcome: {type: string, enum: [accepted, cancelled, stopping, already_ended, abandoned]}
        channel: {type: string}
        run: {anyOf: [{$ref: "#/components/schemas/Run"}, {type: "null"}], description: "Null when the database does not answer."}
    JobCount:
      type: object
      required: [jobs]
      properties:
        jobs: {type: integer}
    JobParked:
      type: object
      required: [id, run_id, step_count, attempts, failure]
      properties:
        id: {type: integer}
        run_id: {type: integer}
        step_count: {type: integer}
        attempts: {type: integer}
        failure: {type: string}
