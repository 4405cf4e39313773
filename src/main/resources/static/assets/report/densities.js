import { axis, chart, colour, noChart, plottable } from "../common/chart.js";
import { el } from "../common/dom.js";
import { percent } from "../common/numbers.js";
import { fullName, nameTag, section } from "./parts.js";
import { whyUnplotted } from "./quantities.js";

export function densitySection(quantities) {
  const varying = quantities.filter(({ flag }) => !flag);
  return varying.length > 0 && section("Posterior distributions", "The darker part is the central 95%.",
    el("div.plots.densities", {}, varying.map(densityChart)));
}

function densityChart(quantity) {
  const { density, quantiles } = quantity;
  if (!density || !plottable(density)) {
    return noChart(nameTag(quantity), whyUnplotted(quantity));
  }
  const { low, high, discrete, heights, outside } = density;
  const points = heights.map((height, i) => low + (high - low) * (i / (heights.length - 1)));
  const central = heights.map((height, i) => (points[i] >= quantiles["0.025"] && points[i] <= quantiles["0.975"] ? height : null));
  const margin = discrete ? 0.6 : 0;
  const figure = chart(nameTag(quantity), `Posterior distribution of ${fullName(quantity)}`, () => {
    const shape = { points: { show: false }, ...(discrete && { paths: uPlot.paths.bars({ size: [0.7, 48] }) }) };
    return {
      data: [points, central, heights],
      padding: [6, 16, 0, 16],
      scales: { x: { time: false, range: [low - margin, high + margin] }, y: { range: [0, 1020] } },
      axes: [axis(discrete ? { incrs: [1, 2, 5, 10, 20, 50, 100] } : {}), { show: false }],
      series: [
        {},
        { ...shape, width: 0, fill: colour("accent", "40") },
        { ...shape, width: discrete ? 1 : 1.75, stroke: colour("accent"), fill: colour("accent", "18") },
      ],
    };
  });
  if (outside > 0.005) {
    figure.append(el("p.note", {}, `${percent(outside)} lies beyond this range`));
  }
  return figure;
}
