// The British and Irish grids, with the same figures as internal/geo.

/** @typedef {{easting: number, northing: number}} Point */

/**
 * @typedef {object} Grid
 * @property {string} name
 * @property {string} example
 * @property {number} width
 * @property {number} height
 * @property {[number, number]} ellipsoid its radius, and the inverse of its flattening
 * @property {number[]} shift to WGS 84: three in metres, three rotations in seconds, and a scale in parts per million
 * @property {{lat: number, lon: number, scale: number} & Point} origin
 */

/** @type {Grid} */
export const british = {
  name: "British National Grid", example: "TQ 3004 8038", width: 700_000, height: 1_300_000,
  ellipsoid: [6377563.396, 299.3249646], shift: [446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489],
  origin: { lat: 49, lon: -2, scale: 0.9996012717, easting: 400_000, northing: -100_000 },
};

/** @type {Grid} */
export const irish = {
  name: "Irish Grid", example: "J 3382 7402", width: 500_000, height: 500_000,
  ellipsoid: [6377340.189, 299.3249646], shift: [482.53, -130.596, 564.557, -1.042, -0.214, -0.631, 8.15],
  origin: { lat: 53.5, lon: -8, scale: 1.000035, easting: 200_000, northing: 250_000 },
};

/** @param {string} service */
export function gridOf(service) {
  return service === "NR" ? irish : british;
}

const { sin, cos, sqrt, atan2, hypot, sinh, atanh, cosh } = Math;
const radian = Math.PI / 180;

/** @param {number} inverseFlattening */
const eccentricitySquared = (inverseFlattening) => (2 - 1 / inverseFlattening) / inverseFlattening;

/**
 * Returns a satellite receiver's latitude and longitude on the grid's own ellipsoid, in radians.
 * @param {Grid} grid
 * @param {number} lat
 * @param {number} lon
 */
function shifted({ ellipsoid: [radius, flattening], shift }, lat, lon) {
  const world = eccentricitySquared(298.257223563);
  const across = 6378137 / sqrt(1 - world * sin(lat) ** 2);
  const [x0, y0, z0] = [across * cos(lat) * cos(lon) - shift[0], across * cos(lat) * sin(lon) - shift[1], across * (1 - world) * sin(lat) - shift[2]];
  const [rx, ry, rz] = shift.slice(3, 6).map((seconds) => (seconds / 3600) * radian);
  const [x, y, z] = [x0 + rz * y0 - ry * z0, y0 - rz * x0 + rx * z0, z0 + ry * x0 - rx * y0].map((n) => n / (1 + shift[6] / 1e6));
  const local = eccentricitySquared(flattening);
  for (let i = 0; i < 5; i++) lat = atan2(z + (local * radius * sin(lat)) / sqrt(1 - local * sin(lat) ** 2), hypot(x, y));
  return [lat, atan2(y, x)];
}

/**
 * Projects by Krüger's series for the transverse Mercator.
 * @param {Grid} grid
 * @param {number} latitude in degrees
 * @param {number} longitude
 * @returns {Point}
 */
function project(grid, latitude, longitude) {
  const { ellipsoid: [radius, flattening], origin } = grid;
  const [n, e] = [1 / (2 * flattening - 1), sqrt(eccentricitySquared(flattening))];
  const terms = [n / 2 - (2 * n ** 2) / 3 + (5 * n ** 3) / 16, (13 * n ** 2) / 48 - (3 * n ** 3) / 5, (61 * n ** 3) / 240];
  const size = ((origin.scale * radius) / (1 + n)) * (1 + n ** 2 / 4);
  /** @type {(lat: number, east: number) => number[]} */
  const plane = (lat, east) => {
    const t = sinh(atanh(sin(lat)) - e * atanh(e * sin(lat)));
    const [xi, eta] = [atan2(t, cos(east)), atanh(sin(east) / hypot(1, t))];
    return [
      terms.reduce((sum, term, i) => sum + term * cos(2 * (i + 1) * xi) * sinh(2 * (i + 1) * eta), eta) * size,
      terms.reduce((sum, term, i) => sum + term * sin(2 * (i + 1) * xi) * cosh(2 * (i + 1) * eta), xi) * size,
    ];
  };
  const [lat, lon] = shifted(grid, latitude * radian, longitude * radian);
  const [x, y] = plane(lat, lon - origin.lon * radian);
  return { easting: origin.easting + x, northing: origin.northing + y - plane(origin.lat * radian, 0)[1] };
}

/**
 * Returns a latitude and longitude as a point, to the nearest metre.
 * @param {Grid} grid
 * @param {number} lat
 * @param {number} lon
 * @returns {Point}
 */
export function pointAt(grid, lat, lon) {
  const { easting, northing } = project(grid, lat, lon);
  return { easting: Math.round(easting), northing: Math.round(northing) };
}

/**
 * Returns the same place on another grid, by aiming at it and correcting the miss.
 * @param {Point} point
 * @param {Grid} from
 * @param {Grid} to
 */
export function moved(point, from, to) {
  if (from === to) return point;
  const metresInDegree = 111_300;
  let { lat, lon } = from.origin;
  for (let i = 0; i < 20; i++) {
    const hit = project(from, lat, lon);
    lat += (point.northing - hit.northing) / metresInDegree;
    lon += (point.easting - hit.easting) / (metresInDegree * cos(lat * radian));
  }
  return pointAt(to, lat, lon);
}

/**
 * @param {Grid} grid
 * @param {Point} point
 */
export function isOnGrid(grid, { easting, northing }) {
  return easting > 0 && northing > 0 && easting < grid.width && northing < grid.height;
}

/** Each letter names one of 25 squares, in five rows from the north-west. */
const letters = "ABCDEFGHJKLMNOPQRSTUVWXYZ";
const side = 100_000;

/**
 * Returns the south-west corner of the square that one Irish letter names, or two British ones.
 * @param {string} name
 * @returns {Point}
 */
export function cornerOf(name) {
  const [small, big] = [...name].reverse().map((letter) => ({ column: letters.indexOf(letter) % 5, row: 4 - Math.floor(letters.indexOf(letter) / 5) }));
  return { easting: (small.column + (big ? (big.column - 2) * 5 : 0)) * side, northing: (small.row + (big ? (big.row - 1) * 5 : 0)) * side };
}

/**
 * Returns the ten-figure grid reference, which is empty for a point off the grid.
 * @param {Grid} grid
 * @param {Point} point
 */
export function referenceOf(grid, point) {
  if (!isOnGrid(grid, point)) return "";
  const [column, row] = [Math.floor(point.easting / side), Math.floor(point.northing / side)];
  /** @type {(column: number, row: number) => string} */
  const letter = (column, row) => letters[(4 - row) * 5 + column];
  const square = (grid === british ? letter(Math.floor(column / 5) + 2, Math.floor(row / 5) + 1) : "") + letter(column % 5, row % 5);
  return [square, ...[point.easting, point.northing].map((metres) => String(metres % side).padStart(5, "0"))].join(" ");
}
