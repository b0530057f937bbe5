package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;

/** The elements of TASKDATA.XML, and of the files that it refers to. */
final class TaskData {
  private static final int MOST_ELEMENTS = 400_000;
  private static final Set<String> READ = Set.of("TSK", "DVC", "PFD", "CTP", "PDT", "XFR");

  final List<Partfield> fields = new ArrayList<>();

  /** Why each file that could not be read is left out, by its name without the ending. */
  final Map<String, Fact> lost = new LinkedHashMap<>();

  private final Upload upload;
  private final List<Xml> elements = new ArrayList<>();
  private final Vertices vertices = new Vertices();
  private long held;

  /** The fields' shapes are most of a farm's task data, and are held only if they are wanted. */
  TaskData(Upload upload, boolean withShapes) throws IOException {
    this.upload = upload;
    add(upload, withShapes);
    for (String name :
        named("XFR").stream().map(external -> external.attribute("A")).distinct().toList()) {
      try {
        add(beside(name + ".xml"), withShapes);
      } catch (InputException e) {
        if (!e.fact().is("format.task-data-lack") && !e.fact().is("format.xml-malformed")) {
          throw e;
        }
        lost.put(name, e.fact());
      }
    }
  }

  private void add(Upload file, boolean withShapes) throws IOException {
    Xml.each(
        file,
        READ,
        element -> {
          if (element.name().equals("PFD")) {
            Partfield field =
                Partfield.of(
                    withShapes ? element : new Xml("PFD", element.attributes(), List.of(), ""));
            field.shapes().forEach(vertices::add);
            held += 1 + field.shapes().count();
            fields.add(field);
          } else {
            held += size(element);
            elements.add(element);
          }
          if (held > MOST_ELEMENTS) {
            throw InputException.of(
                "format.too-many-parts", "most", MOST_ELEMENTS, "part", "elements");
          }
          return true;
        });
  }

  private static long size(Xml element) {
    return 1 + element.children().stream().mapToLong(TaskData::size).sum();
  }

  static List<Xml> children(Xml parent, String name) {
    return parent.children().stream().filter(child -> child.name().equals(name)).toList();
  }

  List<Xml> named(String name) {
    return elements.stream().filter(element -> element.name().equals(name)).toList();
  }

  /** The name of a product or crop type; its id if it has none. */
  String name(String id) {
    return elements.stream()
        .filter(element -> element.attribute("A").equals(id))
        .map(element -> element.attribute("B"))
        .filter(name -> !name.isBlank())
        .findFirst()
        .orElse(id);
  }

  Optional<Partfield> field(Xml task) {
    return fields.stream().filter(field -> field.id().equals(task.attribute("E"))).findFirst();
  }

  /** Why the first file of that kind, such as DVC, is left out. */
  Optional<Fact> lost(String kind) {
    return lost.entrySet().stream()
        .filter(file -> file.getKey().toUpperCase(Locale.ROOT).startsWith(kind))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  Upload beside(String name) {
    return upload
        .beside(name)
        .orElseThrow(() -> InputException.of("format.task-data-lack", "name", name));
  }

  /** The task that {@code where} names, or the only one, unless a file of others is lost. */
  Xml choose(Request request, List<Xml> tasks) {
    Function<Xml, List<String>> names = task -> List.of(task.attribute("A"), task.attribute("B"));
    Optional<Fact> others = lost("TSK");
    if (others.isPresent()
        && tasks.size() == 1
        && request.purpose().isLayer()
        && !request.where().containsKey(Request.TASK)) {
      String only = String.join(" ", names.apply(tasks.get(0))).strip();
      throw InputException.of("format.tasks-lost", "fault", others.get(), "task", only)
          .asking(List.of(only), "where", Request.TASK);
    }
    return request.choose(Request.TASK, tasks, names);
  }
}
