package org.windrow.geostat.method;

import org.windrow.model.data.Table;
import org.windrow.spatial.geometry.Points;

/** A value and its variance for each cell. A variance that cannot be known is NaN. */
record CellEstimates(Points centres, double[] values, double[] variances) {
  static CellEstimates at(Points centres) {
    return new CellEstimates(centres, new double[centres.size()], new double[centres.size()]);
  }

  Table table() {
    return centres.table().with("value", values).with("variance", variances);
  }
}
