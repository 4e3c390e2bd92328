tags:
  - {name: Rack, description: "Channels, their live state, and commands to them."}
paths:
  /channels:
    get:
      operationId: listChannels
      summary: Lists the rack, in the order that people count its channels
      responses:
        "200":
          description: Every channel.
          content:
            application/json:
              schema:
                type: object
                required: [channels]
                properties:
                  channels: {type: array, items: {$ref: "#/components/schemas/Channel"}}
  /live:
    get:
      operationId: followRack
      summary: Pushes the rack as server-sent events
      description: |
        The data of each event is a LiveEvent. The first event, `rack`, holds every channel whole. A `changes` event
        follows three times a second, even if empty. Of each channel that changed it holds `name` and the fields that
        changed, each whole. Another `rack` replaces everything: it comes when channels are added, or after the reader
        fell behind. The stream ends when the token is revoked.
      responses:
        "200":
          description: Events without end.
          content: {text/event-stream: {schema: {type: string}}}
  /estop:
    post:
      operationId: haltAll
      summary: Halts every channel, pauses their runs and latches them
      responses:
        "200":
          description: Which channels confirmed.
          content: {application/json: {schema: {$ref: "#/components/schemas/Halts"}}}
  /channels/{channel}/estop:
    post:
      operationId: haltChannel
      summary: Halts one channel, pauses its run and latches it
      parameters: [{$ref: "#/components/parameters/ChannelName"}]
      responses:
        "200":
          description: Whether it confirmed.
          content: {application/json: {schema: {$ref: "#/components/schemas/Halts"}}}
  /channels/{channel}/clear:
    post:
      operationId: clearChannel
      summary: Releases a tripped channel; 409 if it refuses
      parameters: [{$ref: "#/components/parameters/ChannelName"}]
      responses:
        "200":
          description: It is clear.
          content:
            application/json:
              schema:
                type: object
                required: [channel]
                properties:
                  channel: {type: string}
  /channels/{channel}/cell:
    parameters: [{$ref: "#/components/parameters/ChannelName"}]
    put:
      operationId: loadCell
      summary: Records that a cell is in the channel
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
      responses:
        "200":
          description: What it holds.
          content: {application/json: {schema: {$ref: "#/components/schemas/ChannelHolding"}}}
    delete:
      operationId: unloadCell
      summary: Records that the channel is empty
      responses:
        "200":
          description: What it holds.
          content: {application/json: {schema: {$ref: "#/components/schemas/ChannelHolding"}}}
  /channels/{channel}/drain:
    parameters: [{$ref: "#/components/parameters/ChannelName"}]
    put:
      operationId: drainChannel
      summary: Lets a channel finish its run and take no other
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [reason]
              properties:
                reason: {type: string, description: "From 1 to 200 characters."}
      responses:
        "200":
          description: Why it is out of service.
          content: {application/json: {schema: {$ref: "#/components/schemas/ChannelDrain"}}}
    delete:
      operationId: undrainChannel
      summary: Puts a channel back in service
      responses:
        "200":
          description: It is in service.
          content: {application/json: {schema: {$ref: "#/components/schemas/ChannelDrain"}}}
components:
  schemas:
    ChannelFacts:
      type: object
      required:
        [name, agent, capabilities, cell, cell_type, queued_runs, drained_for, state, reason, stale, time_left_s,
         live]
      properties:
        name: {type: string}
        agent: {type: string}
        capabilities: {$ref: "#/components/schemas/ChannelCapabilities"}
        cell: {type: [string, "null"]}
        cell_type: {type: [string, "null"]}
        queued_runs: {type: integer, description: "How many runs wait for its cell."}
        drained_for: {type: [string, "null"], description: "Why it takes no new run."}
        state:
          type: string
          enum: [idle, running, paused, tripped, disconnected, offline]
          description: "A disconnected channel has lost its instrument; an offline one, its agent."
        reason: {type: string}
        stale: {type: boolean, description: "Whether live is missing, older than 5 s, or from an agent that has left."}
        time_left_s: {type: [number, "null"], description: "An estimate for the run in progress; null when there is none."}
        live: {anyOf: [{$ref: "#/components/schemas/ChannelReading"}, {type: "null"}]}
    Channel:
      allOf: [{$ref: "#/components/schemas/ChannelFacts"}]
      type: object
      required: [run]
      properties:
        run:
          anyOf: [{$ref: "#/components/schemas/Run"}, {type: "null"}]
          description: "The run in progress, or else the cell's latest, or else its next."
    LiveChannel:
      description: A channel as it is pushed, over HTTP or MQTT.
      allOf: [{$ref: "#/components/schemas/ChannelFacts"}]
      type: object
      required: [run]
      properties:
        run: {anyOf: [{$ref: "#/components/schemas/RunBrief"}, {type: "null"}]}
    LiveEvent:
      type: object
      required: [channels, database_away]
      properties:
        channels: {type: array, items: {type: object}, description: "Each is a LiveChannel or, in changes, part of one."}
        database_away: {type: boolean, description: "Readings go on, but cells and runs are as they were last known."}
    ChannelCapabilities:
      type: object
      required: [driver, units, max_current_a, max_voltage_v, max_frequency_hz]
      properties:
        driver: {type: string}
        units: {type: integer, description: "How many instruments work in parallel."}
        max_current_a: {type: number}
        max_voltage_v: {type: number}
        max_frequency_hz: {type: number}
        shortest_level_s: {type: number, description: Of a pulse train or a profile; 0 when it plays any.}
        without_temperature: {type: boolean, description: Whether it has no sensor on the cell.}
    ChannelReading:
      description: A channel's last word.
      type: object
      required:
        [state, connected, age_s, voltage_v, current_a, temperature_c, soc_pct, soc_sigma_pct, soc_method, run]
      properties:
        state: {type: string, enum: [idle, running, paused, tripped, disconnected]}
        connected: {type: boolean}
        age_s: {type: number}
        voltage_v: {type: [number, "null"]}
        current_a: {type: [number, "null"]}
        temperature_c: {type: [number, "null"], description: "Of the hottest sensor on the cell."}
        soc_pct: {type: [number, "null"]}
        soc_sigma_pct: {type: [number, "null"]}
        soc_method: {type: [string, "null"], enum: [filter, counting, voltage, null]}
        run: {anyOf: [{$ref: "#/components/schemas/ChannelProgress"}, {type: "null"}]}
    ChannelProgress:
      type: object
      required:
        [id, test_time_s, step, step_count, step_total, cycle, soc_pct, charge_ah, discharge_ah, charge_wh,
         discharge_wh]
      properties:
        id: {type: integer}
        test_time_s: {type: number}
        step: {type: string}
        step_count: {type: integer}
        step_total: {type: integer, description: "How many steps the regime runs at most."}
        cycle: {type: integer}
        soc_pct: {type: number, description: "The agent's own count."}
        charge_ah: {type: number}
        discharge_ah: {type: number}
        charge_wh: {type: number}
        discharge_wh: {type: number}
    ChannelHolding:
      type: object
      required: [channel, cell]
      properties:
        channel: {type: string}
        cell: {type: [string, "null"]}
    ChannelDrain:
      type: object
      required: [channel, drained_for]
      properties:
        channel: {type: string}
        drained_for: {type: [string, "null"]}
    Halts:
      type: object
      required: [halted, unconfirmed, rack_listed]
      properties:
        halted: {type: array, items: {type: string}}
        unconfirmed: {type: array, items: {$ref: "#/components/schemas/UnconfirmedHalt"}}
        rack_listed:
          type: boolean
          description: "False without the database: a channel that no node has heard from is then in neither list."
    UnconfirmedHalt:
      type: object
      required: [channel, reason]
      properties:
        channel: {type: string}
        reason: {type: string}
