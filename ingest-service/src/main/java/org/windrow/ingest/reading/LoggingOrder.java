package org.windrow.ingest.reading;

import org.windrow.spatial.geometry.DrivingOrder;
import org.windrow.spatial.geometry.Points;

/** The order in which one machine logged its rows, whatever their order in the file. */
final class LoggingOrder {
  private LoggingOrder() {}

  static int[] of(int[] rows, double[] times, Points points) {
    return DrivingOrder.of(rows, times, points);
  }
}
