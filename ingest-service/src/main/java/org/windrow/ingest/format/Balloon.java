package org.windrow.ingest.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.windrow.model.input.Limits;

/**
 * The attributes that ArcGIS, FME and others write only into a placemark's description: a table of
 * names and values, one with the names on top, or lines such as "pH: 6.2".
 */
final class Balloon {
  private static final int MOST_CHARACTERS = 1 << 18;
  private static final Pattern BREAK = Pattern.compile("(?i)<br\\s*/?>|</(p|div|li)>|\\R");
  private static final Pattern LINE = Pattern.compile("([^:=]{1,40}?)\\s*[:=](?!//)\\s*(.*)");

  private Balloon() {}

  static Map<String, String> attributes(String description) {
    Map<String, String> attributes = new LinkedHashMap<>();
    if (description.isEmpty() || description.length() > MOST_CHARACTERS) {
      return attributes;
    }
    for (Element table : Jsoup.parseBodyFragment(description).getElementsByTag("table")) {
      // One that holds another is only its frame.
      if (table.getElementsByTag("table").size() == 1) {
        add(table, attributes);
      }
    }
    if (attributes.isEmpty()) {
      BREAK
          .splitAsStream(description)
          .limit(Limits.COLUMNS)
          .map(line -> LINE.matcher(Jsoup.parseBodyFragment(line).text()))
          .filter(Matcher::matches)
          .forEach(line -> put(line.group(1), line.group(2), attributes));
    }
    return attributes;
  }

  private static void add(Element table, Map<String, String> attributes) {
    List<List<Element>> rows =
        table.getElementsByTag("tr").stream()
            .<List<Element>>map(Element::children)
            .filter(cells -> cells.size() > 1)
            .toList();
    if (rows.size() == 2
        && rows.get(0).size() == rows.get(1).size()
        && (rows.get(0).size() > 2 || isHeading(rows.get(0)))) {
      IntStream.range(0, rows.get(0).size())
          .forEach(k -> put(rows.get(0).get(k).text(), rows.get(1).get(k).text(), attributes));
    } else {
      rows.stream()
          .filter(cells -> cells.size() == 2 && !isHeading(cells))
          .forEach(cells -> put(cells.get(0).text(), cells.get(1).text(), attributes));
    }
  }

  private static boolean isHeading(List<Element> cells) {
    return cells.stream().allMatch(cell -> cell.normalName().equals("th"));
  }

  private static void put(String label, String value, Map<String, String> attributes) {
    String name = Row.trim(label.replaceFirst("\\s*[:=]$", ""));
    if (!name.isEmpty()) {
      attributes.putIfAbsent(name, value.equals("<Null>") ? "" : value);
    }
  }
}
