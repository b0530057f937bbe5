/** A result table, as columns. An unknown number is NaN. */
export class Table {
  /** @param {import("schemas/chunk").Chunk[]} chunks */
  constructor(chunks) {
    this.chunks = chunks;
    this.rows = d3.sum(chunks, (chunk) => chunk.rows);
    this.names = Object.keys({ ...chunks[0]?.numbers, ...chunks[0]?.texts });
    /** @type {Map<string, Float64Array>} */
    this.joined = new Map();
  }

  /** @param {string} name */
  numbers(name) {
    let column = this.joined.get(name);
    if (!column) {
      column = new Float64Array(this.rows).fill(NaN);
      let start = 0;
      for (const chunk of this.chunks) {
        const values = chunk.numbers?.[name] ?? chunk.texts?.[name]?.map(parseFloat) ?? [];
        for (let i = 0; i < values.length; i++) column[start + i] = values[i] ?? NaN;
        start += chunk.rows ?? 0;
      }
      this.joined.set(name, column);
    }
    return column;
  }

  /** @param {string} name @returns {string[]} */
  texts(name) {
    return this.chunks.flatMap(
      (chunk) =>
        chunk.texts?.[name] ?? chunk.numbers?.[name]?.map(String) ?? Array(chunk.rows).fill(""),
    );
  }

  /** For small tables: an object for each row. @returns {Record<string, any>[]} */
  records() {
    const columns = this.names.map((name) =>
      this.chunks[0].numbers?.[name] ? this.numbers(name) : this.texts(name),
    );
    return d3
      .range(this.rows)
      .map((row) => Object.fromEntries(this.names.map((name, i) => [name, columns[i][row]])));
  }
}
