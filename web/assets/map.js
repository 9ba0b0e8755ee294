// @ts-check
// A map on the national grid. It pans and zooms by pointer and keyboard, and reports where it was asked to place a point.
import { paint } from "./map-paint.js";

/** @typedef {import("./map-paint.js").Point} Point */
/** @typedef {import("./map-paint.js").Scene} Scene */

// In metres to a CSS pixel.
const CLOSEST = 0.25;
const FURTHEST = 2000;
// A press that moves less than this many pixels is a tap.
const TAP = 6;

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @param {number} value @param {number} least @param {number} most */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export class GridMap {
  /** @type {Point} */ centre = { easting: 0, northing: 0 };
  /** @type {Point | null} */ marker = null;
  scale = 1;
  /** @type {Scene} */ #scene = { places: [], stations: [], tiles: [], centre: "" };
  /** @type {Map<string, HTMLImageElement>} */ #images = new Map();
  /** @type {Map<number, {x: number, y: number}>} */ #pointers = new Map();
  #travel = 0;
  #frame = 0;
  #timer = 0;
  #request = new AbortController();

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {string} service whose grid it is
   * @param {{place: (point: Point) => void, settle: (caption: string) => void}} listener
   */
  constructor(canvas, service, listener) {
    this.canvas = canvas;
    this.service = service;
    this.listener = listener;
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    canvas.addEventListener("pointermove", (event) => this.#drag(event));
    canvas.addEventListener("pointerup", (event) => this.#release(event));
    canvas.addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    canvas.addEventListener("keydown", (event) => this.#key(event));
    canvas.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    new ResizeObserver(() => this.#moved()).observe(canvas);
  }

  /** @param {Point} centre @param {number} [scale] */
  show(centre, scale = this.scale) {
    this.centre = { easting: clamp(centre.easting, 1, 699_999), northing: clamp(centre.northing, 1, 1_299_999) };
    this.scale = clamp(scale, CLOSEST, FURTHEST);
    this.#moved();
  }

  /** @param {Point | null} point */
  mark(point) {
    this.marker = point;
    this.#draw();
  }

  /** @param {number} factor @param {Point} [about] stays where it is on the screen */
  zoom(factor, about = this.centre) {
    const kept = clamp(this.scale / factor, CLOSEST, FURTHEST) / this.scale;
    this.show({
      easting: about.easting + (this.centre.easting - about.easting) * kept,
      northing: about.northing + (this.centre.northing - about.northing) * kept,
    }, this.scale * kept);
  }

  /** @param {number} east @param {number} north in pixels */
  pan(east, north) {
    this.show({ easting: this.centre.easting + east * this.scale, northing: this.centre.northing + north * this.scale });
  }

  /** @param {Point} point */
  place(point = this.centre) {
    const whole = { easting: Math.round(point.easting), northing: Math.round(point.northing) };
    if (whole.easting > 0 && whole.northing > 0) this.listener.place(whole);
  }

  /** @param {{clientX: number, clientY: number}} at @returns {Point} */
  #pointAt(at) {
    const box = this.canvas.getBoundingClientRect();
    return {
      easting: this.centre.easting + (at.clientX - box.left - box.width / 2) * this.scale,
      northing: this.centre.northing - (at.clientY - box.top - box.height / 2) * this.scale,
    };
  }

  /** @param {number} margin in pixels */
  #box(margin) {
    const across = (this.canvas.clientWidth / 2 + margin) * this.scale;
    const up = (this.canvas.clientHeight / 2 + margin) * this.scale;
    const { easting, northing } = this.centre;
    return { west: Math.floor(easting - across), east: Math.ceil(easting + across), south: Math.floor(northing - up), north: Math.ceil(northing + up) };
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button !== 0) return;
    this.canvas.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    this.#travel = this.#pointers.size > 1 ? Infinity : 0;
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const from = this.#pointers.get(event.pointerId);
    if (!from) return;
    const to = { x: event.clientX, y: event.clientY };
    if (Math.hypot(to.x - from.x, to.y - from.y) + this.#travel < TAP) return;
    this.#travel = Infinity;
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.#pointers.set(event.pointerId, to);
    if (other) {
      const spread = (/** @type {{x: number, y: number}} */ at) => Math.hypot(at.x - other.x, at.y - other.y) || 1;
      this.zoom(spread(to) / spread(from), this.#pointAt({ clientX: other.x, clientY: other.y }));
    } else {
      this.pan(from.x - to.x, to.y - from.y);
    }
  }

  /** @param {PointerEvent} event */
  #release(event) {
    if (this.#pointers.delete(event.pointerId) && this.#travel === 0) this.place(this.#pointAt(event));
  }

  /** The wheel scrolls the page as usual until the map has the focus. @param {WheelEvent} event */
  #wheel(event) {
    if (document.activeElement !== this.canvas && !event.ctrlKey) return;
    event.preventDefault();
    this.zoom(2 ** clamp(-event.deltaY / (event.deltaMode ? 6 : 200), -1, 1), this.#pointAt(event));
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    const step = event.shiftKey ? 4 : 40;
    if (arrow) this.pan(arrow[0] * step, arrow[1] * step);
    else if (event.key === "+" || event.key === "=") this.zoom(2);
    else if (event.key === "-" || event.key === "_") this.zoom(0.5);
    else if (event.key === "Enter" || event.key === " ") this.place();
    else return;
    event.preventDefault();
  }

  #moved() {
    this.#draw();
    clearTimeout(this.#timer);
    if (this.canvas.clientWidth > 0) this.#timer = setTimeout(() => this.#fetch(), 150);
  }

  async #fetch() {
    this.#request.abort();
    const { signal } = (this.#request = new AbortController());
    const margin = 60;
    const view = { ...this.#box(margin), pixels: this.canvas.clientWidth + 2 * margin, frs: this.service };
    try {
      const response = await fetch("/places/map?" + new URLSearchParams(Object.entries(view).map(([name, value]) => [name, String(value)])), { signal });
      if (!response.ok) throw new Error(response.statusText);
      this.#scene = await response.json();
    } catch {
      if (!signal.aborted) this.listener.settle("The map could not be reached, so it shows only the grid.");
      return;
    }
    this.#images = new Map(this.#scene.tiles.map(({ url }) => [url, this.#images.get(url) ?? this.#load(url)]));
    this.#draw();
    this.listener.settle(this.#scene.centre);
  }

  /** @param {string} url */
  #load(url) {
    const image = new Image();
    // Tile servers want to know the site, and must not learn the incident's number from the page's address.
    image.referrerPolicy = "origin";
    image.addEventListener("load", () => this.#draw());
    image.src = url;
    return image;
  }

  #draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => paint(this.canvas, this, this.#scene, this.#images));
  }
}
