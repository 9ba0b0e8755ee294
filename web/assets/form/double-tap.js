// The first tap of a double tap may close a list, clear a notice, or open a dialog or another page.
// The second must not then press whatever has come beneath the finger.

/** @param {EventTarget | null} target */
function pressable(target) {
  return target instanceof Element ? target.closest("label, a, button, input, summary, [role=option]") : null;
}

/** @param {Element | null} element */
const controlOf = (element) => (element instanceof HTMLLabelElement && element.control) || element;

export function guardDoubleTaps() {
  /** What the first tap pressed. It is undefined if that was on the page before. @type {{element: Element, box: DOMRect} | null | undefined} */
  let first;

  /** @param {MouseEvent} event */
  function isStray(event) {
    if (!first) return first === undefined;
    if (controlOf(pressable(event.target)) === controlOf(first.element)) return false;
    const { left, right, top, bottom } = first.box;
    const isSameSpot = event.clientX >= left && event.clientX <= right && event.clientY >= top && event.clientY <= bottom;
    // Quick taps on two neighbours may also count as a double tap, and both are meant.
    return isSameSpot || !first.element.getClientRects().length;
  }

  /** @param {MouseEvent} event */
  function dropIfStray(event) {
    if (event.detail < 2 || !isStray(event)) return;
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
