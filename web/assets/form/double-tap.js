// The first tap of a double tap may close a list, clear a notice or open a dialog.
// The second must not then press whatever has come beneath the finger.

/** @param {EventTarget | null} target */
function pressable(target) {
  return target instanceof Element ? target.closest("label, a, button, input, summary, [role=option]") : null;
}

/** @param {Element | null} element */
const controlOf = (element) => (element instanceof HTMLLabelElement && element.control) || element;

export function guardDoubleTaps() {
  /** @type {{element: Element, box: DOMRect} | null} */
  let first = null;

  /** @param {MouseEvent} event */
  function dropIfStray(event) {
    if (event.detail < 2 || !first || controlOf(pressable(event.target)) === controlOf(first.element)) return;
    const { left, right, top, bottom } = first.box;
    const isSameSpot = event.clientX >= left && event.clientX <= right && event.clientY >= top && event.clientY <= bottom;
    // Quick taps on two neighbours may also count as a double tap, and both are meant.
    if (!isSameSpot && first.element.getClientRects().length) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  addEventListener("mousedown", (event) => {
    if (event.detail > 1) return dropIfStray(event);
    const element = pressable(event.target);
    first = element && { element, box: element.getBoundingClientRect() };
  }, { capture: true });
  addEventListener("click", dropIfStray, { capture: true });
}
