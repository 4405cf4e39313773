import { replot } from "../common/chart.js";
import { el } from "../common/dom.js";
import { moment } from "../common/numbers.js";
import { modelTitle } from "../common/words.js";
import { densitySection } from "./densities.js";
import { estimateSection } from "./estimates.js";
import { gainSection, workSection } from "./gains.js";
import { pairSection } from "./pairs.js";
import { quantitiesOf } from "./quantities.js";
import { detailSection, requestSection } from "./request.js";
import { traceSection } from "./traces.js";
import { summarySection, verdictSection } from "./verdict.js";
import { weightSection } from "./weights.js";

export function jobHeading(job) {
  return el("header", {},
    el("h1", { tabindex: -1 }, modelTitle(job.model)),
    el("p.note", {}, `Lowvar job ${job.id} · ${moment(job.createdAt)}`));
}

/** The sections of a report. Those that show quantities follow the filter of the estimates. */
export function reportBody(report) {
  const { result } = report;
  const plots = el("div.stack");
  const gains = el("div.columns");
  const weights = weightSection(result.diagnostics);
  const estimates = estimateSection(quantitiesOf(report), report, (shown) => {
    const drawn = report.marginals.length > 0 && shown.length > 0;
    plots.hidden = !drawn;
    replot(plots, drawn && [densitySection(shown), pairSection(shown), traceSection(shown, report)]);
    // A gain is a ratio of errors, which an unreliable run cannot measure.
    replot(gains, workSection(result), result.verdict !== "unreliable" && gainSection(shown));
  });
  return el("div.stack.report", {},
    verdictSection(report), estimates, plots, weights, summarySection(result), gains,
    requestSection(report), detailSection(result));
}
