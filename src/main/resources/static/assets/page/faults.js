import { el, fill, list } from "../common/dom.js";

const faultsOf = (problem) => problem.faults ?? [{ pointer: "", message: problem.message }];

const placed = ({ line, message }) => (line && !/\bline \d/i.test(message) ? `Line ${line}: ${message}` : message);

export const faultLines = (problem) => faultsOf(problem).map((fault) => el("p.fault", {}, placed(fault)));

export function problemBanner(title, problem) {
  return el("section.card.banner.failed", { role: "alert" }, el("h2", {}, title), list(faultsOf(problem).map(placed)));
}

export function clearFaults(form) {
  form.querySelectorAll(".faults").forEach((faults) => fill(faults));
  form.querySelectorAll(".editor").forEach((editor) => editor.unmark());
  form.querySelectorAll("[aria-invalid]").forEach((control) => control.removeAttribute("aria-invalid"));
}

/** Puts each fault under the field whose pointer fits best. Gives a function that goes to the first. */
export function showFaults(form, problem) {
  clearFaults(form);
  const fields = [...form.querySelectorAll("[data-pointer]")]
    .filter((field) => !field.closest("[hidden]"))
    .sort((a, b) => b.dataset.pointer.length - a.dataset.pointer.length);
  const visits = faultsOf(problem).map((fault) =>
    showFault(fields.find((field) => `${fault.pointer}/`.startsWith(`${field.dataset.pointer}/`)), fault));
  return visits[0];
}

function showFault(field, fault) {
  const editor = field.matches(".field") && field.querySelector(".editor");
  const control = field.matches(".field") && field.querySelector("input, select, textarea");
  const line = el("p.fault", { tabindex: -1 }, editor ? placed(fault) : fault.message);
  field.querySelector(":scope > .faults").append(line);
  field.closest("details")?.setAttribute("open", "");
  if (control) {
    control.setAttribute("aria-invalid", "true");
  }
  const focus = editor && fault.line ? editor.mark(fault) : () => (control || line).focus();
  return () => {
    focus();
    line.scrollIntoView({ block: "center" });
  };
}
