package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.windrow.benchmarks.peers.PeerFiles;
import org.windrow.benchmarks.peers.PeerJob;
import org.windrow.benchmarks.peers.PeerTrial;
import org.windrow.model.data.Table;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.json.Json;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.geometry.Points;

/** GWR of yield on the rate, with a Gaussian kernel. */
public final class GwrJobs {
  private static final double[] SLOPE = {1};

  private GwrJobs() {}

  private static GwrData data(Table input) {
    return GwrData.of(Points.of(input), List.of(input.column("rate")), input.column("yield"));
  }

  private static LocalFits fits(GwrData data, double bandwidth) {
    return new LocalFits(
        data, new Window(GwrSettings.Kernel.GAUSSIAN, bandwidth, false), data.points());
  }

  public static PeerJob basic(PeerFiles files) {
    Table input = files.table("input");
    return () -> {
      LocalFits fits = fits(data(input), 45);
      GwrFit fit = BasicGwr.fit(fits);
      BasicGwr basic = new BasicGwr(fits);
      double variance = basic.independentVariance(fit);
      double[] errors =
          Arrays.stream(basic.varianceFactors(SLOPE))
              .map(factor -> Math.sqrt(factor * variance))
              .toArray();
      return () -> {
        Table theirs = files.table("points");
        double apart =
            Math.max(
                PeerJob.largestDifference(
                    fits.each(i -> fits.slopes(i)[0]), theirs.column("slope")),
                PeerJob.largestDifference(errors, theirs.column("se")));
        double aicc = Math.abs(fit.aicc() - theirs.column("aicc")[0]);
        return PeerJob.Agreement.of(
            apart < 1e-7 && aicc < 0.01, "Slopes and their SEs to %.0e, AICc to %.0e", apart, aicc);
      };
    };
  }

  public static PeerJob bandwidth(PeerFiles files) {
    Table input = files.table("input");
    LayoutSummary layout = PeerTrial.of(input).layout();
    return () -> {
      GwrData data = data(input);
      double ours =
          new Bandwidths(data, Json.MAPPER.convertValue(Map.of(), GwrSettings.class), layout)
              .byAicc()
              .bandwidth();
      return () -> {
        double theirs = files.number("fit", "bandwidth");
        double excess =
            BasicGwr.fit(fits(data, ours)).aicc() - BasicGwr.fit(fits(data, theirs)).aicc();
        return PeerJob.Agreement.of(
            excess < 0.01 && Math.abs(ours / theirs - 1) < 0.05,
            "%.2f m against %.2f m; AICc differs by %.3f",
            ours,
            theirs,
            excess);
      };
    };
  }

  public static PeerJob mixed(PeerFiles files) {
    Table input = files.table("input");
    return () -> {
      MixedGwr mixed = MixedGwr.of(fits(data(input), 45)).orElseThrow();
      return () -> {
        double slope = Math.abs(mixed.slopes()[0] - files.number("fit", "slope"));
        double aicc = Math.abs(mixed.fit().aicc() - files.number("fit", "aicc"));
        return PeerJob.Agreement.of(
            slope < 1e-8 && aicc < 0.01, "Slope to %.0e, AICc to %.0e", slope, aicc);
      };
    };
  }
}
