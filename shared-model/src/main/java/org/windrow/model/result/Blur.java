package org.windrow.model.result;

/**
 * How far a reading mixes the treatments around it, in metres.
 *
 * @param along the SD of the smear along the pass
 * @param across the SD of the spreader's throw, beyond the header's own width
 * @param shift how far behind a reading its grain grew
 */
public record Blur(double along, double across, double shift) {
  public static final Blur NONE = new Blur(0, 0, 0);
}
