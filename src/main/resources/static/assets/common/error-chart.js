import { axis, chart, colour } from "./chart.js";
import { compact, percent } from "./numbers.js";

const labelled = (format) => (plot, ticks) => ticks.map((tick) => (tick == null ? "" : format(tick)));

/** Powers of ten, with 2 and 5 between them where there is room. */
function logTicks(plot, side, low, high) {
  const decades = Math.log10(high / low);
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power += Math.ceil(decades / 6)) {
    ticks.push(...(decades < 2.2 ? [1, 2, 5] : [1]).map((lead) => lead * 10 ** power));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/** The checks that a logarithmic plot can show, each with more work than the last. */
export function usableChecks(history) {
  return history.filter((check, i) =>
    check.precision > 0 && check.evaluations > 0 && check.evaluations !== history[i + 1]?.evaluations);
}

/** The worst quantity's error against the work done, beside the rate of a plain average. */
export function errorChart(checks) {
  const work = checks.map((check) => check.evaluations);
  const errors = checks.map((check) => check.precision);
  const usualRate = work.map((done) => errors[0] * Math.sqrt(work[0] / done));
  const logScale = { distr: 3, time: false, range: (plot, low, high) => [low / 1.7, high * 1.7] };
  const logAxis = (label, format) => axis({ label, splits: logTicks, filter: (plot, ticks) => ticks, values: labelled(format) });
  return chart(null, `The error went from ${percent(errors[0])} to ${percent(errors.at(-1))} of the sd`, () => ({
    data: [work, usualRate, errors],
    scales: { x: logScale, y: logScale },
    axes: [logAxis("evaluations", compact), logAxis("error / sd", percent)],
    series: [
      {},
      { stroke: colour("muted"), dash: [4, 4], points: { show: false } },
      { stroke: colour("accent"), width: 2, points: { show: true, size: 7, fill: colour("accent") } },
    ],
  }));
}
