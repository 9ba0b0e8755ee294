// Fills in an easting and northing from typed co-ordinates or the device's position. Finding an address needs the server.
import { announce } from "../form/page.js";
import { errorMessage, h } from "./dom.js";
import { gridOf, isOnGrid, pointAt, referenceOf } from "./grid.js";
import { readPosition } from "./position.js";

/** @import { Evaluation } from "../evaluator/evaluate.js" */
/** @import { Field } from "./field.js" */
/** @import { Grid, Point } from "./grid.js" */

/** The northing that goes with each easting. */
export const northings = new Map([["4.3a", "4.3b"], ["6.14a", "6.14b"]]);

/** A position that may be out by more than this many metres could be in another street. */
const roughPosition = 50;

/** @param {Evaluation} e */
export function gridFor(e) {
  return gridOf(e.answer("1.6") || e.answer("1.2"));
}

/**
 * Draws the finder that stands above a question, if it is an easting.
 * @param {Evaluation} e
 * @param {Field} f
 */
export function drawFinder(e, f) {
  const northing = northings.get(f.question.name);
  if (!northing) return undefined;
  const [id, grid, isIncident] = ["finder-" + f.id, gridFor(e), !f.question.group];
  const point = { easting: Number(f.value), northing: Number(e.answer(northing, f.row)) };
  const reference = referenceOf(grid, point);
  return h("div.finder", { id, "data-easting-of": f.name },
    h("label.label", { for: id + "-words" }, isIncident ? "Find the place" : "Find where it was deployed from"),
    h("p.hint", { id: id + "-hint" }, `Type a grid reference (${grid.example}), or latitude and longitude.`),
    h("div.finder__search", { "data-own": true },
      h("div.finder__box", {},
        h("input.input", { type: "search", id: id + "-words", spellcheck: "false", autocomplete: "off", enterkeyhint: "done", "aria-describedby": id + "-hint" }),
        h("button.button.button--secondary.button--small", { type: "button", "data-find": "typed" }, "Find")),
      isIncident && "geolocation" in navigator && [
        h("p.finder__offer", {}, h("button.button.button--secondary.button--small", { type: "button", "data-find": "device" }, "Use this device's position")),
        h("p.hint", {}, "Only while you are still at the incident."),
      ],
      h("div.finder__advice", { "aria-live": "polite" })),
    h("p.finder__where", {}, reference && ["Placed at ", h("strong.nowrap", {}, reference)]),
    !reference && point.easting > 0 && point.northing > 0 && h("p.question__note", {}, `Check the co-ordinates: they are not on the ${grid.name}.`));
}

/**
 * @param {HTMLElement} root
 * @param {() => Grid} grid
 * @param {(easting: string, point: Point) => void} place takes the name of the easting's input
 */
export function startFinders(root, grid, place) {
  /** @type {(finder: HTMLElement, ...said: HTMLElement[]) => void} */
  const say = (finder, ...said) => finder.querySelector(".finder__advice")?.replaceChildren(...said);

  /** @type {(finder: HTMLElement, point: Point) => void} */
  function placeAt(finder, point) {
    place(finder.dataset.eastingOf ?? "", point);
    announce("Placed at " + referenceOf(grid(), point));
  }

  /** @param {HTMLElement} finder */
  function findTyped(finder) {
    const read = readPosition(finder.querySelector("input")?.value ?? "", grid());
    if (typeof read !== "object") {
      return say(finder, errorMessage(read ?? `Enter a grid reference like ${grid().example}, or latitude and longitude. Addresses cannot be looked up here`));
    }
    say(finder);
    placeAt(finder, read);
  }

  /** @param {HTMLElement} finder */
  function findDevice(finder) {
    const asked = h("p.hint", {}, "Finding this device…");
    say(finder, asked);
    navigator.geolocation.getCurrentPosition(({ coords }) => {
      if (!asked.isConnected) return; // co-ordinates have been typed meanwhile
      const [point, metres] = [pointAt(grid(), coords.latitude, coords.longitude), Math.ceil(coords.accuracy)];
      if (!isOnGrid(grid(), point)) return say(finder, errorMessage(`Type the co-ordinates: this device says that it is not on the ${grid().name}`));
      const isRough = metres > roughPosition;
      say(finder, h(isRough ? "p.question__note" : "p.hint", {}, `The device's position is good to about ${metres} m.`, isRough && " Type the co-ordinates if you know them."));
      placeAt(finder, point);
    }, (error) => {
      const refused = error.code === error.PERMISSION_DENIED;
      say(finder, errorMessage(refused ? "Type the co-ordinates, or allow this site to use your location" : "Type the co-ordinates, or try again outdoors: the device could not find its position"));
    }, { enableHighAccuracy: true, timeout: 30_000, maximumAge: 10_000 });
  }

  /** @type {(event: Event, selector: string) => HTMLElement | null} */
  const finderAt = ({ target }, selector) => (target instanceof Element && target.matches(selector) ? target.closest(".finder") : null);

  root.addEventListener("click", (event) => {
    const [typed, device] = [finderAt(event, "[data-find=typed]"), finderAt(event, "[data-find=device]")];
    if (typed) findTyped(typed);
    if (device) findDevice(device);
  });
  root.addEventListener("change", (event) => {
    const finder = finderAt(event, "input");
    if (finder?.querySelector("input")?.value.trim()) findTyped(finder);
  });
  root.addEventListener("keydown", (event) => {
    const finder = event.key === "Enter" && finderAt(event, "input");
    if (!finder) return;
    event.preventDefault();
    findTyped(finder);
  });
}
