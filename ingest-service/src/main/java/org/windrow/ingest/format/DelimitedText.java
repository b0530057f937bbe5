package org.windrow.ingest.format;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.windrow.model.input.Encodings;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;

/** A table in text, with any usual separator and with its header below any title. */
final class DelimitedText implements Format {
  private static final String SEPARATORS = "\t;,| ";

  @Override
  public boolean recognises(String head) {
    return true;
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    String head =
        Encodings.decode(upload.head().getBytes(StandardCharsets.ISO_8859_1), null).text();
    if (head.isBlank()) {
      throw InputException.of("format.empty");
    }
    if (head.indexOf(0) >= 0 || head.stripLeading().startsWith("<")) {
      throw InputException.of("format.unknown");
    }
    TextFile text = TextFile.of(upload, request.encoding());
    Source likeliest = null;
    for (char separator : requireNonNullElse(request.separator(), SEPARATORS).toCharArray()) {
      if (separator == ' ' && likeliest != null && likeliest.header().names().size() > 2) {
        break;
      }
      Optional<TableTop.Found> found =
          top(text, separator)
              .header(request.isHeader())
              .filter(
                  header -> header.names().size() > 1 && header.names().size() <= Limits.COLUMNS);
      if (found.isEmpty()) {
        continue;
      }
      Source source =
          text.table("delimited text", found.get().names(), separator, found.get().lastLine());
      if (found.get().certain()) {
        return source;
      }
      if (likeliest == null || words(source) > words(likeliest)) {
        likeliest = source;
      }
    }
    if (likeliest == null) {
      throw InputException.of("format.no-header");
    }
    return likeliest;
  }

  private static TableTop top(TextFile text, char separator) throws IOException {
    TableTop top = new TableTop();
    try {
      text.lines(separator, top::add);
    } catch (InputException wrongSeparator) {
      return top;
    }
    return top;
  }

  private static long words(Source source) {
    return source.header().names().stream()
        .filter(name -> !name.isEmpty() && !Character.isDigit(name.charAt(0)))
        .count();
  }
}
