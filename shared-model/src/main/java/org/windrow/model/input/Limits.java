package org.windrow.model.input;

/** The stated limits on input. Anything past them is refused before work starts. */
public final class Limits {
  public static final int DESCRIPTION_BYTES = 256 << 10;
  public static final long FILE_BYTES = 2L << 30;
  public static final int SHAPES_BYTES = 64 << 20;
  public static final long CHANGE_BYTES = 4000L << 20;
  public static final int COLUMNS = 1000;
  public static final int LIVE_REQUEST_BYTES = 16 << 20;
  public static final int KAFKA_RECORD_BYTES = 1_040_000;
  public static final int RECORDS_PER_LAYER = 6_000_000;
  public static final int CELLS_PER_MAP = 4_000_000;
  public static final int MACHINES = 500;
  public static final int LAYERS = 64;
  public static final int SEASONS = 30;
  public static final int TRIALS = 32;
  public static final int PLANS = 16;
  public static final int INPUTS = 2;
  public static final int PLOTS_PER_PLAN = 20_000;
  public static final int POOL_ENTRIES = 5000;
  public static final int POOLED_STRIPS = 200_000;
  public static final int ADAPTIVE_POINTS = 2000;
  public static final int TEXT_LENGTH = 200;
  public static final int FIELD_EXTENT_METRES = 50_000;
  public static final int AB_LINE_METRES = 2000;

  /**
   * With more records than this, a layer with positions is a machine's log and no table of plots.
   */
  public static final int PLOTS_WITH_POSITIONS = 10_000;

  private Limits() {}
}
