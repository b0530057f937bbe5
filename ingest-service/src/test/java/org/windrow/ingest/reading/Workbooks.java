package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Workbooks of one sheet, written from ECMA-376. */
final class Workbooks {
  static final String SHEET = "xl/worksheets/sheet1.xml";
  static final String SHARED = "xl/sharedStrings.xml";

  private Workbooks() {}

  /**
   * Cells are separated by bars. One is a number, '=formula:value', 'number@style' or else text,
   * which a leading apostrophe forces. Styles 1 to 4 are a date, a time stamp, a time and per cent.
   */
  static String rows(String... lines) {
    StringBuilder xml = new StringBuilder();
    for (int row = 1; row <= lines.length; row++) {
      xml.append("<row r=\"%d\">".formatted(row));
      String[] cells = lines[row - 1].split("\\|", -1);
      for (int column = 0; column < cells.length; column++) {
        xml.append("<c r=\"%c%d\"%s</c>".formatted('A' + column, row, cell(cells[column])));
      }
      xml.append("</row>");
    }
    return xml.toString();
  }

  private static String cell(String text) {
    if (text.isEmpty()) {
      return ">";
    }
    if (text.startsWith("=")) {
      return text.replaceFirst("=(.*):(.*)", "><f>$1</f><v>$2</v>");
    }
    if (text.matches("-?[\\d.]+(@\\d)?")) {
      return (text + "@0").replaceFirst("(.*?)@(\\d).*", " s=\"$2\"><v>$1</v>");
    }
    return " t=\"inlineStr\"><is><t>" + text.replaceFirst("^'", "") + "</t></is>";
  }

  static Map<String, byte[]> parts(String properties, String rows, String... merged) {
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    Map<String, byte[]> parts = new TreeMap<>();
    Map.of(
            "[Content_Types].xml",
            """
            <Types><Override PartName="/xl/workbook.xml" ContentType="%1$ssheet.main+xml"/>
            <Override PartName="/xl/styles.xml" ContentType="%1$sstyles+xml"/>
            <Override PartName="/xl/sharedStrings.xml" ContentType="%1$ssharedStrings+xml"/></Types>
            """
                .formatted(type),
            "xl/workbook.xml",
            """
            <workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
            <workbookPr %s/><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>
            """
                .formatted(properties),
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id=\"rId1\""
                + " Target=\"worksheets/sheet1.xml\"/></Relationships>",
            "xl/styles.xml",
            """
            <styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="22"/>
            <xf numFmtId="21"/><xf numFmtId="10"/></cellXfs></styleSheet>
            """,
            SHARED,
            "<sst/>",
            SHEET,
            "<worksheet><sheetData>%s</sheetData><mergeCells>%s</mergeCells></worksheet>"
                .formatted(
                    rows,
                    Stream.of(merged)
                        .map("<mergeCell ref=\"%s\"/>"::formatted)
                        .collect(Collectors.joining())))
        .forEach((name, xml) -> parts.put(name, xml.getBytes(UTF_8)));
    return parts;
  }

  static byte[] of(String rows, String... merged) throws IOException {
    return Samples.zip(parts("", rows, merged));
  }
}
