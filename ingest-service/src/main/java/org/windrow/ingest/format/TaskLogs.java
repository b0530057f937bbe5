package org.windrow.ingest.format;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.spatial.geometry.Crs;

/** The time logs of one task, as a reading of the whole machine for each record. */
final class TaskLogs {
  private static final int MOST_LOGS = 2000;
  private static final int MOST_DEVICE_ELEMENTS = 5000;

  /** A large machine writes several logs side by side. */
  private static final int LOGS_SIDE_BY_SIDE = 4;

  private final TaskData data;
  private final List<TimeLog> logs = new ArrayList<>();

  /** What each log that cannot be read would have given. */
  private final Map<Fact, List<TimeLog.Key>> lost = new LinkedHashMap<>();

  private TaskLogs(TaskData data) {
    this.data = data;
  }

  static Source source(TaskData data, Xml task) throws IOException {
    List<String> names = task.find("TLG").map(log -> log.attribute("A")).distinct().toList();
    if (names.size() > MOST_LOGS) {
      throw InputException.of("format.too-many-parts", "most", MOST_LOGS, "part", "logs");
    }
    TaskLogs read = new TaskLogs(data);
    for (String name : names) {
      read.add(name);
      Row.requireFewRows(read.logs.stream().mapToLong(log -> log.count).sum() / LOGS_SIDE_BY_SIDE);
    }
    read.requireEveryChannel();
    return read.source().withShapes(Crs.WGS84.name()).withCrop(crop(data, task));
  }

  private void add(String name) throws IOException {
    List<TimeLog.Key> keys = List.of();
    try {
      List<Xml> header = new ArrayList<>();
      Xml.each(data.beside(name + ".xml"), Set.of("TIM"), first -> !header.add(first));
      Upload binary = null;
      try {
        keys = TimeLog.keys(header.get(0));
        binary = data.beside(name + ".bin");
        logs.add(new TimeLog(header.get(0), binary));
      } catch (EOFException | IndexOutOfBoundsException | NumberFormatException e) {
        throw new InputException(
            Fact.of("format.time-log-damaged", "name", binary == null ? name : binary.name()), e);
      }
    } catch (InputException e) {
      if (e.fact().is("format.too-many-rows")) {
        throw e;
      }
      lost.put(e.fact(), keys);
    }
  }

  /**
   * A lost stretch of the work only leaves a gap. A lost log of values that no other has, such as
   * the moisture or half of the sections, would change the readings that are left.
   */
  private void requireEveryChannel() {
    Set<TimeLog.Key> logged =
        logs.stream().flatMap(log -> log.keys.stream()).collect(Collectors.toSet());
    lost.forEach(
        (fault, keys) -> {
          if (logs.isEmpty()
              || keys.stream()
                  .anyMatch(key -> Channel.isRead(key.ddi()) && !logged.contains(key))) {
            throw new InputException(fault);
          }
        });
  }

  /** Of the devices that the logs name. Without it, a section could be taken for the machine. */
  private DeviceTree tree() {
    Set<String> used =
        logs.stream()
            .flatMap(log -> log.keys.stream())
            .map(TimeLog.Key::element)
            .collect(Collectors.toSet());
    List<Xml> devices =
        data.named("DVC").stream()
            .filter(
                device ->
                    device.find("DET").anyMatch(element -> used.contains(element.attribute("A"))))
            .toList();
    List<String> described =
        devices.stream()
            .flatMap(device -> device.find("DET"))
            .map(element -> element.attribute("A"))
            .toList();
    if (described.size() > MOST_DEVICE_ELEMENTS) {
      throw InputException.of(
          "format.too-many-parts", "most", MOST_DEVICE_ELEMENTS, "part", "devices");
    }
    data.lost("DVC")
        .filter(fault -> !new HashSet<>(described).containsAll(used))
        .ifPresent(
            fault -> {
              throw new InputException(fault);
            });
    return new DeviceTree(devices);
  }

  private Source source() {
    DeviceTree tree = tree();
    Map<ParallelLogs, MachineState> machines = new LinkedHashMap<>();
    ParallelLogs.grouped(logs)
        .forEach(group -> machines.put(group, new MachineState(tree, group.logs())));
    if (machines.values().stream().anyMatch(MachineState::measuresAnything)) {
      machines.values().removeIf(machine -> !machine.measuresAnything());
    }
    Row.requireFewRows(
        machines.values().stream().mapToLong(machine -> machine.leadingLog().count).sum());
    List<String> columns =
        machines.values().stream()
            .flatMap(machine -> machine.columns().stream())
            .distinct()
            .toList();
    Source source =
        new Source(
            TaskDataFormat.FORMAT,
            Stream.concat(Stream.of("time", "machine"), columns.stream()).toList(),
            action -> {
              int[] number = {0};
              for (Map.Entry<ParallelLogs, MachineState> machine : machines.entrySet()) {
                if (!machine
                    .getKey()
                    .rows(
                        machine.getValue(),
                        columns,
                        (cells, position) ->
                            action.test(new Row(++number[0], 0, cells, position)))) {
                  return;
                }
              }
            });
    int sections = machines.values().stream().mapToInt(MachineState::sections).max().orElse(0);
    if (sections > 1) {
      source.notes().add(Fact.of("format.sections-combined", "count", sections));
    }
    lost.keySet()
        .forEach(fault -> source.warnings().add(Fact.of("format.part-left-out", "fault", fault)));
    return source;
  }

  /** The names of the task's products, and of its field's crop type. */
  private static String crop(TaskData data, Xml task) {
    return Stream.concat(
            task.find("PAN").map(product -> product.attribute("A")),
            data.field(task).map(Partfield::crop).stream())
        .filter(id -> !id.isEmpty())
        .distinct()
        .limit(Limits.COLUMNS)
        .map(data::name)
        .collect(Collectors.joining(" "));
  }
}
