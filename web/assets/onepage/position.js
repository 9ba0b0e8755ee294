// Reads co-ordinates as people type them, in the forms that geo.ParsePosition takes.
import { british, cornerOf, irish, isOnGrid, moved, pointAt } from "./grid.js";

/** @import { Grid, Point } from "./grid.js" */
/** @typedef {Point | string | undefined} Reading a point, what to correct, or nothing if the text is not of that kind */

/**
 * Reads a grid reference, an easting and northing, or a latitude and longitude.
 * @param {string} typed
 * @param {Grid} grid
 * @returns {Reading}
 */
export function readPosition(typed, grid) {
  const text = typed.replace(/[−–—]/g, "-").replace(/[º˚]/g, "°").replace(/[′’‘]/g, "'").replace(/[″”“]/g, '"').replace(/[\s()]+/g, " ").trim().toUpperCase();
  const read = readReference(text, grid) ?? readMetres(text, grid) ?? readDegrees(text, grid);
  return typeof read === "object" && !isOnGrid(grid, read) ? `Check the co-ordinates: that place is not on the ${grid.name}` : read;
}

/** @type {(text: string, grid: Grid) => Reading} */
function readReference(text, grid) {
  const [, square, first, second = ""] = /^(?:(?:NGR|OSGR|GR|GRID REF(?:ERENCE)?):? *)?([A-Z]{1,2})[ ,:-]*(\d+)(?:[ ,/-]+(\d+))?$/.exec(text) ?? [];
  const figures = first + second;
  // With fewer figures it is more likely the start of a postcode, or a road such as the A6120.
  if (!square || figures.length < (square.length === 1 ? 6 : 4) || square.includes("I")) return undefined;
  if (figures.length % 2 || figures.length > 10 || (second && first.length !== second.length)) {
    return figures.length < 6 ? undefined : `Enter a grid reference with the same number of figures in each half, up to five, like ${grid.example}`;
  }
  const [east, north] = [figures.slice(0, figures.length / 2), figures.slice(figures.length / 2)].map((half) => Number(half.padEnd(5, "0")));
  const [own, corner] = [square.length === 2 ? british : irish, cornerOf(square)];
  const point = { easting: corner.easting + east, northing: corner.northing + north };
  return isOnGrid(own, point) ? moved(point, own, grid) : `Check the grid reference's letters: ${square} is not a square of the ${own.name}`;
}

/** @type {(text: string, grid: Grid) => Reading} */
function readMetres(text, grid) {
  const plain = text.replace(/\b\d{1,3}(,\d{3})+\b/g, (figures) => figures.replaceAll(",", ""));
  const m = /^(?:(?:EASTINGS?|E|X)[ :=]*)?(\d{4,7}(?:\.\d+)?) ?(?:M? ?E)?[ ,;/]+(?:(?:NORTHINGS?|N|Y)[ :=]*)?(\d{4,7}(?:\.\d+)?) ?(?:M? ?N)?$/.exec(plain);
  if (!m) return undefined;
  if (m[1].length === 4 && m[2].length === 4) return `Put the grid reference's letters before its figures, like ${grid.example}`;
  return { easting: Math.round(Number(m[1])), northing: Math.round(Number(m[2])) };
}

const number = String.raw`(\d{1,3}(?:\.\d+)?)`;
/** A sign, degrees, and perhaps minutes and seconds. */
const angle = `([-+]?) ?${number}(?:(?: ?[°:] ?| )${number}(?:(?: ?[':] ?| )${number})?)? ?(?:°|''|'|")?`;
const sideBefore = new RegExp(`^([NSEW]) ?${angle}[ ,;/]*([NSEW]) ?${angle}$`);
const sideAfter = new RegExp(`^${angle} ?([NSEW])[ ,;/]*${angle} ?([NSEW])$`);
const signed = new RegExp(`^${angle}()[ ,;/]+${angle}()$`);

/** @param {(string | undefined)[]} parts */
function angleOf([sign, degrees, minutes, seconds, side]) {
  const size = Number(degrees) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  const value = sign === "-" || side === "W" || side === "S" ? -size : size;
  return { value, side, hasMinutes: minutes !== undefined, isSound: Number(minutes ?? 0) < 60 && Number(seconds ?? 0) < 60 };
}

/** @param {string} text */
function splitAngles(text) {
  const before = sideBefore.exec(text);
  if (before) return [angleOf([...before.slice(2, 6), before[1]]), angleOf([...before.slice(7), before[6]])];
  const m = sideAfter.exec(text) ?? signed.exec(text);
  const pair = m ? [angleOf(m.slice(1, 6)), angleOf(m.slice(6))] : undefined;
  // With nothing but spaces between the numbers, "53 48.1 1 33.2" could be parted in the wrong place.
  return pair && (pair[0].side || pair[0].hasMinutes === pair[1].hasMinutes) ? pair : undefined;
}

/** @type {(lat: number, lon: number) => boolean} */
const isNearUK = (lat, lon) => lat >= 49 && lat <= 62 && lon >= -11 && lon <= 4;

/** @type {(text: string, grid: Grid) => Reading} */
function readDegrees(typed, grid) {
  const link = /^(?:GEO:|HTTPS?:\/\/.*?(?:@|[?&](?:Q|LL|QUERY)=|#MAP=\d+\/))(-?\d+\.\d+)(?:,|%2C|\/)(-?\d+\.\d+)/.exec(typed);
  let text = (link ? `${link[1]} ${link[2]}` : typed).replace(/(LAT(ITUDE)?|LONG?(ITUDE)?|LNG)[ :=.]*/g, "").trim();
  if (!text.includes(".")) text = text.replace(/^(\D*\d+),(\d+\D+\d+),(\d+\D*)$/, "$1.$2.$3");
  const pair = splitAngles(text);
  // Two bare whole numbers are a range of houses, not a place.
  if (!pair || !/[.°NW]/.test(text)) return undefined;
  // No latitude in the United Kingdom is also one of its longitudes, so either order can be read.
  if (pair[0].side ? "EW".includes(pair[0].side) : Math.abs(pair[0].value) < Math.abs(pair[1].value)) pair.reverse();
  const [lat, lon] = pair.map(({ value }) => value);
  if (!pair.every(({ isSound }) => isSound)) return "Check the latitude and longitude: minutes and seconds must be less than 60";
  if (lon > 2 && isNearUK(lat, -lon)) return "Check the longitude: west of Greenwich it needs a minus sign or a W";
  return isNearUK(lat, lon) ? pointAt(grid, lat, lon) : "Check the latitude and longitude: that place is not in the United Kingdom";
}
