package org.windrow.cleaning.method.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;

/**
 * Bare readings where no machine can be followed, judged by their places alone. Turns lie along the
 * field's edge, and a sensor that fails for several passes leaves a band from edge to edge. So only
 * a patch that is several passes wide and has crop all round bears itself out.
 */
final class BarePatches implements BareGround {
  /** Distances are in gaps between passes. */
  private static final double CELL = 1.2;

  private static final double NEXT_PASSES = 1.5;
  private static final double SURROUNDINGS = 4;

  /** How far off centre its surroundings lie, in their radius, for a reading at the edge. */
  private static final double AT_THE_EDGE = 0.3;

  private static final double INLAND = 0.1;
  private static final double LEAST_INLAND_SHARE = 0.25;
  private static final int LEAST_CORE = 3;

  /** Bare readings around one that has fewer of them than this share are strays beside a patch. */
  private static final double LEAST_BARE_SHARE = 0.25;

  /** What lies around a reading. The counts are of those up to the next passes. */
  private static final class Surroundings {
    private int bare;
    private int withGrain;
    private int all;
    private double sumX;
    private double sumY;
    private double offCentre;
  }

  private final Harvest harvest;
  private final double limit;
  private final double spacing;
  private final List<Spell> spells = new ArrayList<>();
  private final BitSet enclosed = new BitSet();

  /** Takes the kept readings whose values are from zero to the limit. */
  BarePatches(Harvest harvest, BitSet bare, double limit) {
    this.harvest = harvest;
    this.limit = limit;
    spacing = PointSpacing.of(harvest.sieve.keptPoints());
    if (!(spacing > 0)) {
      return;
    }
    int[] readings = bare.stream().toArray();
    Points points = harvest.sieve.points().select(readings);
    Grid grid = Grid.holding(points, CELL * spacing);
    Groups cells = grid.patches(new int[grid.size()], GpsStray.SIDES_AND_CORNERS);
    Groups.byKey(readings.length, k -> cells.of()[grid.cellAt(points.x()[k], points.y()[k])])
        .members()
        .forEach(patch -> judge(Stats.select(readings, patch)));
  }

  private void judge(int[] patch) {
    List<Surroundings> around = Arrays.stream(patch).mapToObj(this::around).toList();
    boolean broad =
        around.stream().filter(one -> one.withGrain == 0 && one.bare > LEAST_CORE).count()
            >= LEAST_CORE;
    long inland = around.stream().filter(one -> one.offCentre < INLAND).count();
    spells.add(new Spell(patch, inland >= LEAST_INLAND_SHARE * patch.length, broad, false));
    if (broad && around.stream().allMatch(one -> one.offCentre < AT_THE_EDGE)) {
      IntStream.range(0, patch.length)
          .filter(k -> around.get(k).bare >= LEAST_BARE_SHARE * around.get(k).withGrain)
          .forEach(k -> enclosed.set(patch[k]));
    }
  }

  private Surroundings around(int reading) {
    Points points = harvest.sieve.points();
    double[] values = harvest.sieve.values();
    double x = points.x()[reading];
    double y = points.y()[reading];
    Surroundings around = new Surroundings();
    harvest
        .neighbourhood
        .tree()
        .within(
            x,
            y,
            SURROUNDINGS * spacing,
            (index, squared) -> {
              int j = harvest.neighbourhood.reading(index);
              around.all++;
              around.sumX += points.x()[j] - x;
              around.sumY += points.y()[j] - y;
              if (j != reading && Math.sqrt(squared) <= NEXT_PASSES * spacing) {
                around.bare += values[j] <= limit ? 1 : 0;
                around.withGrain += values[j] > limit ? 1 : 0;
              }
            });
    around.offCentre = Math.hypot(around.sumX, around.sumY) / around.all / (SURROUNDINGS * spacing);
    return around;
  }

  @Override
  public List<Spell> spells() {
    return spells;
  }

  @Override
  public IntStream borneOut() {
    return enclosed.stream();
  }
}
