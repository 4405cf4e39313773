import { replot } from "../common/chart.js";
import { fill } from "../common/dom.js";
import { composer } from "./composer.js";
import { problemBanner } from "./faults.js";
import { jobList } from "./job-list.js";
import { jobView } from "./job-view.js";

const home = document.getElementById("composer");
const view = document.getElementById("view");
let form;
let visit = new AbortController();

/** The form is made once and then only hidden, so that it keeps what was typed. */
async function openForm() {
  form ??= composer().catch((problem) => {
    form = null;
    throw problem;
  });
  const ready = await form;
  if (!home.firstChild) {
    fill(home, ready.element);
  }
  return ready;
}

async function edit(request) {
  await (await openForm()).load(request);
  location.hash = "#/";
}

/** Shows #/, #/jobs or #/jobs/ID. */
async function route(event) {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const [, name = "", id] = location.hash.match(/^#\/(jobs)(?:\/([\w-]+))?$/) ?? [];
  for (const link of document.querySelectorAll("[data-view]")) {
    link.ariaCurrent = link.dataset.view === name ? "page" : null;
  }
  home.hidden = name !== "";
  replot(view);
  try {
    const shown = await (id ? jobView(id, signal, edit) : name ? jobList(signal) : openForm().then(() => null));
    signal.throwIfAborted();
    fill(view, shown);
    const heading = (shown ?? home).querySelector("h1");
    document.title = `${heading.textContent} · Lowvar`;
    if (event) {
      heading.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
  } catch (problem) {
    if (!signal.aborted) {
      fill(view, problemBanner("This cannot be shown", problem));
    }
  }
}

addEventListener("hashchange", route);
route();
