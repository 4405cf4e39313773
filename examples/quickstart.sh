#!/usr/bin/env bash
# Builds Lowvar, starts it on a free port, and asks how likely O-ring damage was at 31 F, the
# temperature of Challenger's last launch. Needs a JDK 17 or later, Maven and curl.
set -euo pipefail
cd "$(dirname "$0")/.."

if [ ! -f target/lowvar.jar ] || [ -n "$(find pom.xml src/main -newer target/lowvar.jar -print -quit)" ]; then
  echo "Building..."
  mvn -B -q -Dmaven.test.skip package
fi

folder=$(mktemp -d)
java --add-modules jdk.incubator.vector -jar target/lowvar.jar \
  --server.port=0 --lowvar.data-dir="$folder" >"$folder/log" 2>&1 &
service=$!
trap 'kill $service 2>/dev/null && wait $service || true; rm -rf "$folder"' EXIT

echo "Starting..."
until grep -qs 'Ready\.' "$folder/log"; do
  if ! kill -0 $service 2>/dev/null; then
    cat "$folder/log" >&2
    exit 1
  fi
  sleep 0.2
done
url=http://127.0.0.1:$(sed -n 's/.*started on port \([0-9]*\).*/\1/p' "$folder/log")

call() { curl --silent --show-error --noproxy '*' "$@"; }

# The first value of a field in the JSON on standard input. In your own scripts, use jq.
field() { grep -o "\"$1\":\"\{0,1\}[^,\"}]*" | sed -n '1s/^[^:]*:"\{0,1\}//p'; }

dataset=$(call "$url/v1/datasets" -H 'Content-Type: text/csv' --data-binary @examples/oring.csv | field id)

job=$(call "$url/v1/jobs" -H 'Content-Type: application/json' -H 'Prefer: wait=60' -d '{
  "target": {
    "model": "logistic-regression",
    "dataset": "'"$dataset"'",
    "options": {"response": "damaged", "predict": [{"temperature": 31}]}
  },
  "stop": {"precision": 0.001},
  "seed": 1
}')
if [ "$(field status <<<"$job")" != succeeded ]; then
  echo "$job" >&2
  exit 1
fi

export LC_ALL=C
estimate() { field "$2" <<<"${job#*"{\"name\":\"$1\""}"; }

printf '\n%-14s %11s %11s %11s\n' quantity mean mcse sd
for name in intercept 'beta[1]' raw_intercept 'raw_beta[1]' 'prediction[1]'; do
  printf '%-14s %11.6f %11.1e %11.6f\n' "$name" \
    "$(estimate "$name" mean)" "$(estimate "$name" mcse)" "$(estimate "$name" sd)"
done
printf '\nProbability of damage at 31 F: %.3f\n' "$(estimate 'prediction[1]' mean)"
echo "Verdict: $(field verdict <<<"$job"), after $(field evaluations <<<"$job") density evaluations."
