package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.List;
import org.windrow.fact.Fact;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.footprint.Stations;

/** What repeats with the passes, and so may go with a treatment: the direction and the combine. */
final class DrivingEffects {
  /** Of the yield: how far a combine's monitor may be out, after cleaning has levelled it. */
  private static final double MACHINE_SD = 0.02;

  /**
   * What going one way adds, as a share of the yields' SD: slopes and a delay that is left matter
   * more on uneven ground. Where a field shows more, the errors' model finds it.
   */
  private static final double DIRECTION_SD = 0.05;

  private static final int MOST_MACHINES = 20;

  /** Of a treatment's variance. With more, too little is left to tell the two apart. */
  private static final double SHARE_THAT_CONFOUNDS = 0.7;

  private final List<double[]> directions = new ArrayList<>();
  private final List<double[]> machines = new ArrayList<>();

  DrivingEffects(Stations stations) {
    if (!stations.areDirected()) {
      return;
    }
    int[] observed = stations.observed();
    int[] passes = Stats.select(stations.passOf(), observed);
    Points travel = stations.forward().select(observed);
    directions.addAll(List.of(travel.x(), travel.y()));
    Groups own = Groups.byKey(passes.length, i -> stations.drives().get(passes[i]).machine());
    for (int k = 0; own.count() > 1 && k < Math.min(own.count(), MOST_MACHINES); k++) {
      int machine = k;
      machines.add(Stats.tabulate(passes.length, i -> own.of()[i] == machine ? 1 : 0));
    }
  }

  /** A level for each combine, where there are several, and a gain for each direction. */
  GroundTerms terms(double[] yields) {
    return GroundTerms.within(MACHINE_SD * Math.abs(Stats.mean(yields)), machines)
        .and(GroundTerms.within(DIRECTION_SD * Stats.sd(yields), directions));
  }

  /** Takes each level's share of what the header cut, at the stations that hold readings. */
  List<Fact> confounded(List<double[]> levels) {
    List<Fact> found = new ArrayList<>();
    if (explain(directions, levels)) {
      found.add(Fact.of("effects.goes-with-direction"));
    }
    if (explain(machines, levels)) {
      found.add(Fact.of("effects.goes-with-machine"));
    }
    return found;
  }

  private static boolean explain(List<double[]> columns, List<double[]> levels) {
    // The slight prior only keeps a direction that nobody drove from making the fit singular.
    GroundTerms terms = GroundTerms.within(1, columns.stream().map(Stats::centred).toList());
    return !columns.isEmpty()
        && levels.stream()
            .map(Stats::centred)
            .anyMatch(
                level ->
                    Regression.fit(terms, List.of(), level).orElseThrow().rss()
                        < (1 - SHARE_THAT_CONFOUNDS) * Stats.dot(level, level));
  }
}
