package org.windrow.ingest.format;

import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;

/**
 * Goes through the XML of a workbook before the library does, which neither limits what it keeps
 * nor tells which cells are merged.
 */
final class WorkbookParts {
  private static final String MAIN = "xl/workbook.xml";

  private final Map<String, Path> members = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, String> targets = new HashMap<>();
  private final Map<Path, List<CellRangeAddress>> merged = new HashMap<>();
  private boolean hasStyles;
  private long sharedTexts;
  private long sharedCharacters;
  private long arrayFormulas;
  private long mergedRanges;

  WorkbookParts(Map<String, Path> unpacked) throws IOException {
    members.putAll(unpacked);
    require(Xml.all(part(MAIN), "sheet").size(), TextLimits.SHEETS, "sheets");
    for (Xml link : Xml.all(part("xl/_rels/workbook.xml.rels"), "Relationship")) {
      String target = link.attribute("Target");
      targets.put(link.attribute("Id"), target.startsWith("/") ? target : "xl/" + target);
    }
    Map<String, String> byType = new HashMap<>();
    for (Xml listed : Xml.all(part("[Content_Types].xml"), "Override")) {
      String type = listed.attribute("ContentType");
      String kind = type.substring(type.lastIndexOf('.') + 1);
      String name = listed.attribute("PartName");
      if (List.of("main+xml", "styles+xml", "sharedStrings+xml").contains(kind)
          && (byType.put(kind, name) != null
              || (kind.startsWith("main") && !name.endsWith("/" + MAIN)))) {
        throw new IOException("unusual parts");
      }
    }
    if (byType.containsKey("styles+xml")) {
      hasStyles = true;
      Xml.all(part(byType.get("styles+xml")), "cellXfs", "numFmt");
    }
    String shared = byType.get("sharedStrings+xml");
    if (shared != null && members.containsKey(shared.replaceFirst("^/", ""))) {
      scan(part(shared));
    }
  }

  boolean hasStyles() {
    return hasStyles;
  }

  /** Checks the sheet that has this id in the workbook's list, and gives its merged ranges. */
  List<CellRangeAddress> sheet(String id) throws IOException {
    return scan(part(targets.getOrDefault(id, "")));
  }

  private Upload part(String name) throws IOException {
    String inside = name.replaceFirst("^/", "");
    Path file = members.get(inside);
    if (file == null) {
      throw new IOException("missing part");
    }
    return new Upload(inside, file);
  }

  private List<CellRangeAddress> scan(Upload part) throws IOException {
    List<CellRangeAddress> ranges = merged.get(part.file());
    if (ranges == null) {
      Scan scan = new Scan();
      XmlEvents.read(part, scan);
      ranges = scan.ranges;
      merged.put(part.file(), ranges);
    }
    return ranges;
  }

  private static void require(long count, int most, String what) {
    if (count > most) {
      throw InputException.of("tabular.workbook-limit", "what", what, "most", most);
    }
  }

  /** Of a sheet, or of the texts that sheets share. */
  private final class Scan implements XmlEvents.Reading {
    final List<CellRangeAddress> ranges = new ArrayList<>();
    private long rows;
    private long cells;
    private long rowCharacters;
    private long cellCharacters;
    private boolean inCell;
    private boolean shared;

    @Override
    public void from(XMLStreamReader events) throws XMLStreamException {
      while (events.hasNext()) {
        int event = events.next();
        if (event == START_ELEMENT) {
          start(events);
        } else if (event == END_ELEMENT) {
          inCell &= !events.getLocalName().equals("c") && !events.getLocalName().equals("si");
        } else if (inCell && events.isCharacters()) {
          add(events.getTextLength());
        }
      }
    }

    private void start(XMLStreamReader events) {
      switch (events.getLocalName()) {
        case "row" -> {
          Row.requireFewRows(++rows - TableTop.LINES);
          cells = 0;
          rowCharacters = 0;
        }
        case "c" -> {
          require(++cells, TextLimits.CELLS_IN_A_ROW, "cells");
          requireColumn(events.getAttributeValue(null, "r"));
          if ("d".equals(events.getAttributeValue(null, "t"))) {
            throw InputException.of("tabular.strict-workbook");
          }
          startCell(false);
        }
        case "si" -> {
          require(++sharedTexts, TextLimits.SHARED_TEXTS, "texts");
          startCell(true);
        }
        case "f" -> {
          if (events.getAttributeValue(null, "ref") != null) {
            shared = true;
            require(++sharedTexts, TextLimits.SHARED_TEXTS, "texts");
            arrayFormulas += "array".equals(events.getAttributeValue(null, "t")) ? 1 : 0;
            require(arrayFormulas, TextLimits.ARRAY_FORMULAS, "formulas");
          }
        }
        case "mergeCell" -> {
          require(++mergedRanges, TextLimits.MERGED_RANGES, "ranges");
          ranges.add(CellRangeAddress.valueOf(events.getAttributeValue(null, "ref")));
        }
        default -> {}
      }
    }

    private void startCell(boolean isShared) {
      cellCharacters = inCell ? cellCharacters : 0;
      inCell = true;
      shared = isShared;
    }

    private void add(int characters) {
      cellCharacters += characters;
      if (cellCharacters > TextLimits.CELL_CHARACTERS) {
        throw InputException.of(
            "tabular.long-cell",
            "place",
            Fact.of("tabular.workbook"),
            "most",
            TextLimits.CELL_CHARACTERS);
      }
      sharedCharacters += shared ? characters : 0;
      rowCharacters += shared ? 0 : characters;
      require(sharedCharacters, TextLimits.SHARED_CHARACTERS, "characters");
      require(rowCharacters, TextLimits.LINE, "row");
    }

    /** The library makes room for every column up to a cell's. */
    private void requireColumn(@Nullable String address) {
      long column = 0;
      for (int at = 0; address != null && at < address.length(); at++) {
        char letter = Character.toUpperCase(address.charAt(at));
        column = letter >= 'A' ? 26 * column + letter - 'A' + 1 : column;
        require(column, TextLimits.CELLS_IN_A_ROW, "cells");
      }
    }
  }
}
