$schema: https://json-schema.org/draft/2020-12/schema
description: The settings of the study. config.yaml explains each.
type: object
additionalProperties: false
properties:
  outdir: {type: [string, integer], minLength: 1}
  seed: {type: integer, minimum: 0}

  prices: {$ref: "#/$defs/file"}
  groups: {$ref: "#/$defs/file"}
  weights: {$ref: "#/$defs/file"}
  portfolio_value: {type: [number, "null"], exclusiveMinimum: 0}
  dataset: {enum: [sp500]}
  datasets:
    type: object
    additionalProperties: false
    properties:
      sp500:
        type: object
        additionalProperties: false
        properties:
          package: {type: string}
          member: {type: string}
          sha256: {type: string, pattern: "^[0-9a-f]{64}$"}
          calendar: {type: string}
          first_day: {$ref: "#/$defs/date"}
          last_day: {$ref: "#/$defs/date"}
          largest_move: {$ref: "#/$defs/positive"}
          windows: {$ref: "#/$defs/windows"}
  risk:
    type: object
    additionalProperties: false
    properties:
      estimators: {$ref: "#/$defs/estimators"}
      alphas: {$ref: "#/$defs/alphas"}
      bandwidths:
        type: array
        minItems: 1
        uniqueItems: true
        items: {anyOf: [{$ref: "#/$defs/positive"}, {const: silverman}]}
      least_days: {type: integer, minimum: 10}

$defs:
  file: {type: [string, integer, "null"]}
  positive: {type: number, exclusiveMinimum: 0}
  date: {type: string, pattern: '^\d{4}-\d{2}-\d{2}$'}
  window: {type: [array, "null"], items: {$ref: "#/$defs/date"}, minItems: 2, maxItems: 2}
  windows:
    type: object
    additionalProperties: false
    properties:
      estimation: {$ref: "#/$defs/window"}
      generator: {$ref: "#/$defs/window"}
      backtest: {$ref: "#/$defs/window"}
      heat_maps: {$ref: "#/$defs/window"}
  estimators: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
  alphas:
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 0.5}
