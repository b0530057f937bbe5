package org.windrow.ingest.format;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.windrow.model.input.InputException;

/** A table in text, with any usual separator and with its header, if any, below any title. */
final class DelimitedText implements Format {
  private static final String SEPARATORS = "\t;,| ";
  private static final Pattern UNMARKED_UTF_16 = Pattern.compile("\0?(?:[^\0]\0){8}");

  /** Zeros alone may be padding, which loggers and fixed-width exports leave. */
  private static final Pattern BINARY =
      Pattern.compile("^\\x00|[\\x01-\\x08\\x0E-\\x19]\\x00|\\x00[\\x01-\\x08\\x0E-\\x19]");

  /** The table that a separator gives, and how many numbers a row of it has. */
  private record Split(char separator, TableTop.Found header, int numbers) {
    long words() {
      return header.how() == TableTop.Names.BY_PLACE
          ? 0
          : header.names().stream()
              .filter(name -> !name.isEmpty() && Character.isLetter(name.charAt(0)))
              .count();
    }
  }

  /** A decimal comma cuts a line too, but leaves cells that are no numbers. */
  private static final Comparator<Split> LIKELIER =
      Comparator.comparingInt(Split::numbers)
          .thenComparingLong(Split::words)
          .thenComparingInt(split -> -split.header().names().size());

  @Override
  public boolean recognises(String head) {
    return true;
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    TextFile text = TextFile.decoded(upload, request.encoding());
    requireText(text.head());
    Split split = split(text.withinLimits(), request);
    return text.table(
        "delimited text", split.header().names(), split.separator(), split.header().lastLine());
  }

  private static void requireText(String head) {
    if (head.isBlank() && head.length() < TextFile.HEAD_CHARACTERS) {
      throw InputException.of("format.empty");
    }
    if (UNMARKED_UTF_16.matcher(head).lookingAt()) {
      throw InputException.of("tabular.unmarked")
          .asking(List.of(head.startsWith("\0") ? "UTF-16BE" : "UTF-16LE"), "encoding");
    }
    if (BINARY.matcher(head).find() || head.stripLeading().startsWith("<")) {
      throw InputException.of("format.unknown");
    }
  }

  private static Split split(TextFile text, Request request) throws IOException {
    List<Split> splits = new ArrayList<>();
    List<InputException> faults = new ArrayList<>();
    for (char separator : requireNonNullElse(request.separator(), SEPARATORS).toCharArray()) {
      TableTop top = new TableTop();
      try {
        text.lines(separator, top::add);
      } catch (InputException perhapsWrongSeparator) {
        faults.add(perhapsWrongSeparator);
      }
      Optional<Split> split =
          top.header(request.isHeader()).map(header -> new Split(separator, header, top.numbers()));
      boolean outdone = separator == ' ' && splits.stream().anyMatch(other -> other.words() > 2);
      if (split.isPresent() && !outdone) {
        if (split.get().header().how() == TableTop.Names.KNOWN) {
          return split.get();
        }
        splits.add(split.get());
      }
    }
    return splits.stream()
        .max(LIKELIER)
        .orElseThrow(
            () -> faults.isEmpty() ? InputException.of("format.no-header") : faults.get(0));
  }
}
