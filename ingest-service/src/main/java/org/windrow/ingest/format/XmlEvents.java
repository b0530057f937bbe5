package org.windrow.ingest.format;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashSet;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;

/**
 * The JDK's XML parser, with a bound on everything that it keeps. A document type is refused, since
 * its entities could read other files.
 */
final class XmlEvents extends StreamReaderDelegate {
  /** Steps through a document with {@code next} alone. */
  interface Reading {
    void from(XMLStreamReader events) throws XMLStreamException;
  }

  private final String file;
  private final Set<String> names = new HashSet<>();
  private long sinceTag;
  private int depth;

  private XmlEvents(String file) {
    this.file = file;
  }

  static void read(Upload upload, Reading reading) throws IOException {
    // Not by its declaration, because terminals often declare UTF-8 and write Latin-1.
    try (Reader in = TextFile.decoded(upload, null).reader()) {
      read(upload.name(), in, reading);
    }
  }

  static void read(String file, Reader in, Reading reading) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Its own limit on depth varies with the JDK, and its error would not name it.
    factory.setProperty("jdk.xml.maxElementDepth", 0);
    XmlEvents events = new XmlEvents(file);
    try {
      events.setParent(factory.createXMLStreamReader(events.counted(in)));
      reading.from(events);
    } catch (XMLStreamException e) {
      Integer line = e.getLocation() == null ? null : e.getLocation().getLineNumber();
      throw new InputException(Fact.of("format.xml-malformed", "file", file, "line", line), e);
    }
  }

  /** The parser holds an attribute or a comment whole, so it must be stopped while it reads. */
  private Reader counted(Reader text) {
    return new FilterReader(text) {
      @Override
      public int read(char[] characters, int from, int wanted) throws IOException {
        Cancellation.check();
        int count = in.read(characters, from, wanted);
        sinceTag += count;
        if (sinceTag > TextLimits.XML_RUN_CHARACTERS) {
          throw InputException.of(
              "tabular.xml-long-text", "file", file, "most", TextLimits.XML_RUN_CHARACTERS);
        }
        return count;
      }
    };
  }

  @Override
  public int next() throws XMLStreamException {
    int event = super.next();
    switch (event) {
      case DTD -> throw InputException.of("format.doctype", "file", file);
      case START_ELEMENT -> enter();
      case END_ELEMENT -> {
        depth--;
        sinceTag = 0;
      }
      case PROCESSING_INSTRUCTION -> count(null, getPITarget());
      default -> {}
    }
    return event;
  }

  private void enter() {
    sinceTag = 0;
    if (++depth > TextLimits.XML_DEPTH) {
      throw InputException.of("format.xml-too-deep", "most", TextLimits.XML_DEPTH);
    }
    count(getPrefix(), getLocalName());
    for (int i = 0; i < getAttributeCount(); i++) {
      count(getAttributePrefix(i), getAttributeLocalName(i));
    }
    for (int i = 0; i < getNamespaceCount(); i++) {
      count(getNamespacePrefix(i), String.valueOf(getNamespaceURI(i)));
    }
  }

  /** The parser never forgets a name. */
  private void count(@Nullable String prefix, String name) {
    if (names.add(prefix == null || prefix.isEmpty() ? name : prefix + ":" + name)
        && names.size() > TextLimits.XML_NAMES) {
      throw InputException.of("tabular.xml-names", "file", file, "most", TextLimits.XML_NAMES);
    }
  }
}
