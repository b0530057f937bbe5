package org.windrow.ingest.format;

/** The stated limits on text, workbooks and XML. A file at any of them fits in 512 MB of heap. */
final class TextLimits {
  /** In bytes of a text file, and in characters of a row. A line may hold a field's outline. */
  static final int LINE = 10_000_000;

  /** Blank ones too. */
  static final int LINES = 20_000_000;

  static final int CELL_CHARACTERS = 100_000;
  static final int CELLS_IN_A_ROW = 16_384;
  static final int SHEETS = 1000;
  static final int MERGED_RANGES = 1_000_000;
  static final int ARRAY_FORMULAS = 10_000;
  static final int SHARED_TEXTS = 2_000_000;
  static final int SHARED_CHARACTERS = 64_000_000;
  static final int XML_DEPTH = 100;
  static final int XML_NAMES = 10_000;

  /** From one tag to the end of the next, which bounds a text, an attribute and a comment. */
  static final int XML_RUN_CHARACTERS = 16_000_000;

  /** Elements and attributes that are in memory together. */
  static final int XML_HELD_ITEMS = 3_000_000;

  static final int XML_HELD_CHARACTERS = 48_000_000;

  private TextLimits() {}
}
