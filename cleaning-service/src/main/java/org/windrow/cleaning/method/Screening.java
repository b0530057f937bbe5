package org.windrow.cleaning.method;

import java.util.List;
import java.util.Optional;
import org.windrow.cleaning.method.readings.Sieve;
import org.windrow.cleaning.method.readings.ValueLimits;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.spatial.harvest.DryYield;

/** Judges live readings at once, by the filters that need nothing of the rest of the layer. */
public final class Screening {
  private Screening() {}

  public static Table of(Task.CleanLayer task, List<LiveReading> live) {
    String crop = LayerReadings.crop(task, Optional.empty(), live);
    String unit = LayerReadings.unit(task, Optional.empty());
    Table readings = LiveTable.of(live, List.of()).converted(task, unit, crop).readings();
    Points lonLat = Points.lonLatOf(readings);
    DryYield yields = new DryYield(task, crop, readings);
    Sieve sieve = new Sieve(Positions.blankUnusable(lonLat), yields.values());
    double[] header = readings.numbersOrNaN(ColumnRole.HEADER_DOWN.key());
    if (task.cleaning().preset() == CleaningSettings.Preset.AUTO
        && !task.cleaning().isOff(CleaningFilter.HEADER_UP)) {
      sieve.remove(CleaningFilter.HEADER_UP.label(), i -> header[i] == 0);
    }
    try {
      ValueLimits.of(task, unit, crop).apply(sieve);
    } catch (InputException unconvertible) {
      // The layer's file may know the crop or the unit. If it does not, the full cleaning asks.
    }
    return new Table(readings.rows())
        .with("machine", readings.textsOrEmpty("machine"))
        .with("time", readings.numbersOrNaN("time"))
        .with("section", readings.textsOrEmpty("section"))
        .with("lon", lonLat.x())
        .with("lat", lonLat.y())
        .with("swathWidth", yields.swaths())
        .with("value", sieve.values())
        .with("removedBy", sieve.removedBy());
  }
}
