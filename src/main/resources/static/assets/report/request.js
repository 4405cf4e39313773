import { copyable, disclosure, el } from "../common/dom.js";
import { significant } from "../common/numbers.js";
import { section } from "./parts.js";

export function requestSection({ job, result, request }) {
  const advice = [
    job.parent
      ? `This job goes on from job ${job.parent}: repeat that one, then extend it with this request's stop rule.`
      : "Send this to POST /v1/jobs.",
    result.partial ? "This run did not end by its own rule, so a repeat will differ within the errors." : "The seed gives the same figures again.",
    job.dataset && "On another service, upload the file first and put in its new id.",
    !request.whole && `It is too long to show whole: GET /v1/jobs/${job.id}/request has all of it.`,
  ];
  return section("Reproduce it", advice.filter(Boolean).join(" "),
    request.program && el("pre", { tabindex: 0 }, request.program),
    copyable(request.text));
}

export function detailSection({ diagnostics, cost, log }) {
  const entries = Object.entries({ ...diagnostics, ...cost });
  return section("Details", null,
    disclosure("Diagnostics and cost", el("dl.terms", {},
      entries.map(([name, value]) => [el("dt", {}, name), el("dd", {}, inWords(value))]))),
    log.length > 0 && disclosure("What the model printed", el("pre", { tabindex: 0 }, log.join("\n"))));
}

function inWords(value) {
  if (Array.isArray(value)) {
    return value.map(inWords).join("; ");
  }
  if (value == null || typeof value === "number") {
    return Number.isInteger(value) ? value.toLocaleString("en") : significant(value, 4);
  }
  return typeof value === "object"
    ? Object.entries(value).map(([name, inner]) => `${name} ${inWords(inner)}`).join(", ")
    : String(value);
}
