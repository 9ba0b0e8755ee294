// Makes elements. Text is only ever added as text.

/** @typedef {Node | string | false | undefined | Child[]} Child */

/**
 * @param {string} tag with any classes, as in "p.hint"
 * @param {Record<string, string | number | boolean | undefined>} attributes one that is false or undefined is left out
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".").filter(Boolean);
  const element = document.createElement(name);
  if (classes.length) element.className = classes.join(" ");
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(key, value === true ? "" : String(value));
  }
  /** @param {Child} child */
  const add = (child) => (Array.isArray(child) ? child.forEach(add) : child && element.append(child));
  children.forEach(add);
  return element;
}

/**
 * @param {string} tone
 * @param {string} text
 */
export function tag(tone, text) {
  return h("span.tag.tag--" + tone, {}, text);
}

/** @param {string} message */
export function errorMessage(message) {
  return h("p.error-message", { "data-alert": true }, h("span.visually-hidden", {}, "Error: "), message);
}

/**
 * Returns the id of the element that holds the question, row or group with a name, as on the server's pages.
 * @param {string} name
 */
export function anchorOf(name) {
  return "q-" + name.replace("].", "-").replace("[", "-").replace("]", "").replaceAll("%", "_").replaceAll("+", "_20");
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
