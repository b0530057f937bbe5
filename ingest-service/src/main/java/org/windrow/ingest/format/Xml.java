package org.windrow.ingest.format;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;

/** An XML element. A document type is refused, since its entities could read other files. */
record Xml(String name, Map<String, String> attributes, List<Xml> children, StringBuilder text) {
  private static final int MAX_DEPTH = 100;

  /**
   * Passes on each outermost element with one of the names, for as long as {@code action} returns
   * true.
   */
  static void each(Upload upload, Set<String> names, Predicate<Xml> action) throws IOException {
    // Decoded here, because terminals often declare UTF-8 and write Latin-1.
    try (Reader in = TextFile.decoded(upload, null).reader()) {
      each(upload.name(), in, names, action);
    }
  }

  /** The outermost elements of that name in a text, which may be empty. */
  static List<Xml> inText(String text, String name) {
    List<Xml> found = new ArrayList<>();
    if (!text.isBlank()) {
      each("metadata", new java.io.StringReader(text), Set.of(name), found::add);
    }
    return found;
  }

  private static void each(String file, Reader in, Set<String> names, Predicate<Xml> action) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader reader = factory.createXMLStreamReader(in);
      while (reader.hasNext()) {
        int event = reader.next();
        if (event == XMLStreamConstants.DTD) {
          throw InputException.of("format.doctype", "file", file);
        }
        if (event == XMLStreamConstants.START_ELEMENT
            && (names.isEmpty() || names.contains(reader.getLocalName()))
            && !action.test(element(reader, names.isEmpty() ? -1 : 0))) {
          return;
        }
      }
    } catch (XMLStreamException e) {
      throw new InputException(
          Fact.of(
              "format.xml-malformed",
              "file",
              file,
              "line",
              e.getLocation() == null ? null : e.getLocation().getLineNumber()),
          e);
    }
  }

  static List<Xml> all(Upload upload, String... names) throws IOException {
    List<Xml> found = new ArrayList<>();
    each(upload, Set.of(names), found::add);
    return found;
  }

  /** Checks a file that another parser will read. */
  static void refuseDoctype(Upload upload) throws IOException {
    each(upload, Set.of(), root -> false);
  }

  /** At depth −1 the element's content is not read. */
  private static Xml element(XMLStreamReader reader, int depth) throws XMLStreamException {
    if (depth > MAX_DEPTH) {
      throw InputException.of("format.xml-too-deep", "most", MAX_DEPTH);
    }
    Xml element =
        new Xml(reader.getLocalName(), new HashMap<>(), new ArrayList<>(), new StringBuilder());
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      element.attributes().put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
    }
    while (depth >= 0 && reader.next() != XMLStreamConstants.END_ELEMENT) {
      if (reader.isStartElement()) {
        element.children().add(element(reader, depth + 1));
      } else if (reader.isCharacters()) {
        element.text().append(reader.getText());
      }
    }
    return element;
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
}
