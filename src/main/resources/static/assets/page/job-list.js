import { button, el, fill, table } from "../common/dom.js";
import { moment } from "../common/numbers.js";
import { modelTitle } from "../common/words.js";
import { get } from "./api.js";
import { faultLines } from "./faults.js";

/** Earlier jobs, newest first, a page at a time. */
export async function jobList(signal) {
  const jobs = [];
  const card = el("section.card.jobs");

  async function more(cursor) {
    const page = await get(cursor ? `jobs?cursor=${encodeURIComponent(cursor)}` : "jobs", signal);
    const firstNew = jobs.length;
    jobs.push(...page.jobs);
    const older = () => more(page.next).catch((problem) => card.append(...faultLines(problem)));
    fill(card,
      jobs.length > 0
        ? table("Jobs", ["Model", "Outcome", "Submitted", "Id"], jobs.map(jobRow))
        : el("p", {}, "There are no jobs yet. ", el("a", { href: "#/" }, "Run the first.")),
      page.next && el("div", {}, button("Show older", older)));
    card.querySelectorAll("a")[firstNew]?.focus();
  }

  await more();
  return el("div.stack", {}, el("h1", { tabindex: -1 }, "Jobs"), card);
}

function jobRow({ id, model, status, verdict, parent, createdAt }) {
  const outcome = status === "succeeded" ? verdict : status;
  return [
    [el("a", { href: `#/jobs/${id}` }, modelTitle(model)), parent && el("span.note", {}, " extended")],
    el(`span.toned.${outcome}`, {}, outcome),
    moment(createdAt),
    el("code", {}, id),
  ];
}
