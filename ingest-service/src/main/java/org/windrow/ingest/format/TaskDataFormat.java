package org.windrow.ingest.format;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.spatial.geometry.Crs;

/** ISO 11783-10 task data: the time logs of one task, or the outlines of the fields. */
final class TaskDataFormat implements Format {
  static final String FORMAT = "ISO 11783-10";

  @Override
  public boolean recognises(String head) {
    return head.replace("\0", "").contains("ISO11783_TaskData");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    List<Xml> elements = new ArrayList<>(elements(upload));
    List<Fact> faults = new ArrayList<>();
    for (Xml external : named(elements, "XFR")) {
      try {
        elements.addAll(elements(beside(upload, external.attribute("A") + ".xml")));
      } catch (InputException e) {
        faults.add(e.fact());
      }
    }
    Source source =
        request.purpose() == Request.Purpose.BOUNDARY
            ? Partfields.source(named(elements, "PFD"))
            : logs(upload, request, elements, faults);
    faults.forEach(fault -> source.warnings().add(Fact.of("format.part-left-out", "fault", fault)));
    return source;
  }

  private static List<Xml> named(List<Xml> elements, String name) {
    return elements.stream().filter(element -> element.name().equals(name)).toList();
  }

  private static Source logs(Upload upload, Request request, List<Xml> elements, List<Fact> faults)
      throws IOException {
    List<Xml> tasks =
        named(elements, "TSK").stream()
            .filter(task -> task.find("TLG").findAny().isPresent())
            .toList();
    if (tasks.isEmpty()) {
      throw new InputException(faults.isEmpty() ? Fact.of("format.no-time-log") : faults.get(0));
    }
    Xml task =
        request.choose(
            Request.TASK, tasks, each -> List.of(each.attribute("A"), each.attribute("B")));

    List<TimeLog> logs = new ArrayList<>();
    for (Xml log : task.find("TLG").toList()) {
      try {
        logs.add(log(upload, log.attribute("A")));
      } catch (InputException e) {
        faults.add(e.fact());
      }
    }
    if (logs.isEmpty()) {
      throw new InputException(faults.get(faults.size() - 1));
    }
    DeviceTree tree = new DeviceTree(named(elements, "DVC"));
    Map<ParallelLogs, MachineState> machines = new LinkedHashMap<>();
    ParallelLogs.grouped(logs)
        .forEach(group -> machines.put(group, new MachineState(tree, group.logs())));
    if (machines.values().stream().anyMatch(MachineState::measuresAnything)) {
      machines.values().removeIf(machine -> !machine.measuresAnything());
    }
    List<String> columns =
        machines.values().stream()
            .flatMap(machine -> machine.columns().stream())
            .distinct()
            .toList();
    Source source =
        new Source(
            FORMAT,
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
    source
        .notes()
        .add(Fact.of("format.task-read", "task", task.attribute("A"), "count", tasks.size()));
    return source.withShapes(Crs.WGS84.name()).withCrop(crop(task, elements));
  }

  private static TimeLog log(Upload upload, String name) throws IOException {
    List<Xml> header = Xml.all(beside(upload, name + ".xml"), "TIM");
    Upload binary = beside(upload, name + ".bin");
    try {
      return new TimeLog(header.get(0), binary);
    } catch (EOFException | IndexOutOfBoundsException | NumberFormatException e) {
      throw new InputException(Fact.of("format.time-log-damaged", "name", binary.name()), e);
    }
  }

  private static List<Xml> elements(Upload upload) throws IOException {
    return Xml.all(upload, "TSK", "DVC", "PFD", "CTP", "PDT", "XFR");
  }

  private static Upload beside(Upload upload, String name) {
    return upload
        .beside(name)
        .orElseThrow(() -> InputException.of("format.task-data-lack", "name", name));
  }

  /** The names of the task's products, and of its field's crop type. */
  private static String crop(Xml task, List<Xml> elements) {
    Set<String> ids =
        Stream.concat(
                task.find("PAN").map(product -> product.attribute("A")),
                elements.stream()
                    .filter(field -> field.attribute("A").equals(task.attribute("E")))
                    .map(field -> field.attribute("G")))
            .collect(Collectors.toSet());
    return elements.stream()
        .filter(element -> ids.contains(element.attribute("A")))
        .map(element -> element.attribute("B"))
        .collect(Collectors.joining(" "));
  }
}
