import { replot } from "../common/chart.js";
import { button, el, fill } from "../common/dom.js";
import { jobHeading, reportBody } from "../report/report.js";
import { get, post, Problem, send } from "./api.js";
import { dialog } from "./dialog.js";
import { follow } from "./events.js";
import { problemBanner } from "./faults.js";
import { field, textInput } from "./fields.js";
import { typedValue } from "./json.js";
import { progressCard } from "./progress.js";
import { showSnippet } from "./snippets.js";

/** One job: its progress while it runs, then its report. `edit` is given its request to change. */
export async function jobView(id, signal, edit) {
  const path = `jobs/${id}`;
  const first = await get(path, signal);
  const actions = el("div.row.actions");
  const trouble = el("div.trouble");
  const body = el("div");

  const guarded = (action) => async () => {
    try {
      fill(trouble);
      await action();
    } catch (problem) {
      fill(trouble, !signal.aborted && problemBanner("That did not work", problem));
    }
  };
  const action = (text, act) => button(text, guarded(act));
  const requestActions = () => [
    action("Edit", async () => edit(await get(`${path}/request`))),
    ["curl", "Python"].map((language) => action(language, async () => showSnippet(language, await get(`${path}/request`)))),
    action("Delete", () => remove(path)),
  ];

  async function watch() {
    const partial = first.progress.precision ? await get(`${path}/result`, signal).catch(() => null) : null;
    const progress = progressCard(partial?.history ?? [], guarded(() => post(`${path}/cancel`)));
    fill(actions, requestActions());
    fill(body, progress);
    progress.update(first);
    return follow(id, signal, progress.update, () => progress.announce("Trying to reach the service again"));
  }

  async function present(job) {
    fill(actions, job.result && [
      action("Save report", () => save(`${path}/report`, `report-${id}.html`)),
      action("Save draws", () => save(`${path}/draws`, `draws-${id}.csv`)),
      action("Extend", () => extend(path, job.result)),
    ], requestActions());
    if (job.result) {
      replot(body, reportBody(reportData(await (await send(`${path}/report`, { signal })).text())));
    } else {
      replot(body, job.error
        ? problemBanner("The job failed", new Problem(job.error.detail, job.error.errors))
        : el("p.card", { role: "status" }, "The job was cancelled before it had a result."));
    }
  }

  guarded(async () => present(first.finishedAt ? first : await watch()))();
  return el("div.stack", {}, el("div.row.spread", {}, jobHeading(first), actions), trouble, body);
}

/** The page draws the report's own data with the report's own code, so the two cannot differ. */
function reportData(html) {
  return JSON.parse(html.match(/id="report-data">([^<]*)</)[1]);
}

/** Through a blob, because a plain link cannot send the key. */
async function save(path, name) {
  const href = URL.createObjectURL(await (await send(path)).blob());
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function extend(path, { history }) {
  const reached = history.at(-1)?.precision || 0.02;
  const precision = textInput({ name: "further", required: true, value: Number((reached / 2).toPrecision(1)) });
  const hint = "A new job goes on from this one, without warming up again, until every error is this share of its sd.";
  if (await dialog("Run for longer", field("Precision", precision, hint), "Extend")) {
    const job = await post(`${path}/extend`, { stop: { precision: typedValue(precision.value) } });
    location.hash = `#/jobs/${job.id}`;
  }
}

async function remove(path) {
  if (await dialog("Delete this job?", el("p", {}, "Its result and draws will be gone for good."), "Delete")) {
    await send(path, { method: "DELETE" });
    location.hash = "#/jobs";
  }
}
