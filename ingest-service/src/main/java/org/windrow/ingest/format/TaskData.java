package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.model.InputException;
import org.windrow.spatial.geometry.Crs;

/** ISO 11783-10 task data: the time logs of one task. */
final class TaskData implements Format {
  @Override
  public boolean recognises(String head) {
    return head.replace("\0", "").contains("ISO11783_TaskData");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    List<Xml> elements = new ArrayList<>(elements(upload));
    for (Xml external :
        elements.stream().filter(element -> element.name().equals("XFR")).toList()) {
      elements.addAll(elements(beside(upload, external.attribute("A") + ".xml")));
    }
    List<Xml> tasks =
        elements.stream()
            .filter(
                element ->
                    element.name().equals("TSK") && element.find("TLG").findAny().isPresent())
            .toList();
    if (tasks.isEmpty()) {
      throw new InputException(
          "no task has a time log; export the tasks from the terminal after the work");
    }
    Xml task =
        request.choose(
            Request.TASK, tasks, each -> List.of(each.attribute("A"), each.attribute("B")));

    Map<String, String> machines = new HashMap<>();
    elements.stream()
        .filter(element -> element.name().equals("DVC"))
        .forEach(
            device ->
                device
                    .find("DET")
                    .forEach(part -> machines.put(part.attribute("A"), device.attribute("A"))));
    List<TimeLog> logs = new ArrayList<>();
    for (Xml log : task.find("TLG").toList()) {
      logs.add(
          new TimeLog(
              Xml.all(beside(upload, log.attribute("A") + ".xml"), "TIM").get(0),
              beside(upload, log.attribute("A") + ".bin"),
              machines));
    }
    List<TimeLog.Channel> channels =
        Arrays.stream(TimeLog.Channel.values())
            .filter(channel -> logs.stream().anyMatch(log -> log.has(channel)))
            .toList();
    List<String> names =
        Stream.concat(Stream.of("time", "machine"), channels.stream().map(TimeLog.Channel::column))
            .toList();
    Source source =
        new Source(
            "ISO 11783-10",
            names,
            action -> {
              int[] number = {0};
              for (TimeLog log : logs) {
                if (!log.records(
                    channels,
                    (cells, position) -> action.test(new Row(++number[0], 0, cells, position)))) {
                  return;
                }
              }
            });
    source
        .notes()
        .add("read the task " + InputException.quote(task.attribute("A")) + " of " + tasks.size());
    return source.withShapes(Crs.WGS84.name()).withCrop(crop(task, elements));
  }

  private static List<Xml> elements(Upload upload) throws IOException {
    return Xml.all(upload, "TSK", "DVC", "PFD", "CTP", "PDT", "XFR");
  }

  private static Upload beside(Upload upload, String name) {
    return upload
        .beside(name)
        .orElseThrow(
            () ->
                new InputException(
                    "the task data lack "
                        + InputException.quote(name)
                        + "; zip the whole TASKDATA folder"));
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
