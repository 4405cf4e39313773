import { axis, chart, colour } from "./chart.js";
import { compact, significant } from "./numbers.js";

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
    check.precision > 0 && check.evaluations > 0 && history.slice(i + 1).every((later) => later.evaluations > check.evaluations));
}

/** The worst quantity's error against the work done. `plainError`, at the last check, is drawn along the square-root law. */
export function errorChart(checks, plainError) {
  const { evaluations: done, precision: reached } = checks.at(-1);
  const points = checks.length > 1 ? checks : [...checks, { evaluations: 10 * done, precision: null }];
  const work = points.map((point) => point.evaluations);
  const errors = points.map((point) => point.precision);
  const plain = work.map((evaluations) => (plainError > 0 ? plainError * Math.sqrt(done / evaluations) : null));
  const logScale = { distr: 3, time: false, range: (plot, low, high) => [low / 2.3, high * 2.3] };
  const logAxis = (label, format) => axis({ label, splits: logTicks, filter: (plot, ticks) => ticks, values: labelled(format) });
  return chart(null, `The error is ${significant(reached, 2)} of the sd after ${compact(done)} evaluations`, () => ({
    data: [work, plain, errors],
    scales: { x: logScale, y: logScale },
    axes: [logAxis("evaluations", compact), logAxis("error / sd", significant)],
    series: [
      {},
      { stroke: colour("muted"), dash: [4, 4], points: { show: false } },
      { stroke: colour("accent"), width: 2, points: { show: true, size: 7, fill: colour("accent") } },
    ],
  }));
}
