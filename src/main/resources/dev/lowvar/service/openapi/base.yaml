# The parts of the API's description that no Java type gives. Routes and replies come from the
# controllers, and the options of models and samplers from their registries.
openapi: 3.1.0
info:
  title: Lowvar
  version: "1"
  description: >-
    Bayesian sampling as a service. Submit a model and its data to /v1/jobs, and get posterior means
    with Monte Carlo errors, quantiles, the evidence and draws.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers:
  - url: /
security:
  - key: []
  - {}
tags:
  - {name: jobs, description: Run a model and read what came of it.}
  - {name: datasets, description: Upload data once for many jobs.}
  - {name: targets, description: Check a model without sampling it.}
  - {name: catalogues, description: What this service offers.}
components:
  securitySchemes:
    key: {type: http, scheme: bearer, description: Needed when the service has lowvar.api-keys.}
  responses:
    Problem:
      description: >-
        400 unreadable, 401 no valid key, 403 foreign Host or Origin, 404 unknown or another owner's,
        409 not in that state, 413 too large, 422 invalid. 429 (queue, quota or rate) and 503
        (database) come with Retry-After.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
  requestBodies:
    submitJob:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/JobRequest"}
          examples:
            built-in:
              summary: A built-in model
              value:
                target:
                  model: logistic-regression
                  data:
                    dose: [1, 2, 3, 4, 5, 6, 7, 8]
                    cured: [0, 0, 1, 0, 1, 0, 1, 1]
                  options: {response: cured}
                quantities: {helps: "beta[1] > 0"}
            expression:
              summary: A log density
              value:
                target:
                  logDensity: normal_lpdf(y | mu, sigma) - log(sigma)
                  parameters: {mu: {}, sigma: {lower: 0}}
                  data: {"y": [1.2, 0.4, 2.2, 1.7, 0.9, 1.4, 2.0, 0.6, 1.1, 1.8]}
                stop: {precision: 0.003}
                seed: 1
            stan:
              summary: A Stan program
              value:
                target:
                  stan: |
                    data { int N; array[N] int y; }
                    parameters { real<lower=0, upper=1> p; }
                    model { y ~ bernoulli(p); }
                  data: {"N": 10, "y": [0, 1, 0, 0, 0, 0, 0, 0, 0, 1]}
    extendJob:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/ExtendRequest"}
          examples:
            finer:
              value: {stop: {precision: 0.001}}
    evaluateTarget:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/EvaluateRequest"}
          examples:
            expression:
              value:
                target:
                  logDensity: normal_lpdf(mu | 0, 1) + normal_lpdf(beta | mu, 2)
                  parameters: {mu: {}, beta: {size: 2}}
                points: [{mu: 0.1, beta: [1, 2]}]
    uploadDataset:
      required: true
      content:
        text/csv:
          schema: {type: string, format: binary}
          examples:
            table:
              value: "dose,cured\n1,0\n2,0\n3,1\n4,0\n5,1\n"
        application/json:
          schema: {type: object, description: "Columns, or variables in Stan's layout."}
          examples:
            columns:
              value: {dose: [1, 2, 3, 4, 5], cured: [0, 0, 1, 0, 1]}
        multipart/form-data:
          schema:
            type: object
            # With a named property, openapi-generator imports a class that it does not write.
            description: One part, of any name, that is the file.
            additionalProperties: {type: string, format: binary}
  schemas:
    JobRequest:
      type: object
      description: An unknown field is an error, at any depth; null is the same as absent.
      required: [target]
      properties:
        target: {$ref: "#/components/schemas/Target"}
        quantities:
          type: [object, "null"]
          description: More to report, as expressions by name.
          additionalProperties: {type: string}
        sampler: {$ref: "#/components/schemas/Sampler"}
        estimators:
          type: [array, "null"]
          description: By default, all of the method's that cost little.
          items: {type: string}
        stop: {$ref: "#/components/schemas/Stop"}
        replicates: {type: integer, description: "Independent runs, whose spread gives the errors."}
        draws: {type: integer, description: Equal-weight draws to keep in all.}
        keep:
          type: [array, "null"]
          description: The variables to report; by default, all.
          items: {type: string}
        init:
          type: [object, "null"]
          description: Starting values by parameter, on the constrained scale.
          additionalProperties: {}
        seed: {type: integer, format: int64}
    ExtendRequest:
      type: object
      required: [stop]
      properties:
        stop: {$ref: "#/components/schemas/Stop"}
    EvaluateRequest:
      type: object
      required: [target]
      properties:
        target: {$ref: "#/components/schemas/Target"}
        points:
          type: [array, "null"]
          description: Each gives every parameter. Without points the target is only checked.
          items: {type: object, additionalProperties: {}}
        quantities:
          type: [object, "null"]
          additionalProperties: {type: string}
        keep:
          type: [array, "null"]
          items: {type: string}
        seed: {type: integer, format: int64}
    Target:
      type: object
      description: One of model, logDensity and stan; with data, dataset, both or neither.
      properties:
        model: {type: string, description: A built-in of /v1/models.}
        options: {$ref: "#/components/schemas/ModelOptions"}
        logDensity: {type: string, description: "A Stan expression, in which / is real division."}
        parameters:
          type: [object, "null"]
          description: Those of logDensity, by name.
          additionalProperties: {$ref: "#/components/schemas/ParameterSpec"}
        stan: {type: string, description: The text of a Stan program.}
        data:
          type: [object, "null"]
          description: In Stan's JSON layout.
          additionalProperties: {}
        dataset: {type: string, description: "An upload's id. Its columns become vectors, and N its row count."}
    ParameterSpec:
      type: object
      properties:
        size: {description: "A length, or [rows, columns]."}
        lower: {description: The lower bound.}
        upper: {description: The upper bound.}
    ModelOptions:
      type: object
      description: Each option names the models that take it; /v1/models has the defaults.
    Sampler:
      type: object
      description: Each option names the methods that take it; /v1/samplers has the defaults.
      properties:
        method: {type: string, description: "By default, auto."}
    Stop:
      type: object
      description: The first reached ends the run. With none but seconds, precision is 0.01.
      properties:
        precision: {type: number, format: double, exclusiveMinimum: 0, description: Every quantity's mcse / sd.}
        iterations: {type: integer, format: int64, minimum: 1, description: "Of each replicate, after warm-up."}
        evaluations: {type: integer, format: int64, minimum: 1, description: Of the density in all.}
        seconds: {type: number, format: double, exclusiveMinimum: 0, description: "By default, 600."}
    DrawTable:
      type: object
      required: [columns, rows]
      properties:
        columns:
          type: array
          description: chain, draw, then the quantities.
          items: {type: string}
        rows:
          type: array
          items: {type: array, items: {type: [number, "null"], format: double}}
