package org.windrow.trial.design;

import java.util.Arrays;
import java.util.List;
import org.windrow.model.data.Table;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;

/** Finds again the several records of a plot, which a layout has averaged into the first. */
public final class Subsamples {
  /** The reason for which the others are dropped. */
  public static final String AVERAGED = PlotRecords.AVERAGED;

  private Subsamples() {}

  /** The lines of each plot in a layout's table; none if no plot has several. */
  public static List<int[]> of(Table layout) {
    String[] droppedBy = layout.textsOrEmpty("droppedBy");
    if (!Arrays.asList(droppedBy).contains(AVERAGED)) {
      return List.of();
    }
    int[] lines =
        Stats.where(droppedBy.length, i -> droppedBy[i].isEmpty() || droppedBy[i].equals(AVERAGED));
    double[] plots = layout.column("plot");
    String[] factor = layout.textsOrEmpty("factor");
    return Groups.byKey(lines.length, k -> List.of(plots[lines[k]], factor[lines[k]]))
        .members()
        .stream()
        .map(plot -> Stats.select(lines, plot))
        .toList();
  }
}
