import { button, el } from "../common/dom.js";

/** Shows a modal dialog, and gives whether its `action` was chosen. */
export function dialog(title, content, action) {
  return new Promise((resolve) => {
    const close = () => {
      box.remove();
      resolve(box.returnValue === "yes");
    };
    const box = el("dialog", { "aria-label": title, onclose: close },
      el("form.stack", { method: "dialog" },
        el("h2", {}, title),
        content,
        el("div.row", {},
          action && el("button.primary", { value: "yes" }, action),
          button(action ? "Cancel" : "Close", () => box.close()))));
    document.body.append(box);
    box.showModal();
  });
}
