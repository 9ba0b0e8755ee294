// @ts-check
// Makes elements. Text is always text, and never markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...present(children));
  return made;
}

/** @param {Child[]} children */
function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/**
 * Replaces an element's children, unless they would look the same, which would only lose the focus.
 * @param {HTMLElement} parent
 * @param {Child[]} children
 */
export function show(parent, ...children) {
  const next = element("div", {}, ...children);
  if (next.innerHTML !== parent.innerHTML) parent.replaceChildren(...next.childNodes);
}

/** @param {Child[]} children */
export const paragraph = (...children) => element("p", {}, ...children);

/**
 * @param {string} href
 * @param {string} text
 */
export const link = (href, text) => element("a", { href }, text);

/**
 * @param {string} text
 * @param {() => unknown} press
 * @param {string} classes
 */
export function button(text, press, classes = "button button--secondary button--small") {
  const made = element("button", { type: "button", class: classes }, text);
  made.addEventListener("click", press);
  return made;
}

/**
 * @param {"blue" | "green" | "amber" | "red"} tone
 * @param {string} title
 * @param {Child[]} children
 */
export function notice(tone, title, ...children) {
  return element("div", { class: "notice notice--" + tone }, title && element("p", { class: "notice__title" }, title), ...children);
}

/** @param {Child[]} items */
export function list(items) {
  return items.length > 0 && element("ul", {}, ...items.map((item) => element("li", {}, item)));
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Asks a question that must be answered before anything else is done.
 * @param {string} title
 * @param {Child[]} body
 * @param {string} yes
 * @param {string} no
 * @returns {Promise<boolean>}
 */
export function confirmed(title, body, yes, no) {
  const dialog = element("dialog", { class: "device-dialog", "aria-labelledby": "device-dialog-title" }, element("h2", { id: "device-dialog-title" }, title), ...body);
  dialog.append(element("div", { class: "button-group" }, button(no, () => dialog.close(), "button button--secondary"), button(yes, () => dialog.close("yes"), "button")));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(dialog.returnValue === "yes");
  }));
}
