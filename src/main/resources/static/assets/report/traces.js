import { axis, chart, noChart, plottable } from "../common/chart.js";
import { disclosure, el } from "../common/dom.js";
import { counted } from "../common/numbers.js";
import { fullName, nameTag, section } from "./parts.js";
import { unpack, whyUnplotted } from "./quantities.js";

const OPEN_TRACES = 6;

/** The chains side by side. They are folded away where a run rests on its weights, not on its mixing. */
export function traceSection(quantities, { chains, result }) {
  const worstFirst = quantities.filter(({ draws }) => draws).sort((a, b) => (b.rhat ?? 0) - (a.rhat ?? 0));
  const open = result.diagnostics.weightEfficiency != null && result.verdict === "reliable" ? 0 : OPEN_TRACES;
  const grid = (some) => el("div.plots.traces", {}, some.map((quantity) => traceChart(quantity, chains)));
  const folded = worstFirst.slice(open);
  return worstFirst.length > 0 && section("Traces",
    `The ${counted(chains, "chain")} lie side by side, thinned, with the highest R-hat first. Chains that agree make one level band.`,
    open > 0 && grid(worstFirst.slice(0, open)),
    folded.length > 0 && disclosure(`Show ${counted(folded.length, open > 0 ? "more trace" : "trace")}`, grid(folded)));
}

function traceChart(quantity, chains) {
  if (!plottable(quantity.draws)) {
    return noChart(nameTag(quantity), whyUnplotted(quantity));
  }
  return chart(nameTag(quantity), `Trace of ${fullName(quantity)}`, () => {
    const values = unpack(quantity.draws);
    const length = values.length / chains;
    const { low, high } = quantity.draws;
    const hues = ["#4c7be8", "#e08a2e", "#2ba58a", "#b565c9"];
    return {
      data: [
        values.map((value, i) => i / length + 0.5),
        ...hues.map((hue, h) => values.map((value, i) => (Math.floor(i / length) % hues.length === h ? value : null))),
      ],
      scales: { x: { time: false }, y: { range: [low - (high - low) / 20, high + (high - low) / 20] } },
      axes: [axis({ grid: { show: false }, incrs: [1, 2, 4, 8, 16, 32, 64, 128, 256, 512] }), axis()],
      series: [{}, ...hues.map((stroke) => ({ stroke, width: 0.75, points: { show: length < 4, size: 3 } }))],
    };
  });
}
