openapi: 3.1.0
info:
  title: DIRE
  version: "1"
  description: |
    Trains networks and computes fits. A request holds a model, its settings and a series' design (length, gaps, times,
    inputs and given rows), never the values to be explained. Within version 1, answers may gain keys and nothing is removed.
  license: {name: MIT, identifier: MIT}
servers:
  - url: /api/v1
security:
  - token: []
  - {}
paths:
  /server:
    get:
      operationId: describeServer
      summary: The server's version and limits
      responses:
        "200":
          description: The server.
          content: {application/json: {schema: {$ref: "#/components/schemas/Server"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /openapi.yaml:
    get:
      operationId: describeAPI
      summary: This description
      responses:
        "200":
          description: The description.
          content: {application/yaml: {}}
        default: {$ref: "#/components/responses/Refusal"}
  /jobs:
    get:
      operationId: listJobs
      summary: Every job, oldest first
      responses:
        "200":
          description: The jobs.
          content: {application/json: {schema: {$ref: "#/components/schemas/List"}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: submitJob
      summary: Submit a job
      description: The same request always names the same job. A failed or cancelled one resumes from its checkpoint.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Request"}
            example: {kind: train, settings: {model: arch, training_steps: 20000}}
      responses:
        "200": {$ref: "#/components/responses/Job", description: "The job was queued, running or done already."}
        "202": {$ref: "#/components/responses/Job", description: The job is stored and queued.}
        "400": {$ref: "#/components/responses/Refusal", description: The body is malformed or has an unknown key.}
        "413": {$ref: "#/components/responses/Refusal", description: The body is too large.}
        "415": {$ref: "#/components/responses/Refusal", description: The body is not declared as JSON.}
        "422": {$ref: "#/components/responses/Refusal", description: The job cannot work or is too large.}
        "429": {$ref: "#/components/responses/Refusal", description: The queue is full.}
        "507": {$ref: "#/components/responses/Refusal", description: The stored jobs are at their limit or the disk is full.}
        default: {$ref: "#/components/responses/Refusal"}
  /jobs/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: showJob
      summary: One job
      responses:
        "200": {$ref: "#/components/responses/Job"}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: deleteJob
      summary: Cancel a job and remove all that is stored of it
      responses:
        "204": {description: The job is gone.}
        default: {$ref: "#/components/responses/Refusal"}
  /jobs/{id}/cancel:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: cancelJob
      summary: Cancel a job and keep its checkpoint
      description: A job that has ended stays as it is.
      responses:
        "200": {$ref: "#/components/responses/Job"}
        default: {$ref: "#/components/responses/Refusal"}
  /jobs/{id}/events:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: followJob
      summary: Follow a job by server-sent events
      description: |
        Each event's data is a whole Job. The first comes at once, and the stream closes after the one in which the job
        is done, failed or cancelled.
      parameters:
        - {name: Last-Event-ID, in: header, schema: {type: string}, description: The id of the last event that was received.}
      security:
        - token: []
        - tokenInQuery: []
        - {}
      responses:
        "200":
          description: The events.
          content: {text/event-stream: {schema: {type: string}}}
        "204": {description: The job has ended and Last-Event-ID names its last event. This stops an EventSource from reconnecting.}
        default: {$ref: "#/components/responses/Refusal"}
  /jobs/{id}/files/{key}:
    parameters:
      - $ref: "#/components/parameters/id"
      - {name: key, in: path, required: true, schema: {type: string}, description: The key of one of the job's files.}
    get:
      operationId: downloadFile
      summary: Download a file of a job's result
      responses:
        "200":
          description: A weights file or a fits file.
          content: {application/octet-stream: {}}
        "500": {$ref: "#/components/responses/Refusal", description: The file is damaged. The job has failed and can be submitted again.}
        default: {$ref: "#/components/responses/Refusal"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: The server's DIRE_TOKEN if it has one.}
    tokenInQuery: {type: apiKey, in: query, name: access_token, description: The same token for a browser's EventSource.}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}}
  responses:
    Job:
      description: The job.
      content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}
    Refusal:
      description: "Any failure: 401 without the token, 403 for a foreign Host or Origin, 404 for an unknown job or file."
      content: {application/json: {schema: {$ref: "#/components/schemas/Refusal"}}}
  schemas:
    Server:
      type: object
      required: [version, limits]
      properties:
        version: {type: string, description: The release of DIRE.}
        limits: {$ref: "#/components/schemas/Limits"}
    Limits:
      type: object
      properties:
        body_bytes: {type: integer}
        training_steps: {type: integer}
        simulations: {type: integer, description: For each node.}
        cells: {type: integer, description: Nodes × simulations × rows × columns of one job's fits.}
        queue: {type: integer, description: Jobs that wait or run.}
        jobs: {type: integer, description: Jobs that are kept.}
        stored_bytes: {type: integer}
    Request:
      type: object
      required: [kind, settings]
      additionalProperties: false
      properties:
        kind:
          enum: [train, fits]
          description: "`train` makes a network. `fits` makes the fits for one design, and first a network if there is none."
        settings: {$ref: "#/components/schemas/Settings"}
        rows: {type: integer, description: The series' length. By default that of `times` or `inputs`, or else the model's usual one.}
        gaps:
          type: array
          items: {type: integer, minimum: 0}
          description: The missing cells, each as row × columns + column, from 0.
        times:
          type: array
          items: {type: number}
          description: Each row's time, never decreasing, for a model with `time`.
        inputs:
          type: array
          items: {type: array, items: {type: number}}
          description: For each of the model's inputs in turn, its value at each row.
        given:
          type: array
          items: {type: array, items: {type: number}}
          description: For each column, the first values that a model with `given` takes as known.
    Settings:
      type: object
      additionalProperties: false
      properties:
        model: {type: string, description: A built-in model's name.}
        model_file: {type: string, description: The text of a model file. It takes the place of `model`.}
        priors:
          type: object
          description: Low and high of a uniform prior, by parameter.
          additionalProperties: {type: array, items: {type: number}, minItems: 2, maxItems: 2}
        constants: {type: object, additionalProperties: {type: number}}
        method: {type: string, description: Fits are made for `lfire` and `verified`.}
        summary: {type: string, default: pooled}
        network: {type: string, contentEncoding: base64, description: A weights file to make fits for.}
        training_steps: {type: integer, description: Steps of 256 simulations. A built-in model needs them to be trained anew.}
        grid: {type: integer, description: Points a side of the paper's plain grid.}
        simulations: {type: integer, description: For each node.}
        budget: {type: integer, description: "Ignored: the steps, the grid and the simulations set a job's size."}
        horizon: {type: integer, description: Ignored.}
        seed: {type: integer, minimum: 0, default: 1, description: The seed of the fits. Training always has seed 1.}
        fresh: {type: boolean, description: Ignored.}
    Job:
      type: object
      required: [id, state]
      properties:
        id: {type: string}
        kind: {type: string, description: The request's. Empty if the job's record is damaged.}
        model: {type: string}
        submitted: {type: integer, description: Milliseconds since 1970.}
        state: {enum: [queued, running, done, failed, cancelled]}
        progress: {$ref: "#/components/schemas/Progress"}
        error: {type: string, description: Why it failed.}
        files: {type: array, items: {$ref: "#/components/schemas/File"}}
    Progress:
      type: object
      properties:
        stage: {enum: [training, simulating, fitting]}
        done: {type: integer}
        total: {type: integer}
        round: {type: integer}
        resumed: {type: integer, description: The step from which an interrupted training went on.}
        loss: {type: number}
    File:
      type: object
      properties:
        key: {type: string, description: The name under which inference with the same settings looks for the file in its cache.}
        bytes: {type: integer}
        sha256: {type: string}
    List:
      type: object
      properties:
        jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
    Refusal:
      type: object
      required: [error]
      properties:
        error: {type: string, description: The cause and the way out.}
