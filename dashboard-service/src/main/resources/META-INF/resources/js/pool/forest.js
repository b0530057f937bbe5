/** A forest plot: each trial's change in yield with its interval, and below them the pool's. */
import { category } from "../colour.js";

/** @typedef {{label: string, estimate: number, lower: number, upper: number}} Row as logarithms of a ratio */

const [WIDTH, LEFT, RIGHT, ROW] = [520, 180, 506, 18];
const MOST_NAMED = 40;
const NAME_LENGTH = 24;

/** The interval of two trials can be enormous, and would leave no room for the rest. @param {number} logRatio */
const toPercent = (logRatio) => 100 * Math.expm1(Math.min(logRatio, 1.5));

/** @param {Row[]} trials @param {Row[]} pooled */
export function forestPlot(trials, pooled) {
  const step = ROW * Math.min(1, MOST_NAMED / trials.length);
  const below = 2 * ROW + trials.length * step;
  const floor = below + pooled.length * ROW;
  const named = trials.length <= MOST_NAMED;
  const rows = [
    ...d3
      .sort(trials, (row) => row.estimate)
      .map((row, i) => ({
        ...row,
        y: ROW + i * step,
        named,
        width: named ? 1.5 : 0.7,
        colour: category(0),
      })),
    ...pooled.map((row, i) => ({
      ...row,
      y: below + i * ROW,
      named: true,
      width: 3,
      colour: category(1),
    })),
  ];
  const [low = 0, high = 1] = d3.extent(
    [0, ...rows.flatMap((row) => [row.lower, row.upper])],
    toPercent,
  );
  const scale = d3.scaleLinear([low, high], [LEFT, RIGHT]).nice(6);
  /** @param {number} logRatio */
  const x = (logRatio) => scale(toPercent(logRatio));
  const svg = d3
    .create("svg")
    .attr("class", "chart forest")
    .attr("viewBox", [0, 0, WIDTH, floor + 42])
    .attr("role", "img")
    .attr("aria-label", "Change in yield in each trial");
  svg
    .append("g")
    .attr("transform", `translate(0,${floor})`)
    .call(d3.axisBottom(scale).ticks(6).tickSize(-floor).tickPadding(7));
  svg
    .append("text")
    .attr("x", (LEFT + RIGHT) / 2)
    .attr("y", floor + 38)
    .attr("text-anchor", "middle")
    .text("Change in yield (%)");
  svg
    .append("path")
    .attr("d", `M${x(0)},0V${floor}`)
    .attr("stroke", "#56635a")
    .attr("stroke-dasharray", "4 3");
  for (const row of rows) {
    const mark = svg.append("g").attr("class", "estimate");
    mark.append("title").text(row.label);
    mark
      .append("path")
      .attr("d", `M${x(row.lower)},${row.y}H${x(row.upper)}`)
      .attr("stroke", row.colour)
      .attr("stroke-width", row.width);
    mark
      .append("circle")
      .attr("cx", x(row.estimate))
      .attr("cy", row.y)
      .attr("r", 1.7 * row.width)
      .attr("fill", row.colour);
    if (row.named)
      mark
        .append("text")
        .attr("x", LEFT - 10)
        .attr("y", row.y + 4)
        .attr("text-anchor", "end")
        .text(
          row.label.length > NAME_LENGTH ? `${row.label.slice(0, NAME_LENGTH - 1)}…` : row.label,
        );
  }
  return /** @type {SVGElement} */ (svg.node());
}
