package org.windrow.ingest.format;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.windrow.model.input.InputException;

/** An XML element, with all that it holds. */
record Xml(String name, Map<String, String> attributes, List<Xml> children, CharSequence text) {
  /**
   * Passes on each outermost element with one of the names, for as long as {@code action} returns
   * true.
   */
  static void each(Upload upload, Set<String> names, Predicate<Xml> action) throws IOException {
    each(upload, names, (element, depth) -> action.test(element));
  }

  /** Also says in how many elements each one lies. */
  static void each(Upload upload, Set<String> names, BiPredicate<Xml, Integer> action)
      throws IOException {
    XmlEvents.read(
        upload,
        events -> {
          boolean wanted = true;
          for (int depth = 0; wanted && events.hasNext(); ) {
            int event = events.next();
            if (event == XMLStreamConstants.START_ELEMENT
                && names.contains(events.getLocalName())) {
              wanted = action.test(new Builder(upload.name()).element(events), depth);
            } else {
              depth +=
                  event == XMLStreamConstants.START_ELEMENT
                      ? 1
                      : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
            }
          }
        });
  }

  static List<Xml> all(Upload upload, String... names) throws IOException {
    List<Xml> found = new ArrayList<>();
    XmlEvents.read(upload, new Builder(upload.name()).collecting(Set.of(names), found));
    return found;
  }

  /** The outermost elements of that name in a text, which may be empty. */
  static List<Xml> inText(String text, String name) {
    List<Xml> found = new ArrayList<>();
    if (!text.isBlank()) {
      XmlEvents.read(
          "metadata",
          new StringReader(text),
          new Builder("metadata").collecting(Set.of(name), found));
    }
    return found;
  }

  private static boolean skipTo(Set<String> names, XMLStreamReader events)
      throws XMLStreamException {
    while (events.hasNext()) {
      if (events.next() == XMLStreamConstants.START_ELEMENT
          && names.contains(events.getLocalName())) {
        return true;
      }
    }
    return false;
  }

  String attribute(String key) {
    return attributes.getOrDefault(key, "");
  }

  /** The elements of that name at any depth. */
  Stream<Xml> find(String wanted) {
    return children.stream()
        .flatMap(child -> child.name().equals(wanted) ? Stream.of(child) : child.find(wanted));
  }

  String textOf(String wanted) {
    return find(wanted).findFirst().map(child -> child.text().toString().strip()).orElse("");
  }

  /** Builds elements that will be in memory together, and limits their size. */
  static final class Builder {
    private final String file;
    private long items;
    private long characters;

    Builder(String file) {
      this.file = file;
    }

    private XmlEvents.Reading collecting(Set<String> names, List<Xml> found) {
      return events -> {
        while (skipTo(names, events)) {
          found.add(element(events));
        }
      };
    }

    /** Reads the element at whose start the events stand. */
    Xml element(XMLStreamReader events) throws XMLStreamException {
      String name = events.getLocalName();
      hold(1, 0);
      Map<String, String> attributes = new HashMap<>();
      for (int i = 0; i < events.getAttributeCount(); i++) {
        String value = events.getAttributeValue(i);
        hold(1, value.length());
        attributes.put(events.getAttributeLocalName(i), value);
      }
      List<Xml> children = new ArrayList<>();
      StringBuilder text = new StringBuilder();
      while (events.next() != XMLStreamConstants.END_ELEMENT) {
        if (events.isStartElement()) {
          children.add(element(events));
        } else if (events.isCharacters() && !(text.isEmpty() && events.isWhiteSpace())) {
          hold(0, events.getTextLength());
          text.append(events.getTextCharacters(), events.getTextStart(), events.getTextLength());
        }
      }
      return new Xml(
          name,
          Map.copyOf(attributes),
          List.copyOf(children),
          text.isEmpty() ? "" : text.toString());
    }

    private void hold(int moreItems, int moreCharacters) {
      items += moreItems;
      characters += moreCharacters;
      if (items > TextLimits.XML_HELD_ITEMS || characters > TextLimits.XML_HELD_CHARACTERS) {
        throw InputException.of(
            "tabular.xml-too-large",
            "file",
            file,
            "items",
            TextLimits.XML_HELD_ITEMS,
            "characters",
            TextLimits.XML_HELD_CHARACTERS);
      }
    }
  }
}
