tags:
  - {name: Access, description: "Tokens, agents and the audit trail."}
paths:
  /me:
    get:
      operationId: getCaller
      summary: Tells whose token this is
      responses:
        "200":
          description: The caller.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenHolder"}}}
  /downloads:
    post:
      operationId: createDownload
      summary: Makes a link that fetches one GET route, once, within a minute, with no header
      description: For a browser's downloads. The link has the caller's role, and works on this orchestrator only.
      x-role: viewer
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [path]
              properties:
                path: {type: string, maxLength: 2000, description: "Such as /runs/7/export.bdf.csv, percent-encoded."}
      responses:
        "201":
          description: The link.
          content:
            application/json:
              schema:
                type: object
                required: [url]
                properties:
                  url: {type: string, description: "From the server's root."}
  /tokens:
    get:
      operationId: listTokens
      summary: Lists the tokens, oldest first
      x-role: admin
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                type: object
                required: [tokens]
                properties:
                  tokens: {type: array, items: {$ref: "#/components/schemas/Token"}}
    post:
      operationId: createToken
      summary: Makes a token
      x-role: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [name, role]
              properties:
                name: {type: string}
                role: {type: string, description: "viewer, operator, admin or agent."}
                channels: {type: [array, "null"], items: {type: string}, description: "All that an agent may speak for."}
      responses:
        "201":
          description: The token with its secret.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenCreated"}}}
  /tokens/{token}:
    delete:
      operationId: revokeToken
      summary: Ends a token
      x-role: admin
      parameters: [{name: token, in: path, required: true, description: Its id., schema: {type: integer, minimum: 0}}]
      responses:
        "200":
          description: The token.
          content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}
  /agents:
    get:
      operationId: listAgents
      summary: Lists the agents that have channels or a valid token
      x-role: admin
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                type: object
                required: [agents]
                properties:
                  agents: {type: array, items: {$ref: "#/components/schemas/Agent"}}
  /audit:
    get:
      operationId: listAudit
      summary: Lists the requests to change something, newest first
      x-role: admin
      parameters:
        - {name: name, in: query, description: A token's name., schema: {type: string}}
        - {name: action, in: query, description: Part of the action., schema: {type: string}}
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page of entries.
          content:
            application/json:
              schema:
                type: object
                required: [audit, next]
                properties:
                  audit: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}
                  next: {$ref: "#/components/schemas/Next"}
components:
  schemas:
    TokenHolder:
      type: object
      required: [id, name, role, channels]
      properties:
        id: {type: integer}
        name: {type: string}
        role: {type: string, enum: [viewer, operator, admin, agent]}
        channels: {type: array, items: {type: string}}
    Token:
      allOf: [{$ref: "#/components/schemas/TokenHolder"}]
      type: object
      required: [created_at, revoked_at]
      properties:
        created_at: {$ref: "#/components/schemas/Time"}
        revoked_at: {$ref: "#/components/schemas/TimeOrNull"}
    TokenCreated:
      allOf: [{$ref: "#/components/schemas/TokenHolder"}]
      type: object
      required: [token]
      properties:
        token: {type: string, description: "The secret, which is shown only here."}
    Agent:
      type: object
      required: [name, connected, last_seen, channels, drivers, tokens]
      properties:
        name: {type: string}
        connected: {type: boolean}
        last_seen:
          $ref: "#/components/schemas/TimeOrNull"
          description: "Null if it has not spoken since the orchestrators started."
        channels: {type: array, items: {type: string}}
        drivers: {type: array, items: {type: string}}
        tokens: {type: array, items: {type: integer}, description: "The ids of its valid tokens."}
    AuditEntry:
      type: object
      required: [id, at, name, role, token_id, address, action, details, status]
      properties:
        id: {type: integer}
        at: {$ref: "#/components/schemas/Time"}
        name: {type: string}
        role: {type: string}
        token_id: {type: integer}
        address: {type: string}
        action: {type: string, description: "The method and route, such as POST /runs/7/stop."}
        details:
          type: object
          additionalProperties: {type: string}
          description: "Up to 20 short values of the body, and the id of what was made. No file's text and no secret."
        status:
          type: [integer, "null"]
          description: "Of the answer; null if the caller left or the orchestrator died before it."
