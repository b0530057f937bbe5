package org.windrow.ingest.reading;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.windrow.ingest.format.Header;
import org.windrow.text.Decimals;

/** Fuzzes what parses a cell. */
class CellParsersTest {
  private static final List<String> PIECES =
      List.of(
          "0",
          "1",
          "12",
          "31",
          "234",
          "2025",
          "99999999999",
          ".",
          ",",
          "-",
          "+",
          "e",
          "E",
          " ",
          "/",
          ":",
          "T",
          "Z",
          "h",
          "pm",
          "oct",
          " de ",
          "(",
          ")",
          "[",
          "%",
          "'",
          "\u2212",
          "\u00A0",
          "\uFF11",
          "\n",
          "\0",
          "d",
          "f",
          "NaN",
          "0x");

  @Test
  void noTextMakesThemThrowAndAPlainNumberIsTheJdks() {
    Random random = new Random(11);
    int numbers = 0;
    int times = 0;
    for (int round = 0; round < 100_000; round++) {
      String cell =
          random
              .ints(random.nextInt(8), 0, random.nextBoolean() ? 16 : PIECES.size())
              .mapToObj(PIECES::get)
              .collect(Collectors.joining());
      OptionalDouble number = Decimals.parse(cell);
      if (cell.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
          && Double.isFinite(Double.parseDouble(cell))
          && cell.length() <= 64) {
        assertThat(number).as(cell).hasValue(Double.parseDouble(cell));
        numbers++;
      } else {
        assertThat(number).as(cell).isEmpty();
      }
      assertThat(DecimalMark.shownBy(cell).isPresent() && DecimalMark.isAmbiguous(cell)).isFalse();
      times += ParsedTime.parse(cell).isPresent() ? 1 : 0;
      assertThat(new Header(List.of(cell)).find(cell)).hasValue(0);
    }
    assertThat(numbers).isGreaterThan(1000);
    assertThat(times).isGreaterThan(10);
  }

  @Test
  void aTimeIsTheSameWhateverCameBeforeIt() {
    Random random = new Random(13);
    for (String form :
        List.of(
            "2025-10-14T15:%02d:%02dZ",
            "4/10/2025 3:%02d:%02d PM", "15:%02d:%02d.5", "15:%02d+%02d:00", "15h%02d+02:%02d")) {
      SuccessiveTimes times = new SuccessiveTimes();
      for (int round = 0; round < 1000; round++) {
        String cell =
            form.formatted(round / 15, random.nextInt(62))
                .replace("7", random.nextBoolean() ? "7" : "x");
        assertThat(times.parse(cell)).as(cell).isEqualTo(ParsedTime.parse(cell));
      }
    }
  }

  @Test
  void aNumberReadsBackAsAnyLocaleWritesIt() {
    Random random = new Random(12);
    for (String tag : List.of("en-US", "de-DE", "de-CH", "fr-FR", "es-AR", "pt-BR", "sv-SE")) {
      DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.forLanguageTag(tag));
      DecimalFormat format = new DecimalFormat("#,##0.######", symbols);
      DecimalMark mark =
          symbols.getDecimalSeparator() == ',' ? DecimalMark.COMMA : DecimalMark.POINT;
      for (int round = 0; round < 1000; round++) {
        BigDecimal number =
            BigDecimal.valueOf(random.nextInt() >> random.nextInt(28), random.nextInt(6));
        String cell = format.format(number);
        assertThat(mark.parse(cell)).as(cell).hasValue(number.doubleValue());
        assertThat(DecimalMark.shownBy(cell).orElse(mark)).as(cell).isEqualTo(mark);
      }
    }
  }
}
