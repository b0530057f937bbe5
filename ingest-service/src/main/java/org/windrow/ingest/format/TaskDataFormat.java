package org.windrow.ingest.format;

import java.io.IOException;
import java.util.List;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;

/**
 * ISO 11783-10 task data: the time logs or the prescription of one task, or the outlines or
 * guidance lines of the fields.
 */
final class TaskDataFormat implements Format {
  static final String FORMAT = "ISO 11783-10";

  @Override
  public boolean recognises(String head) {
    return head.replace("\0", "").contains("ISO11783_TaskData");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    Request.Purpose purpose = request.purpose();
    TaskData data = new TaskData(upload, !purpose.isLayer());
    List<Xml> logged =
        data.named("TSK").stream().filter(task -> task.find("TLG").findAny().isPresent()).toList();
    List<Xml> prescribed =
        purpose == Request.Purpose.HARVEST
            ? List.of()
            : data.named("TSK").stream().filter(TaskPrescription::isIn).toList();
    Source source;
    if (purpose == Request.Purpose.BOUNDARY) {
      source = Partfield.boundaries(data.fields);
    } else if (purpose == Request.Purpose.AB_LINE) {
      source = Partfield.guidance(data.fields);
    } else if (!prescribed.isEmpty() && (purpose == Request.Purpose.DESIGN || logged.isEmpty())) {
      source = TaskPrescription.source(data, prescribed, request);
    } else if (logged.isEmpty()) {
      Fact none =
          purpose == Request.Purpose.DESIGN
              ? Fact.of("format.no-prescription")
              : Fact.of("format.no-time-log");
      throw new InputException(data.lost("").orElse(none));
    } else {
      Xml task = data.choose(request, logged);
      source = TaskLogs.source(data, task);
      source
          .notes()
          .add(Fact.of("format.task-read", "task", task.attribute("A"), "count", logged.size()));
    }
    data.lost
        .values()
        .forEach(fault -> source.warnings().add(Fact.of("format.part-left-out", "fault", fault)));
    return source;
  }
}
