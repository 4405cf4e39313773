#!/usr/bin/env bash
# The chance of O-ring damage at 31 F, with curl and jq. Run: examples/oring.sh
# LOWVAR_URL and LOWVAR_KEY name another service than http://localhost:8080.
set -euo pipefail

# On a refusal, prints the problem document and stops.
call() {
  local reply
  reply=$(curl -sS --fail-with-body ${LOWVAR_KEY:+-H "Authorization: Bearer $LOWVAR_KEY"} \
    "${LOWVAR_URL:-http://localhost:8080}$1" "${@:2}") || { echo "$reply" >&2; return 1; }
  echo "$reply"
}

dataset=$(call /v1/datasets -H 'Content-Type: text/csv' \
  --data-binary "@$(dirname "$0")/oring.csv" | jq -r .id)

job=$(call /v1/jobs -H 'Content-Type: application/json' -d '{
  "target": {
    "model": "logistic-regression",
    "dataset": "'"$dataset"'",
    "options": {"response": "damaged", "predict": [{"temperature": 31}]}
  },
  "seed": 1
}')
while [ "$(jq -r .finishedAt <<<"$job")" = null ]; do
  job=$(call "/v1/jobs/$(jq -r .id <<<"$job")" -H 'Prefer: wait=60')
done

jq -r 'if .status != "succeeded" then error(.error.detail // .status) else .result end
  | "Verdict: \(.verdict)", .warnings[].message,
    (.quantities[] | select(.name == "prediction[1]") | "P(damage at 31 F) = \(.mean) +- \(.mcse)")' \
  <<<"$job"
