import { category } from "./colour.js";
import { rough } from "./units.js";

/** @import { Measure } from "./units.js" */
/** @typedef {{label: string, measure: Measure, values: Iterable<number>}} Axis the values that must fit on it */
/** @typedef {{label: string, names: string[]}} NamedAxis whose positions are 0, 1, 2... */

const WIDTH = 520;
const MARGIN = { top: 10, right: 14, bottom: 42, left: 58 };
const MOST_NAMES = 12;

/** @param {number[][]} points each [x, y, lower, upper] */
export const ends = (points) => points.flatMap((point) => point.slice(2));

/** An SVG plot. Its methods take stored numbers, and its axes show them in the reader's units. */
export class Chart {
  /** @param {Axis | NamedAxis} across @param {Axis} up */
  constructor(across, up, height = 290) {
    /** @type {d3.Selection<SVGSVGElement, undefined, null, undefined>} */
    this.svg = d3
      .create("svg")
      .attr("class", "chart")
      .attr("viewBox", [0, 0, WIDTH, height])
      .attr("role", "img")
      .attr("aria-label", `${up.label} against ${across.label}`);
    const floor = height - MARGIN.bottom;
    this.x = this.#axis(
      across,
      [MARGIN.left, WIDTH - MARGIN.right],
      d3.axisBottom,
      `0,${floor}`,
      MARGIN.top - floor,
    );
    this.y = this.#axis(
      up,
      [floor, MARGIN.top],
      d3.axisLeft,
      `${MARGIN.left},0`,
      MARGIN.left + MARGIN.right - WIDTH,
    );
    this.#text(
      "names" in across ? across.label : across.measure.label(across.label),
      (WIDTH + MARGIN.left) / 2,
      height - 5,
    );
    this.#text(up.measure.label(up.label), -floor / 2, 12).attr("transform", "rotate(-90)");
    this.element = /** @type {SVGElement} */ (this.svg.node());
  }

  /** With room for these points and a line at no effect. @param {number[][]} points each [x, y, lower, upper] @param {Omit<Axis, "values"> | Axis | NamedAxis} across @param {Measure} measure */
  static ofGains(points, across, measure, height = 290, label = "Gain") {
    const up = { label, measure, values: [0, ...ends(points)] };
    const chart = new Chart({ values: points.map(([x]) => x), ...across }, up, height);
    chart.svg
      .append("path")
      .attr("d", `M${MARGIN.left},${chart.y(0)}H${WIDTH - MARGIN.right}`)
      .attr("stroke", "#56635a")
      .attr("stroke-dasharray", "4 3");
    return chart;
  }

  /**
   * @param {Axis | NamedAxis} axis
   * @param {[number, number]} range
   * @param {typeof d3.axisLeft} side
   * @param {string} place
   * @param {number} gridLength
   * @returns {(stored: number) => number}
   */
  #axis(axis, range, side, place, gridLength) {
    const scale = d3.scaleLinear(range);
    const ticks = side(scale).tickSize(gridLength).tickPadding(7);
    const factor = "names" in axis ? 1 : axis.measure.factor;
    if ("names" in axis) {
      const every = Math.ceil(axis.names.length / MOST_NAMES);
      const room = Math.floor((64 * every) / axis.names.length);
      scale.domain([-0.5, axis.names.length - 0.5]);
      ticks
        .tickValues(d3.range(0, axis.names.length, every))
        .tickFormat((i) =>
          axis.names[+i].length > room ? `${axis.names[+i].slice(0, room - 1)}…` : axis.names[+i],
        );
    } else {
      const [low = 0, high = 1] = d3.extent(axis.values);
      scale.domain([low * factor, (high > low ? high : low + 1) * factor]).nice(6);
      ticks.ticks(6).tickFormat((tick) => rough(+tick, 6));
    }
    this.svg.append("g").attr("transform", `translate(${place})`).call(ticks);
    return (stored) => scale(stored * factor);
  }

  /** @param {string} text @param {number} x @param {number} y */
  #text(text, x, y) {
    return this.svg
      .append("text")
      .attr("x", x)
      .attr("y", y)
      .attr("text-anchor", "middle")
      .text(text);
  }

  /** @param {number[][]} points each [x, y] */
  #path(points) {
    return this.svg
      .append("path")
      .attr("d", d3.line()(points.map(([x, y]) => [this.x(x), this.y(y)])));
  }

  /** @param {number[][]} points each [x, y] */
  line(points, colour = category(0), width = 2.2) {
    this.#path(points).attr("fill", "none").attr("stroke", colour).attr("stroke-width", width);
    return this;
  }

  /** A line with its interval. @param {number[][]} points each [x, y, lower, upper] */
  band(points, colour = category(0)) {
    this.#path([
      ...points.map((point) => [point[0], point[2]]),
      ...points.map((point) => [point[0], point[3]]).reverse(),
    ])
      .attr("fill", colour)
      .attr("opacity", 0.18);
    return this.line(points, colour);
  }

  /** @param {number[][]} points each [x, y] */
  dots(points, colour = category(0), radius = 3.5) {
    this.svg
      .append("g")
      .attr("fill", colour)
      .attr("opacity", radius < 3 ? 0.55 : 1)
      .selectAll("circle")
      .data(points)
      .join("circle")
      .attr("cx", ([x]) => this.x(x))
      .attr("cy", ([, y]) => this.y(y))
      .attr("r", radius);
    return this;
  }

  /** Estimates with their intervals. @param {number[][]} points each [x, y, lower, upper] */
  intervals(points, colour = category(0)) {
    for (const [x, , ...heights] of points) this.line(d3.cross([x], heights), colour, 2);
    return this.dots(points, colour, 4.5);
  }

  /** @param {number[][]} bars each [from, to, height] @param {string} colour */
  bars(bars, colour) {
    this.#path(
      bars.flatMap(([from, to, top]) => [
        [from, 0],
        [from, top],
        [to, top],
        [to, 0],
      ]),
    ).attr("fill", colour);
    return this;
  }

  /** A named line from the origin. @param {number} x @param {number} y @param {string} name */
  arrow(x, y, name) {
    this.line(d3.zip([0, x], [0, y]), "#1c2620", 1.6).dots([[x, y]], "#1c2620", 3);
    this.#text(name, this.x(x), this.y(y) + (y < 0 ? 16 : -8))
      .attr("stroke", "#fff")
      .attr("stroke-width", 3)
      .attr("paint-order", "stroke");
    return this;
  }
}
