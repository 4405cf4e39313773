import { disclosure, el, table } from "../common/dom.js";
import { errorChart, usableChecks } from "../common/error-chart.js";
import { compact, withError } from "../common/numbers.js";
import { nameTag, section, track } from "./parts.js";
import { largestError } from "./quantities.js";

export function workSection({ history, quantities, cost }) {
  const checks = usableChecks(history);
  // A run that is cut short goes on a little after its last check.
  if (!(checks.at(-1)?.evaluations >= cost.evaluations)) {
    checks.push(...usableChecks([{ evaluations: cost.evaluations, precision: largestError(quantities) }]));
  }
  return checks.length > 0 && section("Error against work",
    "Points: the least precise quantity at each check. Dashes: the plain average, extrapolated from its final error.",
    errorChart(checks, largestError(quantities, ({ estimates }) => estimates.plain?.mcse)));
}

const times = (gain) => `${gain < 1e6 ? gain.toLocaleString("en", { maximumSignificantDigits: 2 }) : compact(gain)}×`;

/** What each estimator gained over the plain average, on these quantities. */
export function gainSection(quantities) {
  const estimators = [...new Set(quantities.flatMap((quantity) => Object.keys(quantity.estimates)))];
  const gains = estimators.filter((name) => name !== "plain")
    .map((name) => ({ name, sorted: reductions(quantities, name) }))
    .filter(({ sorted }) => sorted.length > 0);
  const median = (sorted) => Math.sqrt(sorted[(sorted.length - 1) >> 1] * sorted[sorted.length >> 1]);
  const longest = Math.max(1, ...gains.map(({ sorted }) => Math.log10(median(sorted))));
  const rows = gains.map(({ name, sorted }) => [
    el("code", {}, name),
    el("strong", {}, times(median(sorted))),
    `${times(sorted[0])} to ${times(sorted.at(-1))}`,
    track(0, longest, [["bar", 0, Math.log10(median(sorted))]]),
  ]);
  return gains.length > 0 && section("Gain over the plain average",
    "How many times longer a plain average of the same run would need for the same error, over the quantities shown above.",
    el("div.gains", {}, table("Gains", ["Estimator", "Median", "Range", ""], rows)),
    disclosure("Each estimator's answer", el("p.note", {}, "The one in bold is reported."),
      table("Answers by estimator", ["Quantity", ...estimators], quantities.map((quantity) =>
        [nameTag(quantity), ...estimators.map((name) => answer(quantity, name))]))));
}

function reductions(quantities, estimator) {
  return quantities.map((quantity) => quantity.estimates[estimator]?.varianceReduction)
    .filter((gain) => gain > 0).sort((a, b) => a - b);
}

function answer(quantity, estimator) {
  const { mean, mcse } = quantity.estimates[estimator] ?? {};
  return el(estimator === quantity.estimator ? "strong" : "span", {}, withError(mean, mcse));
}
