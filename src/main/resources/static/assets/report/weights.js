import { el } from "../common/dom.js";
import { compact, percent, significant, toError } from "../common/numbers.js";
import { section, track } from "./parts.js";

const SHAPE_ZONES = [["zone.reliable", -0.5, 0.5], ["zone.doubtful", 0.5, 0.7], ["zone.unreliable", 0.7, 1.2]];

/** How even the importance weights were: the method's own, or those of each estimator that has some. */
export function weightSection(diagnostics) {
  const gauges = [["", diagnostics], ...Object.entries(diagnostics.importanceWeights ?? {})]
    .flatMap(([estimator, weights]) => weightGauges(weights).map(([title, scale, meaning]) =>
      el("div", {}, el("p", {}, estimator ? [el("code", {}, estimator), " · "] : null, title), scale, el("p.note", {}, meaning))));
  return gauges.length > 0 && section("Importance weights",
    "Points were drawn from an approximation, and weighted by how far the posterior differs from it. Even weights are best.",
    el("div.plots.gauges", {}, gauges));
}

function weightGauges({ paretoK, weightEfficiency, effectiveSize, largestWeight }) {
  return [
    paretoK != null && [`Tail shape (Pareto k): ${toError(paretoK, 0.05)}`,
      track(-0.5, 1.2, [...SHAPE_ZONES, ["dot", paretoK]]),
      "Above 0.7 a few points can decide the answer, unless the weights are all nearly equal."],
    weightEfficiency != null && [`Efficiency: ${percent(weightEfficiency)}`,
      track(0, 1, [["zone", 0, 1], ["dot", weightEfficiency]]),
      "What the weighted points are worth, as a share of as many drawn from the posterior itself."],
    effectiveSize != null && [`Effective points: ${compact(Math.round(effectiveSize))}`, null,
      "How many equal weights would be as even."],
    largestWeight != null && [`Largest weight: ${significant(largestWeight, 2)} times the mean`,
      track(0, 4, [["zone", 0, 4], ["dot", Math.log10(largestWeight)]]),
      "A very large one marks a region that the approximation seldom reaches."],
  ].filter(Boolean);
}
