tags:
  - {name: Spectra, description: "Impedance spectra, and corrections for a channel's leads."}
paths:
  /cells/{cell}/spectra:
    get:
      operationId: listCellSpectra
      summary: Lists a cell's spectra without their points, newest first
      parameters:
        - $ref: "#/components/parameters/CellId"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page of spectra.
          content:
            application/json:
              schema:
                type: object
                required: [spectra, next]
                properties:
                  spectra: {type: array, items: {$ref: "#/components/schemas/SpectrumListed"}}
                  next: {$ref: "#/components/schemas/Next"}
  /runs/{run}/spectrum:
    get:
      operationId: getSpectrum
      summary: Gives the spectrum of one step
      parameters:
        - $ref: "#/components/parameters/RunId"
        - {name: step, in: query, required: true, schema: {type: integer, minimum: 1, maximum: 2147483647}}
        - {name: curves, in: query, description: Also gives what is drawn through the points., schema: {type: boolean}}
      responses:
        "200":
          description: The spectrum.
          content:
            application/json:
              schema:
                type: object
                required: [spectrum, points]
                properties:
                  spectrum: {$ref: "#/components/schemas/Spectrum"}
                  points: {type: array, items: {$ref: "#/components/schemas/SpectrumPoint"}, description: "In rising frequency."}
                  curves: {$ref: "#/components/schemas/SpectrumCurves"}
  /leads:
    get:
      operationId: listLeads
      summary: Lists each channel's newest correction for its leads
      responses:
        "200":
          description: The corrections.
          content:
            application/json:
              schema:
                type: object
                required: [leads]
                properties:
                  leads: {type: array, items: {$ref: "#/components/schemas/LeadCorrection"}}
  /channels/{channel}/leads:
    parameters:
      - $ref: "#/components/parameters/ChannelName"
      - {name: from_run, in: query, description: "The first run that it holds for; by default, the next.", schema: {type: integer, minimum: 1}}
    put:
      operationId: setLeads
      summary: Corrects a channel's spectra by that of a known shunt
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [shunt_ohm, points]
              properties:
                shunt_ohm: {type: number, minimum: 0}
                points: {type: array, minItems: 1, maxItems: 5000, items: {$ref: "#/components/schemas/LeadPoint"}}
      responses:
        "200":
          description: The correction.
          content: {application/json: {schema: {$ref: "#/components/schemas/LeadChange"}}}
    delete:
      operationId: clearLeads
      summary: Ends a channel's correction
      responses:
        "200":
          description: A correction with no points.
          content: {application/json: {schema: {$ref: "#/components/schemas/LeadChange"}}}
components:
  schemas:
    Spectrum:
      type: object
      required:
        [step_count, previous_step_count, voltage_v, temperature_c, soc_pct, warnings, method, method_version,
         excitation, kramers_kronig, distortion, lead_correction_id, peaks, fits]
      properties:
        step_count: {type: integer}
        previous_step_count: {type: [integer, "null"], description: "Of the run's spectrum before this one."}
        voltage_v: {type: [number, "null"], description: "Null when an imported file does not say."}
        temperature_c: {type: [number, "null"]}
        soc_pct: {type: [number, "null"]}
        warnings: {type: array, items: {type: string}}
        method: {type: string}
        method_version: {type: integer}
        excitation: {type: string, description: "sine, multisine, prbs or imported."}
        kramers_kronig:
          anyOf: [{$ref: "#/components/schemas/SpectrumVerdict"}, {type: "null"}]
          description: "Null with too few frequencies to judge."
        distortion: {anyOf: [{$ref: "#/components/schemas/SpectrumDistortion"}, {type: "null"}]}
        lead_correction_id: {type: [integer, "null"]}
        peaks: {type: array, items: {$ref: "#/components/schemas/SpectrumPeak"}}
        fits: {type: array, items: {$ref: "#/components/schemas/SpectrumFit"}}
    SpectrumListed:
      type: object
      required: [id, run, step_count, at, cycle, voltage_v, soc_pct, temperature_c, valid, fits]
      properties:
        id: {type: string}
        run: {type: integer}
        step_count: {type: integer}
        at: {$ref: "#/components/schemas/Time"}
        cycle: {type: integer, description: "Counted over the cell's life."}
        voltage_v: {type: [number, "null"]}
        soc_pct: {type: [number, "null"]}
        temperature_c: {type: [number, "null"]}
        valid: {type: [boolean, "null"], description: "By the Kramers-Kronig test."}
        fits: {type: array, items: {$ref: "#/components/schemas/SpectrumFit"}}
    SpectrumPoint:
      type: object
      required: [frequency_hz, real_ohm, imag_ohm, sigma_ohm, undersampled, lead_real_ohm, lead_imag_ohm]
      properties:
        frequency_hz: {type: number}
        real_ohm: {type: number}
        imag_ohm: {type: number, description: "Negative when capacitive."}
        sigma_ohm: {type: number, description: "One standard deviation; 0 when it is not known."}
        undersampled: {type: boolean}
        lead_real_ohm: {type: number, description: "What was taken off for the leads."}
        lead_imag_ohm: {type: number, description: "What was taken off for the leads."}
    SpectrumVerdict:
      type: object
      required: [valid, max_residual]
      properties:
        valid: {type: boolean}
        max_residual: {type: number, description: "A share of the magnitude."}
    SpectrumDistortion:
      type: object
      required: [even_pct, odd_pct, noise_pct]
      properties:
        even_pct: {type: number}
        odd_pct: {type: number}
        noise_pct: {type: number}
    SpectrumPeak:
      type: object
      required: [tau_s, resistance_ohm, in_band]
      properties:
        tau_s: {type: number}
        resistance_ohm: {type: number}
        in_band: {type: boolean, description: "False when it is extrapolated."}
    SpectrumFit:
      type: object
      required: [name, circuit, chi2, rms_residual, parameters]
      properties:
        name: {type: string, description: "'chosen' for the circuit that suits this spectrum best, or a circuit's name."}
        circuit: {type: string}
        chi2: {type: number}
        rms_residual: {type: number}
        parameters: {type: array, items: {$ref: "#/components/schemas/SpectrumParameter"}}
    SpectrumParameter:
      type: object
      required: [name, value, stderr, determined, unit]
      properties:
        name: {type: string}
        value: {type: number}
        stderr: {type: [number, string], description: "'Infinity' when the spectrum says nothing of it."}
        determined: {type: boolean}
        unit: {type: string}
    SpectrumCurves:
      type: object
      required: [fits, residuals, drt]
      properties:
        fits: {type: array, items: {$ref: "#/components/schemas/SpectrumFitCurve"}}
        residuals:
          type: array
          items: {$ref: "#/components/schemas/SpectrumResidual"}
          description: "Of the Kramers-Kronig test."
        drt: {anyOf: [{$ref: "#/components/schemas/SpectrumDistribution"}, {type: "null"}]}
    SpectrumFitCurve:
      description: A fit's impedance, closely spaced over the measured band.
      type: object
      required: [name, frequency_hz, real_ohm, imag_ohm]
      properties:
        name: {type: string}
        frequency_hz: {$ref: "#/components/schemas/Numbers"}
        real_ohm: {$ref: "#/components/schemas/Numbers"}
        imag_ohm: {$ref: "#/components/schemas/Numbers"}
    SpectrumResidual:
      description: Measured less modelled, as shares of the magnitude.
      type: object
      required: [frequency_hz, real, imag]
      properties:
        frequency_hz: {type: number}
        real: {type: number}
        imag: {type: number}
    SpectrumDistribution:
      description: The distribution of relaxation times.
      type: object
      required: [tau_s, gamma_ohm]
      properties:
        tau_s: {$ref: "#/components/schemas/Numbers"}
        gamma_ohm: {$ref: "#/components/schemas/Numbers", description: "The resistance for each unit of ln tau."}
    LeadPoint:
      type: object
      additionalProperties: false
      required: [frequency_hz, real_ohm, imag_ohm]
      properties:
        frequency_hz: {type: number}
        real_ohm: {type: number}
        imag_ohm: {type: number}
        sigma_ohm: {type: [number, "null"]}
    LeadCorrection:
      type: object
      required: [id, channel, from_run_id, shunt_ohm, points, created_at]
      properties:
        id: {type: integer}
        channel: {type: string}
        from_run_id: {type: integer}
        shunt_ohm: {type: number}
        points: {type: array, items: {$ref: "#/components/schemas/LeadPoint"}}
        created_at: {$ref: "#/components/schemas/Time"}
    LeadChange:
      type: object
      required: [correction, recomputing]
      properties:
        correction: {$ref: "#/components/schemas/LeadCorrection"}
        recomputing: {type: integer, description: "How many spectra are analysed again."}
