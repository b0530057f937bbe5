package org.windrow.geostat.method;

import java.util.Arrays;
import org.windrow.benchmarks.peers.PeerFiles;
import org.windrow.benchmarks.peers.PeerJob;
import org.windrow.model.data.Table;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.Trend;
import org.windrow.model.field.VariogramSettings;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** The variogram of every pair within 150 m, and ordinary kriging from the 40 nearest points. */
public final class MapJobs {
  private MapJobs() {}

  public static PeerJob variogram(PeerFiles files) {
    Table input = files.table("input");
    return () -> {
      Points points = Points.of(input);
      EmpiricalVariogram variogram =
          EmpiricalVariogram.of(
              points,
              new KdTree(points),
              input.column("yield"),
              150,
              15,
              VariogramFits.PAIRS_FOR_A_GIVEN_CUTOFF);
      Covariance fitted =
          WlsFit.of(variogram, VariogramSettings.DEFAULT)
              .fit(CovarianceModel.EXPONENTIAL)
              .covariance();
      return () -> {
        double pairs =
            PeerJob.largestDifference(
                variogram.table().column("pairs"), files.table("lags").column("np"));
        double lags =
            PeerJob.largestDifference(
                variogram.table().column("semivariance"), files.table("lags").column("gamma"));
        double fit =
            PeerJob.largestDifference(
                new double[] {
                  fitted.nugget() / files.number("fit", "nugget"),
                  fitted.partialSill() / files.number("fit", "partialSill"),
                  fitted.range() / files.number("fit", "range")
                },
                new double[] {1, 1, 1});
        return PeerJob.Agreement.of(
            pairs <= 2 && lags < 1e-7 && fit < 0.01,
            "%,.0f pairs; semivariances to %.0e, parameters to %.2f%%",
            Arrays.stream(variogram.table().column("pairs")).sum(),
            lags,
            100 * fit);
      };
    };
  }

  public static PeerJob kriging(PeerFiles files) {
    Table input = files.table("input");
    Table cells = files.table("cells");
    return () -> {
      Readings readings = Readings.of(Points.of(input), input.column("yield"));
      CellEstimates map =
          new Kriging(
                  new Covariance(CorrelationFunction.of(CovarianceModel.EXPONENTIAL), 0.1, 0.4, 60),
                  Trend.NONE,
                  null,
                  Anisotropy.NONE,
                  0)
              .predict(readings, new NeighbourChoice(readings, 40), Points.of(cells));
      return () -> {
        double[] gaps =
            Stats.tabulate(
                cells.rows(),
                i ->
                    Math.max(
                        Math.abs(map.values()[i] - cells.column("var1.pred")[i]),
                        Math.abs(map.variances()[i] - cells.column("var1.var")[i])));
        return PeerJob.Agreement.of(
            Stats.max(gaps) < 1e-6,
            "Values and variances of %,d cells to %.0e",
            gaps.length,
            Stats.max(gaps));
      };
    };
  }
}
