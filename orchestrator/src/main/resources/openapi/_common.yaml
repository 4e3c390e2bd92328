# Every other file in this folder holds one subject's `tags`, `paths` and `components`, and is merged into this one.
# Names under `components` are shared by all files. Each operation is given its file's tag, the Problem as its `default`
# response, and an `x-role` unless it has one: viewer for GET, operator for the rest.
openapi: 3.1.0
info:
  title: cellfarm
  version: "1"
  description: |
    Positive current charges, names end in their unit, and times of day are UTC in ISO 8601.
    An operation's `x-role` is the least role that may call it. Answers gain fields over time; requests refuse unknown ones.
servers:
  - url: /api/v1
security:
  - token: []
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    Limit:
      {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 100}}
    Cursor:
      {name: cursor, in: query, description: The `next` of the page before., schema: {type: string}}
    RunId:
      {name: run, in: path, required: true, schema: {type: integer, minimum: 0}}
    ChannelName:
      {name: channel, in: path, required: true, schema: {type: string}}
    CellId:
      {name: cell, in: path, required: true, schema: {type: string}}
    CellTypeName:
      {name: type, in: path, required: true, schema: {type: string}}
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: Any text that is new for each submission, such as a UUID. Sending it again makes nothing more.
      schema: {type: string, minLength: 1, maxLength: 200}
  responses:
    Problem:
      description: A failure.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
  schemas:
    Problem:
      description: Problem details, as in RFC 9457.
      type: object
      required: [title, status, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        detail: {type: string, description: The cause and the remedy.}
        problems: {type: array, items: {$ref: "#/components/schemas/LineProblem"}}
    LineProblem:
      type: object
      required: [line, message]
      properties:
        line: {type: integer, description: From 1; 0 for none.}
        message: {type: string}
    Next:
      description: The `cursor` of the next page, or null on the last.
      type: [string, "null"]
    Time: {type: string, format: date-time}
    TimeOrNull: {type: [string, "null"], format: date-time}
    TextFile:
      type: object
      additionalProperties: false
      required: [file_name, text]
      properties:
        file_name: {type: string, description: For messages.}
        text: {type: string}
