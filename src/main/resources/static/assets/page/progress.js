import { replot } from "../common/chart.js";
import { button, el, figures, fill } from "../common/dom.js";
import { errorChart, usableChecks } from "../common/error-chart.js";
import { compact, significant } from "../common/numbers.js";

const PHASES = { warmup: "Warming up", sampling: "Sampling" };

/** A job that has not ended: its phase, and its error so far, going on from `history`. */
export function progressCard(history, cancel) {
  const phase = el("h2", { role: "status" });
  const bar = el("progress", { "aria-label": "Progress of this phase" });
  const counts = el("div");
  const plot = el("div");
  const checks = [...history];
  const element = el("section.card.progress", {},
    el("div.row.spread", {}, phase, button("Cancel", cancel)), bar, counts, plot);

  function announce(text) {
    if (phase.textContent !== text) {
      phase.textContent = text;
    }
  }

  function update({ status, progress: { phase: name, fraction, evaluations, precision } }) {
    announce(status === "queued" ? "Waiting for its turn" : PHASES[name] ?? "Starting");
    if (fraction > 0) {
      bar.value = fraction;
    } else {
      bar.removeAttribute("value");
    }
    fill(counts, figures([["Evaluations", compact(evaluations)], ["Largest error / sd", significant(precision, 2)]]));
    if (precision > 0 && precision !== checks.at(-1)?.precision) {
      checks.push({ evaluations, precision });
      draw();
    }
  }

  function draw() {
    const usable = usableChecks(checks);
    replot(plot, usable.length > 0 && errorChart(usable));
  }

  draw();
  return Object.assign(element, { update, announce });
}
