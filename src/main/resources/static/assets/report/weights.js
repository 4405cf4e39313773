import { el } from "../common/dom.js";
import { percent, significant, toError } from "../common/numbers.js";
import { section, track } from "./parts.js";

/** How even the importance weights were, for the methods that have them. */
export function weightSection(diagnostics) {
  const { paretoK, weightEfficiency, largestWeight } = { ...diagnostics.importanceWeights, ...diagnostics };
  const gauges = [
    paretoK != null && gauge(`Tail shape (Pareto k): ${toError(paretoK, 0.05)}`,
      "Below 0.5 the weights have a finite variance. Above 0.7 a few points can decide the answer, unless the weights are all nearly equal.",
      track(-0.5, 1.2, [["zone.reliable", -0.5, 0.5], ["zone.doubtful", 0.5, 0.7], ["zone.unreliable", 0.7, 1.2], ["dot", paretoK]])),
    weightEfficiency != null && gauge(`Efficiency: ${percent(weightEfficiency)}`,
      "What the weighted points are worth, as a share of as many drawn from the posterior itself.",
      track(0, 1, [["zone.reliable", 0, 1], ["dot", weightEfficiency]])),
    largestWeight != null && gauge(`Largest weight: ${significant(largestWeight, 2)} times the mean`,
      "A chain stays at such a point for about that many steps.",
      track(0, 4, [["zone.reliable", 0, 2], ["zone.doubtful", 2, 4], ["dot", Math.log10(largestWeight)]])),
  ].filter(Boolean);
  return gauges.length > 0 && section("Importance weights",
    "Points were drawn from an approximation, and weighted by how far the posterior differs from it. Even weights are best.",
    el("div.columns", {}, gauges));
}

function gauge(title, meaning, scale) {
  return el("div", {}, el("p", {}, title), scale, el("p.note", {}, meaning));
}
