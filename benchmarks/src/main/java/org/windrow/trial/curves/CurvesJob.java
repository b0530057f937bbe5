package org.windrow.trial.curves;

import java.util.Map;
import org.windrow.benchmarks.peers.PeerFiles;
import org.windrow.benchmarks.peers.PeerJob;
import org.windrow.benchmarks.peers.PeerTrial;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.json.Json;
import org.windrow.model.result.CurvesSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.design.TrialPoints;

/** Quadratic curves whose three coefficients are each a spline of 150 terms, by REML. */
public final class CurvesJob {
  private CurvesJob() {}

  public static PeerJob of(PeerFiles files) {
    Table input = files.table("input");
    TrialPoints trial = PeerTrial.of(input);
    CurvesSettings settings =
        Json.MAPPER.convertValue(
            Map.of("knotCount", 150, "errors", "independent"), CurvesSettings.class);
    Grid grid = Grid.holding(trial.points(), 10);
    return () -> {
      Document curves = ResponseCurves.run(trial, settings, grid);
      return () -> {
        // The bases differ, knots against eigenvectors, so the fits can only be close.
        double[] gaps =
            FixedEffects.less(
                curves.table("curves-points.csv").column("fitted"),
                files.table("points").column("fitted"));
        double theirs = files.number("points", "residualSd");
        double apart = Math.sqrt(Stats.dot(gaps, gaps) / gaps.length) / theirs;
        double sds = Math.abs(curves.summary(CurvesSummary.class).residualSd() / theirs - 1);
        return PeerJob.Agreement.of(
            apart < 0.25 && sds < 0.02,
            "On another basis: fits %.2f residual SDs apart, and those SDs %.1f%%",
            apart,
            100 * sds);
      };
    };
  }
}
