// Leaving a box by pressing elsewhere answers it. If the page moved before the button came up, the click would miss.

let isPressed = false;
/** @type {Set<() => void>} */
const waiting = new Set();

addEventListener("mousedown", () => (isPressed = true), { capture: true });
for (const type of ["mouseup", "dragend", "contextmenu", "keydown"]) {
  addEventListener(type, () => {
    isPressed = false;
    if (!waiting.size) return;
    setTimeout(() => {
      const due = [...waiting];
      waiting.clear();
      for (const change of due) change();
    });
  }, { capture: true });
}

/**
 * Changes the page now, or else once the click that is under way has landed.
 * @param {() => void} change
 */
export function afterPress(change) {
  if (isPressed) waiting.add(change);
  else change();
}
