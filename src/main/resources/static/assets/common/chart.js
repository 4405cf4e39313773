import { el, fill } from "./dom.js";
import { significant } from "./numbers.js";

const AXIS_FONT = "11px system-ui, sans-serif";
const frames = new Map();

/** A colour of the theme. It is looked up at each drawing, so it follows light and dark. */
export const colour = (name, alpha = "") => () =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim() + alpha;

/** uPlot finds no ticks for a range beyond these bounds. */
export function plottable({ low, high }) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  return size < 1e15 && high - low > Math.max(1e-15, 1e-11 * size);
}

export function axis(options = {}) {
  return {
    stroke: colour("muted"),
    font: AXIS_FONT,
    labelFont: AXIS_FONT,
    labelSize: 18,
    grid: { stroke: colour("grid"), width: 1 },
    ticks: { show: false },
    gap: 4,
    values: (plot, ticks) => ticks.map((tick) => (tick == null ? "" : significant(tick, 12))),
    size: (plot, labels, side) => (side === 0 ? 24 : 12 + 6.5 * Math.max(2, ...(labels ?? []).map((l) => l.length))),
    space: (plot, side, low, high, length) => Math.max(length / 7, side === 0 ? 13 + 6.5 * tickLength(low, high) : 22),
    ...options,
  };
}

function tickLength(low, high) {
  const digits = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  const kept = 2 + Math.max(0, Math.min(10, Math.round(digits) || 0));
  return significant(Math.abs(low) > Math.abs(high) ? low : high, kept).length;
}

/** A captioned plot that is drawn when it comes into sight. `describe` gives uPlot's options with `data`. */
export function chart(caption, label, describe) {
  const frame = el("div.plot", { role: "img", "aria-label": label });
  frames.set(frame, { describe });
  sight.observe(frame);
  return el("figure", {}, caption && el("figcaption", {}, caption), frame);
}

/** Stands in for a plot that cannot be drawn. */
export function noChart(caption, reason) {
  return el("figure", {}, el("figcaption", {}, caption), el("p.plot.empty", {}, reason));
}

/** Replaces an element's children, and frees the plots among the old ones. */
export function replot(element, ...children) {
  for (const frame of element.querySelectorAll("div.plot")) {
    frames.get(frame).plot?.destroy();
    frames.delete(frame);
    sight.unobserve(frame);
    resizes.unobserve(frame);
  }
  fill(element, children);
}

const frameSize = (frame) => ({ width: frame.clientWidth, height: frame.clientHeight });

function drawFrame(frame) {
  const state = frames.get(frame);
  if (state && !state.plot) {
    const { data, ...options } = state.describe();
    const usual = { legend: { show: false }, cursor: { show: false }, padding: [8, 18, 0, null] };
    state.plot = new uPlot({ ...usual, ...frameSize(frame), ...options }, data, frame);
    sight.unobserve(frame);
    resizes.observe(frame);
  }
}

const sight = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => drawFrame(entry.target)),
  { rootMargin: "400px" });

const resizes = new ResizeObserver((entries) => entries
  .filter(({ target }) => target.clientWidth > 0)
  .forEach(({ target }) => frames.get(target)?.plot.setSize(frameSize(target))));

addEventListener("beforeprint", () => frames.forEach((state, frame) => drawFrame(frame)));
matchMedia("(prefers-color-scheme: dark)")
  .addEventListener("change", () => frames.forEach(({ plot }) => plot?.redraw(false)));
