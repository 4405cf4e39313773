openapi: 3.1.0
info:
  description: "Bayesian sampling as a service. Submit a model and its data to /v1/jobs,\
    \ and get posterior means with Monte Carlo errors, quantiles, the evidence and\
    \ draws."
  license:
    identifier: Apache-2.0
    name: Apache-2.0
  title: Lowvar
  version: "1"
servers:
- url: /
security:
- key: []
- {}
tags:
- description: Run a model and read what came of it.
  name: jobs
- description: Upload data once for many jobs.
  name: datasets
- description: Check a model without sampling it.
  name: targets
- description: What this service offers.
  name: catalogues
paths:
  /v1/comparisons:
    get:
      operationId: compareJobs
      parameters:
      - description: "Job ids, separated by commas."
        in: query
        name: jobs
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Comparison"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: Compare models of the same observations by their evidence
      tags:
      - jobs
  /v1/datasets:
    get:
      operationId: listDatasets
      parameters:
      - description: From 1 to 1000.
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          default: 50
      - description: The `next` of the page before.
        in: query
        name: cursor
        required: false
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DatasetPage"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: "List datasets, newest first"
      tags:
      - datasets
    post:
      operationId: uploadDataset
      parameters:
      - description: "What separates cells: comma, semicolon, tab, pipe or space."
        in: query
        name: delimiter
        schema:
          type: string
      - description: "The decimal mark: point or comma. The other may then group thousands."
        in: query
        name: decimal
        schema:
          type: string
      - description: "The character set, such as utf-8, windows-1250 or shift_jis."
        in: query
        name: encoding
        schema:
          type: string
      - description: "The line that holds the column names, or false when there are\
          \ none."
        in: query
        name: header
        schema:
          type: string
      requestBody:
        content:
          application/json:
            examples:
              columns:
                value:
                  cured:
                  - 0
                  - 0
                  - 1
                  - 0
                  - 1
                  dose:
                  - 1
                  - 2
                  - 3
                  - 4
                  - 5
            schema:
              type: object
              description: "Columns, or variables in Stan's layout."
          multipart/form-data:
            schema:
              type: object
              additionalProperties:
                type: string
                format: binary
              description: "One part, of any name, that is the file."
          text/csv:
            examples:
              table:
                value: |
                  dose,cured
                  1,0
                  2,0
                  3,1
                  4,0
                  5,1
            schema:
              type: string
              format: binary
        required: true
      responses:
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
          description: Created
        default:
          $ref: "#/components/responses/Problem"
      summary: "Upload a CSV, TSV or JSON file, as the body or as one part of a form"
      tags:
      - datasets
  /v1/datasets/{id}:
    delete:
      operationId: deleteDataset
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        default:
          $ref: "#/components/responses/Problem"
      summary: Delete a dataset that no queued or running job needs
      tags:
      - datasets
    get:
      operationId: getDataset
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: See how a dataset was read
      tags:
      - datasets
  /v1/info:
    get:
      operationId: getInfo
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Info"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: "Get the version, the processor's use and the limits"
      tags:
      - catalogues
  /v1/jobs:
    get:
      operationId: listJobs
      parameters:
      - in: query
        name: status
        required: false
        schema:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
      - description: From 1 to 1000.
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          default: 50
      - description: The `next` of the page before.
        in: query
        name: cursor
        required: false
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/JobPage"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: "List jobs, newest first"
      tags:
      - jobs
    post:
      operationId: submitJob
      parameters:
      - description: "`wait=N` holds the reply until the job ends, for up to N seconds,\
          \ at most 60."
        in: header
        name: Prefer
        required: false
        schema:
          type: string
      - description: "The same key with the same request gives the same job, for as\
          \ long as that is kept."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
      requestBody:
        content:
          application/json:
            examples:
              built-in:
                summary: A built-in model
                value:
                  quantities:
                    helps: "beta[1] > 0"
                  target:
                    data:
                      cured:
                      - 0
                      - 0
                      - 1
                      - 0
                      - 1
                      - 0
                      - 1
                      - 1
                      dose:
                      - 1
                      - 2
                      - 3
                      - 4
                      - 5
                      - 6
                      - 7
                      - 8
                    model: logistic-regression
                    options:
                      response: cured
              expression:
                summary: A log density
                value:
                  seed: 1
                  stop:
                    precision: 0.003
                  target:
                    data:
                      "y":
                      - 1.2
                      - 0.4
                      - 2.2
                      - 1.7
                      - 0.9
                      - 1.4
                      - 2.0
                      - 0.6
                      - 1.1
                      - 1.8
                    logDensity: "normal_lpdf(y | mu, sigma) - log(sigma)"
                    parameters:
                      mu: {}
                      sigma:
                        lower: 0
              stan:
                summary: A Stan program
                value:
                  target:
                    data:
                      "N": 10
                      "y":
                      - 0
                      - 1
                      - 0
                      - 0
                      - 0
                      - 0
                      - 0
                      - 0
                      - 0
                      - 1
                    stan: |
                      data { int N; array[N] int y; }
                      parameters { real<lower=0, upper=1> p; }
                      model { y ~ bernoulli(p); }
            schema:
              $ref: "#/components/schemas/JobRequest"
        required: true
      responses:
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: The job ended within the preferred wait.
        "202":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: The job is accepted.
        default:
          $ref: "#/components/responses/Problem"
      summary: Submit a job
      tags:
      - jobs
  /v1/jobs/{id}:
    delete:
      operationId: deleteJob
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        default:
          $ref: "#/components/responses/Problem"
      summary: Stop a job and remove all that it stored
      tags:
      - jobs
    get:
      operationId: getJob
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - description: "`wait=N` holds the reply until the job ends, for up to N seconds,\
          \ at most 60."
        in: header
        name: Prefer
        required: false
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: Poll a job; it holds the result once it has ended
      tags:
      - jobs
  /v1/jobs/{id}/cancel:
    post:
      operationId: cancelJob
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: Stop a job and keep what it has computed; repeatable
      tags:
      - jobs
  /v1/jobs/{id}/draws:
    get:
      operationId: getDraws
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: format
        required: false
        schema:
          type: string
          default: csv
          enum:
          - csv
          - json
          - stan-csv
      - description: "Variables or elements, as in `beta,m[1,2]`."
        in: query
        name: variables
        required: false
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DrawTable"
            application/zip:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: Stream the equal-weight draws of a job that has ended
      tags:
      - jobs
  /v1/jobs/{id}/events:
    get:
      description: "Each event's data is the job: `progress` whenever it has changed,\
        \ then one `done`, with the result."
      operationId: getEvents
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            text/event-stream:
              schema:
                type: string
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: Follow a job by server-sent events
      tags:
      - jobs
  /v1/jobs/{id}/extend:
    post:
      operationId: extendJob
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - description: "`wait=N` holds the reply until the job ends, for up to N seconds,\
          \ at most 60."
        in: header
        name: Prefer
        required: false
        schema:
          type: string
      - description: "The same key with the same request gives the same job, for as\
          \ long as that is kept."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
      requestBody:
        content:
          application/json:
            examples:
              finer:
                value:
                  stop:
                    precision: 0.001
            schema:
              $ref: "#/components/schemas/ExtendRequest"
        required: true
      responses:
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: The new job ended within the preferred wait.
        "202":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: The new job is accepted.
        default:
          $ref: "#/components/responses/Problem"
      summary: "Go on from an ended job, as a new job, without warming up again"
      tags:
      - jobs
  /v1/jobs/{id}/report:
    get:
      description: "While the job runs it shows the latest partial result, without\
        \ the draws."
      operationId: getReport
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            text/html:
              schema:
                type: string
                format: binary
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: Get a self-contained HTML report
      tags:
      - jobs
  /v1/jobs/{id}/request:
    get:
      operationId: getRequest
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/JobRequest"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: "Get the request, with its seed filled in"
      tags:
      - jobs
  /v1/jobs/{id}/result:
    get:
      operationId: getResult
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Result"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: "Get the result; while the job runs, the latest partial one"
      tags:
      - jobs
  /v1/models:
    get:
      operationId: listModels
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ModelList"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: "List the built-in models, each with a request that runs as it is"
      tags:
      - catalogues
  /v1/samplers:
    get:
      operationId: listSamplers
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SamplerList"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: "List the sampling methods, each with a request that runs as it is"
      tags:
      - catalogues
  /v1/targets/evaluate:
    post:
      description: "On the constrained scale, with no Jacobian and with all constants."
      operationId: evaluateTarget
      requestBody:
        content:
          application/json:
            examples:
              expression:
                value:
                  points:
                  - beta:
                    - 1
                    - 2
                    mu: 0.1
                  target:
                    logDensity: "normal_lpdf(mu | 0, 1) + normal_lpdf(beta | mu, 2)"
                    parameters:
                      beta:
                        size: 2
                      mu: {}
            schema:
              $ref: "#/components/schemas/EvaluateRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Evaluation"
          description: OK
        default:
          $ref: "#/components/responses/Problem"
      summary: "Check a target, and give its log density and gradient at any points"
      tags:
      - targets
components:
  responses:
    Problem:
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
      description: "400 unreadable, 401 no valid key, 403 foreign Host or Origin,\
        \ 404 unknown or another owner's, 409 not in that state, 413 too large, 422\
        \ invalid. 429 (queue, quota or rate) and 503 (database) come with Retry-After."
  schemas:
    BayesFactor:
      type: object
      properties:
        denominator:
          type: string
        logMcse:
          type: number
          format: double
        logValue:
          type: number
          format: double
        mcse:
          type:
          - number
          - "null"
          format: double
        numerator:
          type: string
        value:
          type:
          - number
          - "null"
          format: double
          description: Null when it overflows.
      required:
      - denominator
      - logMcse
      - logValue
      - numerator
    Cause:
      type: object
      properties:
        column:
          type:
          - integer
          - "null"
          format: int32
        line:
          type:
          - integer
          - "null"
          format: int32
          description: "In the program, expression or file, from 1."
        message:
          type: string
        pointer:
          type: string
          description: JSON pointer into the request; empty for the whole of it.
      required:
      - message
      - pointer
    Check:
      type: object
      properties:
        evaluations:
          type: integer
          format: int64
        precision:
          type:
          - number
          - "null"
          format: double
      required:
      - evaluations
    Column:
      type: object
      properties:
        identifier:
          type: string
          description: Its name in expressions and programs.
        name:
          type: string
        type:
          type: string
      required:
      - identifier
      - name
      - type
    ComparedModel:
      type: object
      properties:
        job:
          type: string
        logEvidence:
          $ref: "#/components/schemas/LogEvidence"
        probability:
          type: number
          format: double
          description: "Posterior probability, from equal prior probabilities."
        probabilityMcse:
          type: number
          format: double
        verdict:
          type: string
      required:
      - job
      - logEvidence
      - probability
      - probabilityMcse
      - verdict
    Comparison:
      type: object
      properties:
        bayesFactors:
          type: array
          description: "One for each pair, in the order asked."
          items:
            $ref: "#/components/schemas/BayesFactor"
        models:
          type: array
          items:
            $ref: "#/components/schemas/ComparedModel"
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - bayesFactors
      - models
      - warnings
    Cost:
      type: object
      properties:
        cpuSeconds:
          type: number
          format: double
        evaluations:
          type: integer
          format: int64
        iterations:
          type: integer
          format: int64
          description: "Of each replicate, after warm-up."
        replicates:
          type: integer
          format: int32
        wallSeconds:
          type: number
          format: double
        warmupEvaluations:
          type: integer
          format: int64
      required:
      - cpuSeconds
      - evaluations
      - iterations
      - replicates
      - wallSeconds
      - warmupEvaluations
    Dataset:
      type: object
      properties:
        columns:
          type: array
          items:
            $ref: "#/components/schemas/Column"
        createdAt:
          type: string
          format: date-time
        id:
          type: string
        notes:
          type: array
          description: What was assumed in reading the file.
          items:
            type: string
        rows:
          type: integer
          format: int32
      required:
      - columns
      - createdAt
      - id
      - notes
      - rows
    DatasetPage:
      type: object
      properties:
        datasets:
          type: array
          items:
            $ref: "#/components/schemas/Dataset"
        next:
          type:
          - string
          - "null"
      required:
      - datasets
    DrawTable:
      type: object
      properties:
        columns:
          type: array
          description: "chain, draw, then the quantities."
          items:
            type: string
        rows:
          type: array
          items:
            type: array
            items:
              type:
              - number
              - "null"
              format: double
      required:
      - columns
      - rows
    Estimate:
      type: object
      properties:
        mcse:
          type:
          - number
          - "null"
          format: double
        mean:
          type:
          - number
          - "null"
          format: double
        varianceReduction:
          type:
          - number
          - "null"
          format: double
          description: "The plain average's variance over this one's, on the same\
            \ run."
    EvaluateRequest:
      type: object
      properties:
        keep:
          type:
          - array
          - "null"
          items:
            type: string
        points:
          type:
          - array
          - "null"
          description: Each gives every parameter. Without points the target is only
            checked.
          items:
            type: object
            additionalProperties: {}
        quantities:
          type:
          - object
          - "null"
          additionalProperties:
            type: string
        seed:
          type: integer
          format: int64
        target:
          $ref: "#/components/schemas/Target"
      required:
      - target
    Evaluation:
      type: object
      properties:
        notes:
          type: array
          items:
            type: string
        parameters:
          type: array
          items:
            type: string
        quantities:
          type: array
          items:
            type: string
        values:
          type: array
          items:
            $ref: "#/components/schemas/Value"
      required:
      - notes
      - parameters
      - quantities
      - values
    ExtendRequest:
      type: object
      properties:
        stop:
          $ref: "#/components/schemas/Stop"
      required:
      - stop
    Info:
      type: object
      properties:
        limits:
          $ref: "#/components/schemas/StatedLimits"
        threads:
          type: integer
          format: int32
        vectorLanes:
          type: integer
          format: int32
          description: 1 without the vector module.
        version:
          type: string
      required:
      - limits
      - threads
      - vectorLanes
      - version
    Job:
      type: object
      properties:
        createdAt:
          type: string
          format: date-time
        dataset:
          type:
          - string
          - "null"
        error:
          anyOf:
          - $ref: "#/components/schemas/Problem"
          - type: "null"
        finishedAt:
          type:
          - string
          - "null"
          format: date-time
        id:
          type: string
        model:
          type: string
          description: "The built-in's name, or logDensity, or stan."
        parent:
          type:
          - string
          - "null"
          description: The job that this one extends.
        progress:
          $ref: "#/components/schemas/Progress"
        result:
          anyOf:
          - $ref: "#/components/schemas/Result"
          - type: "null"
        seed:
          type: integer
          format: int64
          description: "As given, or else chosen; it reproduces the job."
        startedAt:
          type:
          - string
          - "null"
          format: date-time
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        verdict:
          type:
          - string
          - "null"
          description: "The result's verdict, once the job has ended."
      required:
      - createdAt
      - id
      - model
      - progress
      - seed
      - status
    JobPage:
      type: object
      properties:
        jobs:
          type: array
          description: Without their results.
          items:
            $ref: "#/components/schemas/Job"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, if there is one."
      required:
      - jobs
    JobRequest:
      type: object
      description: "An unknown field is an error, at any depth; null is the same as\
        \ absent."
      properties:
        draws:
          type: integer
          description: Equal-weight draws to keep in all.
        estimators:
          type:
          - array
          - "null"
          description: "By default, all of the method's that cost little."
          items:
            type: string
        init:
          type:
          - object
          - "null"
          additionalProperties: {}
          description: "Starting values by parameter, on the constrained scale."
        keep:
          type:
          - array
          - "null"
          description: "The variables to report; by default, all."
          items:
            type: string
        quantities:
          type:
          - object
          - "null"
          additionalProperties:
            type: string
          description: "More to report, as expressions by name."
        replicates:
          type: integer
          description: "Independent runs, whose spread gives the errors."
        sampler:
          $ref: "#/components/schemas/Sampler"
        seed:
          type: integer
          format: int64
        stop:
          $ref: "#/components/schemas/Stop"
        target:
          $ref: "#/components/schemas/Target"
      required:
      - target
    LogEvidence:
      type: object
      properties:
        mcse:
          type: number
          format: double
        value:
          type: number
          format: double
      required:
      - mcse
      - value
    ModelEntry:
      type: object
      properties:
        description:
          type: string
        example:
          $ref: "#/components/schemas/JobRequest"
        name:
          type: string
        options:
          type: array
          items:
            $ref: "#/components/schemas/OptionEntry"
        quantities:
          type: array
          items:
            $ref: "#/components/schemas/Output"
      required:
      - description
      - example
      - name
      - options
      - quantities
    ModelList:
      type: object
      properties:
        models:
          type: array
          items:
            $ref: "#/components/schemas/ModelEntry"
      required:
      - models
    ModelOptions:
      type: object
      description: Each option names the models that take it; /v1/models has the defaults.
      properties:
        categorical:
          type:
          - array
          - "null"
          description: "logistic-regression, linear-regression, poisson-regression,\
            \ gp-regression, model-selection: Predictors to dummy-code whatever they\
            \ hold, such as numbered groups."
          items:
            type: string
        covariance:
          type:
          - array
          - "null"
          description: "gaussian: The covariance matrix; by default, the identity."
          items:
            type: array
            items:
              type: number
        covariances:
          type:
          - array
          - "null"
          description: "gaussian-mixture: Each component's covariance matrix; by default,\
            \ the identity."
          items:
            type: array
            items:
              type: array
              items:
                type: number
        dropMissing:
          type: boolean
          description: "logistic-regression, linear-regression, poisson-regression,\
            \ gp-regression, model-selection: Leave out rows with an empty cell in\
            \ a column that is used, instead of refusing them."
        g:
          type: number
          description: "linear-regression: Zellner's prior for the coefficients, normal\
            \ with covariance (sigma^2 / g) (X'X)^-1 for the centred predictors X,\
            \ so 1 / N is weak. Many texts call 1 / g by this name. priorScale then\
            \ applies to the intercept alone."
          exclusiveMinimum: 0.0
        intercept:
          type: boolean
          description: "model-selection: Give every subset an intercept, with a flat\
            \ prior."
        lengthScales:
          type: string
          description: "gp-regression: One length scale for all predictors, or one\
            \ for each."
          enum:
          - shared
          - per-input
        mean:
          type:
          - array
          - "null"
          description: "gaussian: The mean, which sets the dimension."
          items:
            type: number
        means:
          type:
          - array
          - "null"
          description: "gaussian-mixture: Each component's mean."
          items:
            type: array
            items:
              type: number
        noiseScale:
          type: number
          description: |-
            linear-regression: The sd of the noise, if known. Otherwise it is the parameter sigma, with an exponential prior whose mean is the response's sd, or 1 / sigma if priorScale is flat.

            model-selection: The sd of the noise, if known; the coefficients' prior covariance is then g (X'X)^-1. Otherwise it is g sigma^2 (X'X)^-1, and sigma has the prior 1 / sigma.
          exclusiveMinimum: 0.0
        predict:
          type:
          - array
          - "null"
          description: "logistic-regression, linear-regression, poisson-regression,\
            \ gp-regression: New rows at which to predict, each an object with a value\
            \ for every predictor."
          items:
            type: object
        predictors:
          type:
          - array
          - "null"
          description: "logistic-regression, linear-regression, poisson-regression,\
            \ gp-regression, model-selection: The columns that explain it; by default,\
            \ all others. Each column of a matrix counts as one, and text is dummy-coded."
          items:
            type: string
        prior:
          type: string
          description: |-
            stochastic-volatility: beta-gamma: (phi + 1) / 2 ~ Beta(20, 0.2) and s2 ~ Gamma(0.5, 0.5). gaussian: normal priors on their logit and log, with the same means and variances.

            gp-regression: What is normal a priori for a squared length v: log(v), or log(exp(v) - 1).
          enum:
          - beta-gamma
          - gaussian
          - log-normal
          - softplus-normal
        priorScale:
          description: |-
            logistic-regression, linear-regression, poisson-regression: The sd of the normal prior, centred on 0, of the intercept and each coefficient; or "flat".

            gp-regression: The sd of the normal priors, which are centred on 0, for the log variances and the transformed lengths.
        response:
          type: string
          description: |-
            logistic-regression, linear-regression, poisson-regression, gp-regression, model-selection: The column to explain.

            stochastic-volatility: The column of returns, in time order and with mean 0.
        signalVariance:
          type: number
          description: "gp-regression: The variance of the function, if known. Otherwise\
            \ it is learnt."
          exclusiveMinimum: 0.0
        standardize:
          type: boolean
          description: |-
            logistic-regression, linear-regression, poisson-regression: Centre each predictor and divide it by its sample sd, so that one prior suits all.

            gp-regression: Centre each predictor and the response, and divide them by their sample sds. The variances and lengths are then in those units.
        subsets:
          type: integer
          description: "model-selection: The most subsets to report, the most probable\
            \ first."
          maximum: 16384
          minimum: 1
        weights:
          type:
          - array
          - "null"
          description: "gaussian-mixture: Each component's weight, scaled to sum to\
            \ 1; by default, equal."
          items:
            type: number
            exclusiveMinimum: 0.0
    OptionEntry:
      type: object
      properties:
        default: {}
        description:
          type: string
        name:
          type: string
        schema:
          type: object
          additionalProperties: {}
          description: The JSON Schema of its value.
      required:
      - description
      - name
      - schema
    Output:
      type: object
      properties:
        description:
          type: string
        name:
          type: string
      required:
      - description
      - name
    ParameterSpec:
      type: object
      properties:
        lower:
          description: The lower bound.
        size:
          description: "A length, or [rows, columns]."
        upper:
          description: The upper bound.
    Problem:
      type: object
      properties:
        detail:
          type: string
        errors:
          type: array
          items:
            $ref: "#/components/schemas/Cause"
        status:
          type: integer
          format: int32
        title:
          type: string
        type:
          type: string
      required:
      - detail
      - errors
      - status
      - title
      - type
    Progress:
      type: object
      properties:
        evaluations:
          type: integer
          format: int64
        fraction:
          type: number
          format: double
        phase:
          type: string
        precision:
          type:
          - number
          - "null"
          format: double
      required:
      - evaluations
      - fraction
      - phase
    Quantity:
      type: object
      properties:
        ess:
          type:
          - number
          - "null"
          format: double
          description: (sd / mcse)^2.
        essBulk:
          type:
          - number
          - "null"
          format: double
          description: Bulk effective size of the kept draws.
        essTail:
          type:
          - number
          - "null"
          format: double
          description: Tail effective size of the kept draws.
        estimates:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/Estimate"
        estimator:
          type: string
          description: The estimator behind mean and mcse.
        flag:
          type:
          - string
          - "null"
          description: Present when the quantity is constant or not-finite.
        label:
          type:
          - string
          - "null"
        mcse:
          type:
          - number
          - "null"
          format: double
          description: Monte Carlo standard error of the mean.
        mean:
          type:
          - number
          - "null"
          format: double
        name:
          type: string
        quantileMcse:
          type: object
          additionalProperties:
            type:
            - number
            - "null"
            format: double
        quantiles:
          type: object
          additionalProperties:
            type:
            - number
            - "null"
            format: double
        rhat:
          type:
          - number
          - "null"
          format: double
        sd:
          type:
          - number
          - "null"
          format: double
      required:
      - estimates
      - estimator
      - name
      - quantileMcse
      - quantiles
    Result:
      type: object
      properties:
        cost:
          $ref: "#/components/schemas/Cost"
        diagnostics:
          type: object
          additionalProperties: {}
        history:
          type: array
          description: The error each time that the stop rule was checked.
          items:
            $ref: "#/components/schemas/Check"
        log:
          type: array
          description: "What the model printed, cut short if long."
          items:
            type: string
        logEvidence:
          anyOf:
          - $ref: "#/components/schemas/LogEvidence"
          - type: "null"
          description: Null when it is withheld; diagnostics.evidenceWithheld says
            why.
        method:
          type: string
          description: The method that ran.
        notes:
          type: array
          description: What was assumed in reading the model and its data.
          items:
            type: string
        partial:
          type: boolean
          description: "True while the job runs, and when a cancel or the time limit\
            \ ended it."
        quantities:
          type: array
          items:
            $ref: "#/components/schemas/Quantity"
        stoppedBy:
          type:
          - string
          - "null"
          description: "precision, iterations, evaluations, seconds or cancel; null\
            \ while running."
        verdict:
          type: string
          description: "reliable, doubtful or unreliable; the warnings say why."
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - cost
      - diagnostics
      - history
      - log
      - method
      - notes
      - partial
      - quantities
      - verdict
      - warnings
    Sampler:
      type: object
      description: Each option names the methods that take it; /v1/samplers has the
        defaults.
      properties:
        adapt:
          type: boolean
          description: "mp-qmcmc: Whether warm-up refines the fit at the mode on pilot\
            \ runs."
        adaptDuringSampling:
          type: boolean
          description: "mp-qmcmc: Whether each chain goes on updating a Gaussian's\
            \ mean and covariance."
        adaptation:
          type: string
          description: "adaptive-im: How the proposal is fitted: by gradients (sticking\
            \ the landing, or DSVI), by weighted EM, or not at all. By default stl,\
            \ or moments where gradients would mislead: for a mixture, several modes,\
            \ a jump or a hard edge."
          enum:
          - stl
          - dsvi
          - moments
          - none
        batchSize:
          type: integer
          description: "adaptive-im: The proposals behind each step of stl or dsvi."
          maximum: 65536
          minimum: 1
        components:
          type: integer
          description: "adaptive-im: Of a mixture. By default one for each mode found,\
            \ and at least 2."
          maximum: 16
          minimum: 2
        control:
          type: string
          description: "rwm, mala: What warm-up tunes: the covariance and the step,\
            \ the step alone, the proposal for the least autocorrelation, or nothing.\
            \ With kernels the default is efficiency; without preconditioning, acceptance."
          enum:
          - moments
          - acceptance
          - efficiency
          - none
        controlVariate:
          type: boolean
          description: "rwm, mala, ula: Whether differences between successive states\
            \ correct the full mixture's density."
        degreesOfFreedom:
          type: integer
          description: "adaptive-im: Of a Student-t proposal or a mixture's components.\
            \ By default a pilot run chooses."
          maximum: 100
          minimum: 5
        estimateDuringAdaptation:
          type: boolean
          description: "adaptive-im: Go on adapting after warm-up, each replicate\
            \ on its own, and estimate from those steps."
        gradient:
          type: string
          description: "rwm, mala: How acceptance and efficiency are controlled. multi-chain\
            \ uses the noisier gradients of Andrieu and Robert, and their Frobenius\
            \ criterion."
          enum:
          - one-chain
          - multi-chain
        kernel:
          type: string
          description: "mp-qmcmc: Where proposals come from."
          enum:
          - independent
          - random-walk
          - smmala
        kernels:
          type:
          - array
          - "null"
          description: "rwm, mala: A mixture of up to 8 kernels, whose weights are\
            \ learnt. Each is a step size, or an object with any of stepSize, weight\
            \ (at the start) and covariance (of the unconstrained parameters)."
          items:
            oneOf:
            - type: number
              exclusiveMaximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
              exclusiveMinimum: 0.0
            - type: object
              properties:
                covariance:
                  type: array
                  items:
                    type: array
                    items:
                      type: number
                stepSize:
                  type: number
                  exclusiveMaximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
                  exclusiveMinimum: 0.0
                weight:
                  type: number
                  exclusiveMinimum: 0.0
        maxDepth:
          type: integer
          description: "nuts: A trajectory has fewer than 2^maxDepth leapfrog steps."
          maximum: 20
          minimum: 1
        method:
          type: string
          description: "By default, auto."
          enum:
          - auto
          - mp-qmcmc
          - adaptive-im
          - rwm
          - mala
          - ula
          - nuts
        metric:
          type: string
          description: "mp-qmcmc: For smmala: the fitted precision, or its mean with\
            \ the negative Hessian at each point (d more evaluations)."
          enum:
          - fixed
          - local
        mixture:
          type: string
          description: "rwm, mala, ula: The states that mcis and lais weigh a proposal\
            \ against: a thinned subset of several chains, or all of its own chain,\
            \ at quadratic cost and with a small bias."
          enum:
          - subset
          - full
        mixtureSize:
          type: integer
          description: "rwm, mala, ula: The most states in a mixture. By default 256\
            \ or 1,024 for a subset, 16,384 for full."
          maximum: 65536
          minimum: 2
        precondition:
          type: boolean
          description: "rwm, mala, ula: Whether proposals start with the covariance\
            \ of a Gaussian fit. If not, stepSize is in the units of the unconstrained\
            \ parameters."
        proposal:
          type: string
          description: "adaptive-im: The family of the proposal. By default it has\
            \ a component for each mode found, and a pilot run chooses its tails:\
            \ Gaussian if those are heavy enough, else Student-t."
          enum:
          - gaussian
          - student-t
          - mixture
        proposals:
          type: integer
          description: "mp-qmcmc: Proposals in an iteration; under a CUD stream, about\
            \ this many."
          maximum: 65536
          minimum: 1
        scale:
          type: number
          description: "mp-qmcmc: The spread of smmala's proposals, where it should\
            \ differ from stepSize."
          exclusiveMinimum: 0.0
        stepSize:
          type: number
          description: |-
            mp-qmcmc: Of random-walk and smmala, in posterior standard deviations; by default it suits the fit.

            rwm, mala, ula: The proposal's standard deviation, in units of the preconditioner. For rwm and mala, where tuning starts; ula keeps it.
          exclusiveMinimum: 0.0
        stream:
          type: string
          description: "mp-qmcmc: The driving numbers."
          enum:
          - cud
          - cud-chen
          - cud-lcg
          - pseudo
        targetAcceptance:
          type: number
          description: |-
            rwm, mala: The acceptance rate to tune for. By default 0.234 + 0.206 / d for rwm, 0.574 for mala.

            nuts: The mean acceptance that the step size is tuned to. By default 0.8, raised when there are divergences or many steps have to be divided.
          exclusiveMaximum: 1.0
          exclusiveMinimum: 0.0
        transition:
          type: string
          description: "mp-qmcmc: How the chain moves among an iteration's points."
          enum:
          - barker
          - peskun
          - suwa-todo
          - tjelmeland
        warmup:
          type: integer
          description: |-
            auto: Warm-up transitions of each chain if nuts is picked; by default it chooses.

            mp-qmcmc: Iterations of each replicate to discard, after the pilot runs; by default 100, or 0 for the independent kernel.

            adaptive-im: Proposals of each replicate spent on adapting one shared proposal. By default it depends on the target's dimension and cost.

            rwm, mala, ula: Steps of each chain before sampling. By default 2,000 or more, by dimension and control.

            nuts: Warm-up transitions of each chain. By default it ends when the metric has settled.
          minimum: 0
    SamplerEntry:
      type: object
      properties:
        costly:
          type: array
          description: The estimators that run only when asked for.
          items:
            type: string
        description:
          type: string
        estimators:
          type: array
          description: The first that covers a quantity is its headline.
          items:
            type: string
        example:
          $ref: "#/components/schemas/JobRequest"
        name:
          type: string
        options:
          type: array
          items:
            $ref: "#/components/schemas/OptionEntry"
      required:
      - costly
      - description
      - estimators
      - example
      - name
      - options
    SamplerList:
      type: object
      properties:
        samplers:
          type: array
          items:
            $ref: "#/components/schemas/SamplerEntry"
      required:
      - samplers
    StatedLimits:
      type: object
      properties:
        bodyBytes:
          type: integer
          format: int64
        compileSeconds:
          type: integer
          format: int64
        datasetCells:
          type: integer
          format: int64
        dimension:
          type: integer
          format: int32
        draws:
          type: integer
          format: int32
        jobMemoryBytes:
          type: integer
          format: int64
        nesting:
          type: integer
          format: int32
        quantities:
          type: integer
          format: int32
        queueCapacity:
          type: integer
          format: int32
        replicates:
          type: integer
          format: int32
        requestsPerSecond:
          type: integer
          format: int32
        retentionSeconds:
          type:
          - integer
          - "null"
          format: int64
          description: Null when jobs are kept until deleted.
        seconds:
          type: integer
          format: int64
        storageBytes:
          type: integer
          format: int64
        uploadBytes:
          type: integer
          format: int64
      required:
      - bodyBytes
      - compileSeconds
      - datasetCells
      - dimension
      - draws
      - jobMemoryBytes
      - nesting
      - quantities
      - queueCapacity
      - replicates
      - requestsPerSecond
      - seconds
      - storageBytes
      - uploadBytes
    Stop:
      type: object
      description: "The first reached ends the run. With none but seconds, precision\
        \ is 0.01."
      properties:
        evaluations:
          type: integer
          format: int64
          description: Of the density in all.
          minimum: 1
        iterations:
          type: integer
          format: int64
          description: "Of each replicate, after warm-up."
          minimum: 1
        precision:
          type: number
          format: double
          description: Every quantity's mcse / sd.
          exclusiveMinimum: 0
        seconds:
          type: number
          format: double
          description: "By default, 600."
          exclusiveMinimum: 0
    Target:
      type: object
      description: "One of model, logDensity and stan; with data, dataset, both or\
        \ neither."
      properties:
        data:
          type:
          - object
          - "null"
          additionalProperties: {}
          description: In Stan's JSON layout.
        dataset:
          type: string
          description: "An upload's id. Its columns become vectors, and N its row\
            \ count."
        logDensity:
          type: string
          description: "A Stan expression, in which / is real division."
        model:
          type: string
          description: A built-in of /v1/models.
          enum:
          - logistic-regression
          - linear-regression
          - poisson-regression
          - gaussian
          - gaussian-mixture
          - stochastic-volatility
          - gp-regression
          - model-selection
        options:
          $ref: "#/components/schemas/ModelOptions"
        parameters:
          type:
          - object
          - "null"
          additionalProperties:
            $ref: "#/components/schemas/ParameterSpec"
          description: "Those of logDensity, by name."
        stan:
          type: string
          description: The text of a Stan program.
    Value:
      type: object
      properties:
        gradient:
          type: array
          items:
            type:
            - number
            - "null"
            format: double
        logDensity:
          type:
          - number
          - "null"
          format: double
        rejection:
          type:
          - string
          - "null"
      required:
      - gradient
    Warning:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
      required:
      - code
      - message
  securitySchemes:
    key:
      description: Needed when the service has lowvar.api-keys.
      scheme: bearer
      type: http
