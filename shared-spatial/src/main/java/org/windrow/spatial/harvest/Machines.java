package org.windrow.spatial.harvest;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.spatial.Groups;

/** Tells a harvest's machines apart. */
public final class Machines {
  private Machines() {}

  /** The rows of each machine, by its name. Too many machines are an error. */
  public static Map<String, int[]> of(Table readings) {
    String[] names = readings.textsOrEmpty(ColumnRole.MACHINE.key());
    IntFunction<String> machineOf = i -> names[i].isEmpty() ? LiveReading.ONLY_MACHINE : names[i];
    Groups own = Groups.byKey(names.length, machineOf);
    if (own.count() > Limits.MACHINES) {
      throw InputException.of(
              "cleaning.too-many-machines", "machines", own.count(), "limit", Limits.MACHINES)
          .about("columns", "machine");
    }
    Map<String, int[]> machines = new LinkedHashMap<>();
    own.members().forEach(rows -> machines.put(machineOf.apply(rows[0]), rows));
    return machines;
  }
}
