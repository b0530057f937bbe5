package org.windrow.ingest.format;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.windrow.text.Decimals;

/** The elements of the devices in task data: each device's booms, bins and sections. */
final class DeviceTree {
  private static final int MOST_DEPTH = 20;
  private static final String FUNCTION = "2";
  private static final Set<String> SECTION_OR_ROW = Set.of("4", "5");

  private record Element(
      String device,
      String type,
      String name,
      int number,
      String parent,
      Map<Integer, Double> properties) {}

  private static final Element UNLISTED = new Element("", "", "", 0, "", Map.of());

  private final Map<String, Element> elements = new LinkedHashMap<>();

  DeviceTree(List<Xml> devices) {
    for (Xml device : devices) {
      Map<String, String> ids = new HashMap<>();
      Map<String, Xml> properties = new HashMap<>();
      List<Xml> listed = device.find("DET").toList();
      listed.forEach(element -> ids.put(element.attribute("B"), element.attribute("A")));
      device.find("DPT").forEach(property -> properties.put(property.attribute("A"), property));
      ids.remove("");
      for (Xml element : listed) {
        Map<Integer, Double> values = new HashMap<>();
        for (Xml reference : element.find("DOR").toList()) {
          Xml property = properties.get(reference.attribute("A"));
          if (property != null) {
            double value = Decimals.parse(property.attribute("C")).orElse(Double.NaN);
            values.putIfAbsent(Integer.parseInt(property.attribute("B"), 16), value);
          }
        }
        elements.put(
            element.attribute("A"),
            new Element(
                device.attribute("A"),
                element.attribute("C"),
                element.attribute("D"),
                (int) Decimals.parse(element.attribute("E")).orElse(0),
                ids.getOrDefault(element.attribute("F"), ""),
                values));
      }
    }
  }

  private Element get(String id) {
    return elements.getOrDefault(id, UNLISTED);
  }

  String device(String id) {
    return get(id).device();
  }

  String name(String id) {
    return get(id).name().isBlank() ? id : get(id).name().strip();
  }

  String parent(String id) {
    return get(id).parent();
  }

  /** The values that the devices' descriptions fix, as if they had been logged. */
  Map<TimeLog.Key, Double> properties() {
    Map<TimeLog.Key, Double> values = new LinkedHashMap<>();
    for (String id : elements.keySet()) {
      get(id).properties().forEach((ddi, value) -> values.put(new TimeLog.Key(id, ddi), value));
    }
    return values;
  }

  /** From the parent up. */
  List<String> ancestors(String id) {
    return Stream.iterate(parent(id), above -> !above.isEmpty(), this::parent)
        .limit(MOST_DEPTH)
        .toList();
  }

  /** Whether it covers a share of its parent's width, as a section, a row or a sub-boom does. */
  boolean isPart(String id) {
    return SECTION_OR_ROW.contains(get(id).type())
        || (get(id).type().equals(FUNCTION) && get(parent(id)).type().equals(FUNCTION));
  }

  /** The boom, bin or device that it is, or is a part of. */
  String whole(String id) {
    return Stream.concat(Stream.of(id), ancestors(id).stream())
        .filter(element -> !isPart(element))
        .findFirst()
        .orElse(device(id));
  }

  /** Its place, from 0, among its parent's sections. */
  int rank(String id) {
    return (int)
        elements.values().stream()
            .filter(
                other ->
                    other.parent().equals(parent(id))
                        && other.type().equals(get(id).type())
                        && other.number() < get(id).number())
            .count();
  }
}
