package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.dashboard.export.TaskDataWriter.Version;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.TerminalMake;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.wording.Wording;

/**
 * All of a field's prescriptions and plans, in the folder where one make of terminal looks for
 * them. A note beside them gives what a shapefile cannot: the unit to choose, and the AB lines.
 */
public final class UsbStick {
  private static final Set<String> GUESSES =
      Set.of("plan.header-assumed", "plan.width-assumed", "plan.middle-rate");

  private final TerminalMake make;
  private final FieldDescription field;
  private final @Nullable Version taskData;
  private final List<RateMap> tasks = new ArrayList<>();
  private final List<Map.Entry<String, Export.Writing>> shapefiles = new ArrayList<>();
  private final List<Fact> note = new ArrayList<>();

  public UsbStick(TerminalMake make, FieldDescription field) {
    this.make = make;
    this.field = field;
    taskData =
        switch (make) {
          case ISOBUS -> Version.V4;
          case ISOBUS_V3 -> Version.V3;
          default -> null;
        };
  }

  /** Takes any result, and refuses one with rates that the terminal's format cannot hold. */
  public void add(StoredResult result, ResultUnits units) {
    if (!Exports.isOnEarth(result.manifest())) {
      return;
    }
    String source = result.manifest().name();
    refuseGuesses(result);
    List<RateMap> maps = new ArrayList<>();
    for (CabMap offered : CabMap.allOf(result.manifest(), field)) {
      if (offered.rates().isEmpty()) {
        note.add(Fact.of("cab.only-names", "result", source));
        continue;
      }
      if (taskData != null && !offered.fitsTaskData()) {
        throw InputException.of(
            "cab.no-task-data", "result", source, "unit", offered.unit().isRate());
      }
      RateMap map = offered.read().apply(result);
      maps.add(map);
      String unit = map.unit().label();
      if (taskData == null) {
        shapefiles.addAll(offered.shapefile(map, make.folder(), units));
        unit = units.of(offered.table(), offered.rateColumn()).label();
      }
      note.add(
          Fact.of(
              "cab.map",
              "name",
              map.name(),
              "product",
              map.product(),
              "result",
              source,
              "unit",
              unit.isEmpty() ? null : unit,
              "shapefile",
              taskData == null));
    }
    List<RateMap> all = new ArrayList<>(maps);
    maps.stream().limit(1).flatMap(map -> map.harvest().stream()).forEach(all::add);
    all.stream().flatMap(map -> map.lines().stream().limit(1)).forEach(this::describe);
    tasks.addAll(all);
  }

  /**
   * Plots that were drawn for a guessed machine do not fit the real one. Once a trial names the
   * plan they are in the ground, and must not be drawn again.
   */
  private void refuseGuesses(StoredResult result) {
    String name = result.manifest().name();
    boolean sown =
        field.trials().stream()
            .flatMap(trial -> field.planOf(trial).stream())
            .anyMatch(plan -> Names.plots(plan.id()).equals(name));
    if (sown || !Names.kind(name).equals("plots")) {
      return;
    }
    for (Fact warning : result.summary(PlotsSummary.class).warnings()) {
      if (GUESSES.contains(warning.kind())) {
        throw InputException.of("cab.guessed", "result", name, "guess", warning);
      }
    }
  }

  /** Notes a result that has failed, or waits for data. */
  public void leaveOut(String result) {
    note.add(Fact.of("cab.not-done", "result", result));
  }

  private void describe(MachineLine line) {
    note.add(
        Fact.of(
            "cab.line",
            "name",
            line.name(),
            "a",
            place(line.a()),
            "b",
            place(line.b()),
            "spacing",
            Quantity.metres(line.spacingMetres())));
  }

  private static String place(Coordinate end) {
    return String.format(Locale.ROOT, "%.8f, %.8f", end.y, Antimeridian.wrapped(end.x));
  }

  public Export.Writing zipped(Wording words) {
    if (tasks.isEmpty()) {
      throw InputException.of("cab.nothing", "field", field.id());
    }
    List<Map.Entry<String, Export.Writing>> files =
        new ArrayList<>(
            taskData == null ? shapefiles : new TaskDataWriter(tasks, taskData).files());
    StringBuilder text = new StringBuilder(words.say("cab.heading", "field", field.id()));
    note.forEach(fact -> text.append("\r\n\r\n").append(words.say(fact)));
    byte[] bytes = text.append("\r\n").toString().getBytes(UTF_8);
    files.add(Map.entry(CabName.of(field.id(), "README", "") + ".txt", out -> out.write(bytes)));
    return Zip.of(files);
  }
}
