tags:
  - {name: Service, description: "For monitors and tools, at the server's root."}
paths:
  /healthz:
    servers: [{url: /}]
    get:
      operationId: getHealth
      summary: Answers 200 while the database does
      security: []
      responses:
        "200":
          description: It does.
          content: {application/json: {schema: {type: object, required: [status], properties: {status: {const: ok}}}}}
  /openapi.json:
    servers: [{url: /}]
    get:
      operationId: getDescription
      summary: Gives this document
      security: []
      responses:
        "200":
          description: OpenAPI 3.1.
          content: {application/json: {schema: {type: object}}}
  /metrics:
    servers: [{url: /}]
    get:
      operationId: getMetrics
      summary: Gives metrics for Prometheus, also while the database is away
      responses:
        "200":
          description: Prometheus's text format.
          content: {text/plain: {schema: {type: string}}}
