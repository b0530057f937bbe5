package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.function.Function;
import org.windrow.benchmarks.peers.PeerFiles;
import org.windrow.benchmarks.peers.PeerJob;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** Local Moran's I and the Moran plot, on neighbours within 20 m. */
public final class InlierJob {
  private InlierJob() {}

  public static PeerJob of(PeerFiles files) {
    Table input = files.table("input");
    return () -> {
      SpatialLag lag = new SpatialLag(Points.of(input), input.column("yield"), 20);
      int[] unlike = LocalMoran.outliers(lag).toArray();
      int[] influential = MoranPlot.influential(lag).toArray();
      return () -> {
        Table theirs = files.table("points");
        Function<String, int[]> flagged =
            column -> Stats.where(theirs.rows(), i -> theirs.column(column)[i] == 1);
        return PeerJob.Agreement.of(
            Arrays.equals(unlike, flagged.apply("unlike"))
                && Arrays.equals(influential, flagged.apply("influential")),
            "The same %,d and %,d points are flagged",
            unlike.length,
            influential.length);
      };
    };
  }
}
