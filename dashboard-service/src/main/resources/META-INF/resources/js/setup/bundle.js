/** Files that make sense only together, as those of a shapefile or of task data do, are sent as one zip. */

const SHAPEFILE_PART = /(\.(shp|shx|dbf|prj|cpg|sbn|sbx|qix|qmd|shp\.xml)|-Deere-Metadata\.json)$/i;
const ADAPT_PART = /^adapt\.json$|\.(parquet|tiff?)$/i;
const TASK_DATA_PART = /^(TASKDATA|LINKLIST|[A-Z]{3}\d{5})\.(xml|bin)$/i;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) =>
  d3.range(8).reduce((crc) => (crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1), byte),
);

/** @param {File} file */
async function crc32(file) {
  const reader = file.stream().getReader();
  let crc = -1;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    for (const byte of part.value) crc = CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8);
  }
  return ~crc;
}

/** A number of four bytes as two of two, low first. @param {number} value */
const wide = (value) => [value & 0xffff, value >>> 16];

/** @param {number[]} values of two bytes each */
const words = (values) => Uint8Array.from(values.flatMap((value) => [value & 0xff, value >>> 8]));

/** Uncompressed, so that the files stay on disk until they are sent. @param {File[]} files @param {string} name */
async function zip(files, name) {
  const [version, utf8Names, firstOf2000] = [20, 0x800, 0x2821];
  /** @type {BlobPart[]} */ const entries = [];
  /** @type {BlobPart[]} */ const directory = [];
  let offset = 0;
  for (const file of d3.sort(files, (each) => each.name)) {
    const path = new TextEncoder().encode(file.name);
    const header = [
      version,
      utf8Names,
      0,
      0,
      firstOf2000,
      ...wide(await crc32(file)),
      ...wide(file.size),
      ...wide(file.size),
      path.length,
      0,
    ];
    entries.push(words([0x4b50, 0x0403, ...header]), path, file);
    directory.push(
      words([0x4b50, 0x0201, version, ...header, 0, 0, 0, 0, 0, ...wide(offset)]),
      path,
    );
    offset += 30 + path.length + file.size;
  }
  const end = words([
    0x4b50,
    0x0605,
    0,
    0,
    files.length,
    files.length,
    ...wide(new Blob(directory).size),
    ...wide(offset),
    0,
  ]);
  return new File([...entries, ...directory, end], name);
}

/** @param {File[]} files @returns {Promise<File[]>} */
export function bundle(files) {
  const adapt = files.some((file) => /^adapt\.json$/i.test(file.name));
  const groups = d3.group(files, (file) =>
    adapt && ADAPT_PART.test(file.name)
      ? "adapt"
      : TASK_DATA_PART.test(file.name)
        ? "TASKDATA"
        : SHAPEFILE_PART.test(file.name)
          ? file.name.replace(SHAPEFILE_PART, "")
          : file,
  );
  return Promise.all(
    [...groups].map(([key, members]) =>
      typeof key === "string" ? zip(members, `${key}.zip`) : key,
    ),
  );
}
