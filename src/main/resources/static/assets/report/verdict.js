import { disclosure, el, figures, list } from "../common/dom.js";
import { compact, counted, duration, significant, withError } from "../common/numbers.js";
import { section } from "./parts.js";
import { largestError } from "./quantities.js";

const VERDICTS = {
  reliable: ["These estimates are reliable", "The checks found no reason to doubt the sampling."],
  doubtful: ["Treat these estimates with care", "The result is doubtful: its true errors may be larger than stated."],
  unreliable: ["Do not use these estimates", "The result is unreliable: the figures and plots below may be far from the truth."],
};

const ENDINGS = {
  precision: "The run reached the precision asked for.",
  iterations: "The run did the iterations asked for.",
  evaluations: "The run used the evaluations allowed.",
  seconds: "The run was cut short by its time limit.",
  cancel: "The run was cancelled, and this is what it had found.",
};

export function verdictSection({ job, result }) {
  const [title, meaning] = VERDICTS[result.verdict];
  const unfinished = job.status === "failed"
    ? "The run failed later, and this is what it had found."
    : "The run has not ended, so these figures will change, and there are no draws to plot yet.";
  return el(`section.card.banner.${result.verdict}`, {},
    el("h2", {}, title),
    el("p", {}, `${meaning} ${ENDINGS[result.stoppedBy] ?? unfinished}`),
    list(result.warnings.map((warning) => warning.message)),
    result.notes.length > 0 && assumptions(result.notes));
}

function assumptions(notes) {
  const details = disclosure(`${counted(notes.length, "note")} on the model and its data`, list(notes));
  details.open = notes.length <= 4;
  return details;
}

export function summarySection({ method, cost, quantities, logEvidence }) {
  const precision = largestError(quantities);
  return section("The run", null, figures([
    ["Method", method],
    precision > 0 && ["Largest error / sd", significant(precision, 2)],
    ["Evaluations", compact(cost.evaluations)],
    ["Time", duration(cost.wallSeconds)],
    logEvidence && ["Log evidence", withError(logEvidence.value, logEvidence.mcse)],
  ]));
}
