package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** Where the header was at each reading, for a trial's model of what the combine saw. */
public final class HeaderTrack {
  private HeaderTrack() {}

  /**
   * The whole header's {@code swathWidth}, its {@code heading} in radians from east and, if it logs
   * its sections apart, its centre {@code x} and {@code y}. A reading on a track also has its
   * {@code time}, the number of its {@code machine}, and that of its {@code pass}, which is −1 if
   * the header was up or the position strayed.
   */
  public static Table of(Harvest harvest) {
    int rows = harvest.readings.rows();
    double[] swaths = harvest.yields.swaths();
    double[] widths = swaths.clone();
    double[] headings = Stats.tabulate(rows, i -> Double.NaN);
    Points logged = harvest.sieve.points();
    Points centres = new Points(headings.clone(), headings.clone());
    double[] times = headings.clone();
    double[] passes = headings.clone();
    for (Track track : harvest.tracks) {
      for (int tick = 0; tick < track.ticks(); tick++) {
        int[] sections = track.readings(tick).toArray();
        for (int i : sections) {
          times[i] = track.times[tick];
          passes[i] = track.strayMetres[tick] > track.usualStrayLimit() ? -1 : track.passes[tick];
          headings[i] =
              Math.rint(100 * Math.atan2(track.headings.y()[tick], track.headings.x()[tick])) / 100;
          if (track.hasSections()) {
            widths[i] = Arrays.stream(sections).mapToDouble(section -> swaths[section]).sum();
            centres.x()[i] = Stats.mean(Stats.select(logged.x(), sections));
            centres.y()[i] = Stats.mean(Stats.select(logged.y(), sections));
          }
        }
      }
    }
    return (harvest.tracks.stream().anyMatch(Track::hasSections)
            ? centres.table()
            : new Table(rows))
        .with(ColumnRole.SWATH_WIDTH.key(), widths)
        .with("heading", headings)
        .with(ColumnRole.TIME.key(), times)
        .with(ColumnRole.MACHINE.key(), harvest.trackOf)
        .with("pass", passes);
  }
}
