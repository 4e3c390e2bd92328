tags:
  - {name: Notices, description: "What people should hear of, and the webhooks that tell them."}
paths:
  /notices:
    get:
      operationId: listNotices
      summary: Lists notices, newest first
      parameters:
        - name: kind
          in: query
          description: "Kinds, with commas between. Default: trip,finish,action."
          schema: {type: string}
        - {name: open, in: query, description: Only those that still need somebody., schema: {type: boolean}}
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page of notices.
          content:
            application/json:
              schema:
                type: object
                required: [notices, next]
                properties:
                  notices: {type: array, items: {$ref: "#/components/schemas/Notice"}}
                  next: {$ref: "#/components/schemas/Next"}
  /notices/{notice}/acknowledge:
    post:
      operationId: acknowledgeNotice
      summary: Closes a notice; its cause stays as it is
      parameters: [{name: notice, in: path, required: true, schema: {type: integer, minimum: 0}}]
      responses:
        "200":
          description: The notice.
          content: {application/json: {schema: {$ref: "#/components/schemas/Notice"}}}
  /webhooks:
    get:
      operationId: listWebhooks
      summary: Lists the webhooks, without their secrets
      x-role: admin
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                type: object
                required: [webhooks]
                properties:
                  webhooks: {type: array, items: {$ref: "#/components/schemas/Webhook"}}
    post:
      operationId: addWebhook
      summary: Adds a webhook, which is told of notices from now on
      x-role: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [url]
              properties:
                url: {type: string}
                kinds:
                  type: array
                  items: {type: string}
                  description: "Of trip, finish, action and routine. Default: the first three."
      responses:
        "201": {$ref: "#/components/responses/WebhookAnswer"}
  /webhooks/{webhook}:
    delete:
      operationId: removeWebhook
      summary: Removes a webhook and what it has yet to be told
      x-role: admin
      parameters: [{$ref: "#/components/parameters/WebhookId"}]
      responses:
        "200": {$ref: "#/components/responses/WebhookAnswer"}
  /webhooks/{webhook}/test:
    post:
      operationId: testWebhook
      summary: Sends one call of the kind test, and waits for the answer
      x-role: admin
      parameters: [{$ref: "#/components/parameters/WebhookId"}]
      responses:
        "200":
          description: How it went.
          content:
            application/json:
              schema:
                type: object
                required: [delivered, failure]
                properties:
                  delivered: {type: boolean}
                  failure: {type: [string, "null"]}
  /webhooks/{webhook}/retry:
    post:
      operationId: retryWebhook
      summary: Makes every undelivered notice due now, also those given up
      x-role: admin
      parameters: [{$ref: "#/components/parameters/WebhookId"}]
      responses:
        "200": {$ref: "#/components/responses/WebhookAnswer"}
  /webhooks/{webhook}/deliveries:
    get:
      operationId: listWebhookDeliveries
      summary: Lists a webhook's deliveries, newest first
      x-role: admin
      parameters:
        - $ref: "#/components/parameters/WebhookId"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: A page of deliveries.
          content:
            application/json:
              schema:
                type: object
                required: [deliveries, next]
                properties:
                  deliveries:
                    type: array
                    items:
                      type: object
                      required: [id, notice_id, message, state, attempts, attempted_at, due_at, failure]
                      properties:
                        id: {type: integer}
                        notice_id: {type: integer}
                        message: {type: string}
                        state: {type: string, enum: [pending, delivered, failed]}
                        attempts: {type: integer}
                        attempted_at: {$ref: "#/components/schemas/TimeOrNull"}
                        due_at: {$ref: "#/components/schemas/TimeOrNull"}
                        failure: {type: [string, "null"], description: Of the latest attempt.}
                  next: {$ref: "#/components/schemas/Next"}
components:
  parameters:
    WebhookId: {name: webhook, in: path, required: true, schema: {type: integer, minimum: 0}}
  responses:
    WebhookAnswer:
      description: The webhook.
      content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
  schemas:
    Notice:
      type: object
      required: [id, occasion, kind, message, details, raised_at, open, closed_at, closed_by]
      properties:
        id: {type: integer}
        occasion: {type: string, description: "Names what happened, such as run/7/tripped."}
        kind: {type: string, enum: [trip, finish, action, routine]}
        message: {type: string}
        details: {type: object, description: "Whichever apply of run, cell, channel, chamber, campaign, lot and more."}
        raised_at: {$ref: "#/components/schemas/Time"}
        open: {type: boolean, description: A trip or an action that is not closed.}
        closed_at: {$ref: "#/components/schemas/TimeOrNull"}
        closed_by: {type: [string, "null"], description: Who acknowledged it; null when its cause went away.}
    Webhook:
      type: object
      required: [id, url, kinds, created_at, pending, failed, delivered_at, failure]
      properties:
        id: {type: integer}
        url: {type: string}
        kinds: {type: array, items: {type: string}}
        created_at: {$ref: "#/components/schemas/Time"}
        pending: {type: integer}
        failed: {type: integer, description: Deliveries that were given up.}
        delivered_at: {$ref: "#/components/schemas/TimeOrNull"}
        failure: {type: [string, "null"], description: Of the latest attempt at anything still undelivered.}
        secret: {type: string, description: Only in the answer that adds it.}
