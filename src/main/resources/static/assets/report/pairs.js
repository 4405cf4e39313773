import { axis, chart, colour, plottable, replot } from "../common/chart.js";
import { el } from "../common/dom.js";
import { toError } from "../common/numbers.js";
import { fullName, section } from "./parts.js";
import { unpack } from "./quantities.js";

const MOST_PAIRS = 6;

/** Scatter plots of the most correlated pairs, or of one quantity against the others. */
export function pairSection(quantities) {
  const columns = quantities
    .filter(({ draws, density }) => draws && density && plottable(density))
    .map((quantity) => ({ quantity, values: unpack(quantity.draws) }));
  // A rescaled copy of an earlier quantity would only repeat its plots.
  const distinct = columns.filter((column, j) =>
    !column.quantity.density.discrete && !columns.slice(0, j).some((earlier) => Math.abs(pairOf(earlier, column).r) > 0.999999));
  if (columns.length < 2) {
    return null;
  }
  const plots = el("div.plots.pairs");
  const choice = el("select", { "aria-label": "Pairs to show", onchange: show },
    el("option", {}, "Most correlated"),
    columns.map(({ quantity }) => el("option", {}, `With ${fullName(quantity)}`)));

  function show() {
    const chosen = columns[choice.selectedIndex - 1];
    const pool = distinct.length > 1 ? distinct : columns;
    const pairs = chosen
      ? columns.filter((other) => other !== chosen).map((other) => pairOf(chosen, other))
      : pool.flatMap((y, j) => pool.slice(0, j).map((x) => pairOf(x, y)))
        .sort((a, b) => Math.abs(b.r) - Math.abs(a.r)).slice(0, MOST_PAIRS);
    replot(plots, pairs.map(pairChart));
  }

  show();
  return section("Pairs", "Each point is a draw. A tilted or curved cloud shows quantities that the data cannot settle separately.",
    columns.length > 2 && el("div.row", {}, choice), plots);
}

function pairOf(x, y) {
  const points = x.values.map((value, i) => [value, y.values[i]]).filter((point) => !point.includes(null));
  const mean = (of) => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const centre = [mean((point) => point[0]), mean((point) => point[1])];
  const covariance = (a, b) => mean((point) => (point[a] - centre[a]) * (point[b] - centre[b]));
  return { x: x.quantity, y: y.quantity, points, r: covariance(0, 1) / Math.sqrt(covariance(0, 0) * covariance(1, 1)) || 0 };
}

function pairChart({ x, y, points, r }) {
  const scale = ({ density: { low, high } }) => ({ time: false, range: [low - (high - low) / 30, high + (high - low) / 30] });
  const caption = el("span.note", {}, `correlation ${toError(r, 0.05)}`);
  return chart(caption, `Draws of ${fullName(y)} against ${fullName(x)}`, () => {
    points.sort((a, b) => a[0] - b[0]);
    return {
      data: [points.map((point) => point[0]), points.map((point) => point[1])],
      scales: { x: scale(x), y: scale(y) },
      axes: [axis({ label: fullName(x) }), axis({ label: fullName(y) })],
      series: [{}, { paths: () => null, points: { show: true, size: 3, width: 0, fill: colour("accent", "90") } }],
    };
  });
}
