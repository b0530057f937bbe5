package org.windrow.zoning.method;

import java.util.List;
import java.util.stream.IntStream;
import org.windrow.benchmarks.peers.PeerFiles;
import org.windrow.benchmarks.peers.PeerJob;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

/** MULTISPATI-PCA of five layers, and fuzzy k-means of three components into 2 to 5 classes. */
public final class ZoningJob {
  private ZoningJob() {}

  public static PeerJob of(PeerFiles files) {
    Table input = files.table("input");
    return () -> {
      double[][] layers =
          IntStream.rangeClosed(1, 5)
              .mapToObj(layer -> Stats.standardised(input.column("V" + layer)))
              .toArray(double[][]::new);
      List<MultispatiPca.Component> components =
          new MultispatiPca(layers, Grid.holding(Points.of(input), 10), 10).spatialComponents();
      double[][] scores =
          components.stream()
              .limit(3)
              .map(MultispatiPca.Component::scores)
              .toArray(double[][]::new);
      Clustering clustering =
          Clustering.of(scores, List.of(2, 3, 4, 5), Clustering.DEFAULT_FUZZINESS, "classes");
      return () -> {
        double eigenvalues =
            PeerJob.largestDifference(
                components.stream().mapToDouble(MultispatiPca.Component::eigenvalue).toArray(),
                files.table("components").column("eigenvalue"));
        FuzzyKMeans again = new FuzzyKMeans(scores, Clustering.DEFAULT_FUZZINESS);
        double[] ratios =
            Stats.tabulate(
                clustering.candidates().size(),
                k ->
                    again.solve(k + 2).orElseThrow().objective()
                        / files.table("classes").column("objective")[k]);
        return PeerJob.Agreement.of(
            eigenvalues < 1e-8 && Stats.max(ratios) < 1.0001 && Stats.min(ratios) > 0.9,
            "Eigenvalues to %.0e; objectives %.4f to %.4f of the peer's",
            eigenvalues,
            Stats.min(ratios),
            Stats.max(ratios));
      };
    };
  }
}
