// The chance of O-ring damage at 31 F, on Node 18 or later. Run: node examples/oring.mjs
// LOWVAR_URL and LOWVAR_KEY name another service than http://localhost:8080.
import { readFile } from "node:fs/promises";

const { LOWVAR_URL = "http://localhost:8080", LOWVAR_KEY } = process.env;

async function call(path, headers, body) {
  const reply = await fetch(LOWVAR_URL + path, {
    method: body ? "POST" : "GET",
    headers: { ...headers, ...(LOWVAR_KEY && { Authorization: `Bearer ${LOWVAR_KEY}` }) },
    body,
  });
  const json = await reply.json();
  if (!reply.ok) throw new Error(json.detail);
  return json;
}

const file = await readFile(new URL("oring.csv", import.meta.url));
const dataset = await call("/v1/datasets", { "Content-Type": "text/csv" }, file);

const request = {
  target: {
    model: "logistic-regression",
    dataset: dataset.id,
    options: { response: "damaged", predict: [{ temperature: 31 }] },
  },
  seed: 1,
};
let job = await call("/v1/jobs", { "Content-Type": "application/json" }, JSON.stringify(request));
while (!job.finishedAt) {
  job = await call(`/v1/jobs/${job.id}`, { Prefer: "wait=60" });
}
if (job.status !== "succeeded") throw new Error(job.error?.detail ?? job.status);

console.log(`Verdict: ${job.result.verdict}`);
for (const warning of job.result.warnings) console.log(warning.message);
const { mean, mcse } = job.result.quantities.find((q) => q.name === "prediction[1]");
console.log(`P(damage at 31 F) = ${mean.toFixed(5)} +- ${mcse.toFixed(5)}`);
