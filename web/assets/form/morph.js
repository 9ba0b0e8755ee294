// @ts-check
// Brings the page into line with a newer copy, keeping each element that is still wanted, and so the focus.

/** Attributes that belong to the person or to a script, not to the server. */
const kept = new Set(["open", "autofocus", "role", "aria-expanded", "aria-controls", "aria-autocomplete", "aria-activedescendant"]);

/**
 * @param {Element} current
 * @param {Element} newer
 * @param {(element: Element) => boolean} isBusy says which elements to leave as they are
 */
export function morph(current, newer, isBusy) {
  if (current.hasAttribute("data-own") || newer.hasAttribute("data-as-before") || isBusy(current)) return;
  // A box that has never been typed in takes its text from its attribute, so the text is read before that changes.
  const text = current instanceof HTMLInputElement ? current.value : "";
  for (const { name } of [...current.attributes]) {
    if (!newer.hasAttribute(name) && !kept.has(name)) current.removeAttribute(name);
  }
  for (const { name, value } of newer.attributes) {
    if (current.getAttribute(name) !== value && !kept.has(name)) current.setAttribute(name, value);
  }
  if (current instanceof HTMLInputElement && newer instanceof HTMLInputElement) {
    if (current.type === "radio" || (current.type === "checkbox" && current.closest(".answer"))) current.checked = newer.defaultChecked;
    else if (current.type !== "checkbox" && current.name) setText(current, text, newer.defaultValue);
  } else if (current instanceof HTMLTextAreaElement && newer instanceof HTMLTextAreaElement) {
    setText(current, current.value, newer.defaultValue);
  } else {
    morphChildren(current, newer, isBusy);
  }
}

/**
 * @param {HTMLInputElement | HTMLTextAreaElement} input
 * @param {string} was
 * @param {string} text
 */
function setText(input, was, text) {
  if (was === text) return;
  input.value = text;
  // The person has tabbed in, so what they type next should replace it.
  if (input === document.activeElement) input.select();
}

/**
 * @param {Element} current
 * @param {Element} newer
 * @param {(element: Element) => boolean} isBusy
 */
function morphChildren(current, newer, isBusy) {
  /** @type {Map<string, ChildNode[]>} */
  const spare = new Map();
  // What a script has added is its own to remove.
  const isAdded = (node) => node instanceof Element && node.hasAttribute("data-added");
  for (const child of current.childNodes) if (!isAdded(child)) spare.set(keyOf(child), [...(spare.get(keyOf(child)) ?? []), child]);
  const pairs = [...newer.childNodes].map((wanted) => ({ wanted, found: spare.get(keyOf(wanted))?.shift() }));
  // Removing first means that nothing which stays has to be moved, and moving would cost it the focus.
  for (const unwanted of [...spare.values()].flat()) unwanted.remove();

  let next = current.firstChild;
  for (const { wanted, found } of pairs) {
    if (!found) {
      current.insertBefore(wanted, next);
      continue;
    }
    while (isAdded(next)) next = next.nextSibling;
    if (found === next) next = next.nextSibling;
    else current.insertBefore(found, next);
    if (found instanceof Element && wanted instanceof Element) morph(found, wanted, isBusy);
    else if (found.nodeValue !== wanted.nodeValue) found.nodeValue = wanted.nodeValue;
  }
}

/**
 * @param {Node} node
 * @returns {string}
 */
function keyOf(node) {
  if (!(node instanceof Element)) return node.nodeName;
  return [node.nodeName, node.id || node.getAttribute("data-key") || node.getAttribute("name") || node.classList[0]].join(" ");
}
