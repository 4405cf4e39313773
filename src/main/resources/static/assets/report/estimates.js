import { button, el, fill, table } from "../common/dom.js";
import { compact, counted, significant, toDigits, toError, withError } from "../common/numbers.js";
import { fullName, nameTag, section, track } from "./parts.js";

const PAGE_SIZE = 20;
const HEADINGS = ["Quantity", "Mean ± sampling error", "SD", "95% interval", "", "Effective size", "R-hat"];
const ORDERS = {
  "Model's order": () => 0,
  "Least precise first": (a, b) => (a.ess ?? Number.MAX_VALUE) - (b.ess ?? Number.MAX_VALUE),
  "Highest R-hat first": (a, b) => (b.rhat ?? 0) - (a.rhat ?? 0),
};

/** A page of the table, with its filter. `onShow` is given the quantities of each page. */
export function estimateSection(quantities, { quantityCount: total, glossary }, onShow) {
  const ranges = variableRanges(quantities);
  let first = 0;
  const turnTo = (index) => () => {
    first = index();
    show();
  };
  const filter = el("input", { type: "search", placeholder: "Filter, as in beta, sigma", "aria-label": "Filter quantities", oninput: turnTo(() => 0) });
  const order = el("select", { "aria-label": "Order", onchange: turnTo(() => 0) }, Object.keys(ORDERS).map((name) => el("option", {}, name)));
  const previous = button("Previous", turnTo(() => first - PAGE_SIZE));
  const next = button("Next", turnTo(() => first + PAGE_SIZE));
  const position = el("span.note", { role: "status" });
  const rows = el("div.estimates");

  function show() {
    const found = matching(quantities, filter.value).sort(ORDERS[order.value]);
    const shown = found.slice(first, first + PAGE_SIZE);
    previous.disabled = first === 0;
    next.disabled = first + PAGE_SIZE >= found.length;
    previous.hidden = next.hidden = found.length <= PAGE_SIZE;
    position.textContent = found.length === 0
      ? "Nothing matches"
      : `${first + 1} to ${first + shown.length} of ${found.length.toLocaleString("en")}`;
    fill(rows, table("Estimates", HEADINGS, shown.map((quantity) => estimateRow(quantity, ranges.get(quantity.variable)))));
    onShow(shown);
  }

  show();
  return section("Estimates",
    "The SD and the interval say how sure the data and the model are. The sampling error only says how exactly the mean was computed. "
      + "Bars show the median and the 50% and 95% intervals, on one scale for each variable.",
    total > quantities.length && el("p", {},
      `This file holds ${quantities.length.toLocaleString("en")} of the ${counted(total, "quantity", "quantities")}: `
        + "the first of each variable, and the least precise. The job's result has them all."),
    quantities.length > 8 && el("div.row.spread", {}, el("div.row", {}, filter, order), el("div.row", {}, position, previous, next)),
    rows,
    meanings(glossary.filter(({ name }) => ranges.has(name.split("[")[0]))));
}

function meanings(glossary) {
  return glossary.length > 0 && el("dl.terms.note", {},
    glossary.map(({ name, description }) => [el("dt", {}, el("code", {}, name)), el("dd", {}, description)]));
}

/** Terms are parted by commas outside brackets, so that m[1,2] is one. */
function matching(quantities, query) {
  const terms = (query.toLowerCase().match(/(\[[^\]]*\]?|[^,])+/g) ?? []).map((term) => term.trim()).filter(Boolean);
  return quantities.filter((quantity) =>
    terms.length === 0 || terms.some((term) => fullName(quantity).toLowerCase().includes(term)));
}

function variableRanges(quantities) {
  const ranges = new Map();
  for (const { variable, quantiles } of quantities) {
    const [low, high] = ranges.get(variable) ?? [Infinity, -Infinity];
    ranges.set(variable, [Math.min(low, quantiles["0.025"] ?? low), Math.max(high, quantiles["0.975"] ?? high)]);
  }
  return ranges;
}

function estimateRow(quantity, range) {
  const { mean, mcse, sd, ess, rhat, flag, quantiles, quantileMcse } = quantity;
  const endError = Math.max(quantileMcse["0.025"] ?? 0, quantileMcse["0.975"] ?? 0) || sd / 10;
  const quantile = (p) => toError(quantiles[p], Number.isInteger(quantiles[p]) && Math.abs(quantiles[p]) < 1e6 ? 0 : endError);
  return [
    nameTag(quantity),
    flag === "constant" && !Number.isInteger(mean) ? significant(mean, 7) : withError(mean, mcse),
    toDigits(sd, ess > 1e4 ? 3 : 2),
    flag ? el("span.note", {}, flag.replace("-", " ")) : `${quantile("0.025")} to ${quantile("0.975")}`,
    !flag && intervalBar(quantiles, range),
    compact(ess == null ? null : Math.round(ess)),
    rhat == null ? significant(null) : el(rhat > 1.01 ? "span.toned.doubtful" : "span", {}, rhat < 100 ? rhat.toFixed(3) : compact(rhat)),
  ];
}

function intervalBar(quantiles, [low, high]) {
  const margin = (high - low) / 25;
  return high > low && Object.values(quantiles).every(Number.isFinite) && track(low - margin, high + margin, [
    low < 0 && high > 0 && ["zero", 0],
    ["outer", quantiles["0.025"], quantiles["0.975"]],
    ["inner", quantiles["0.25"], quantiles["0.75"]],
    ["dot", quantiles["0.5"]],
  ]);
}
