package org.windrow.trial.decision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.json.Json;
import org.windrow.model.result.LayoutSummary;

class ProductRatesTest {
  private static ProductRates rates(String unit, String settings) {
    return new ProductRates(
        Json.MAPPER.convertValue(Map.of("numeric", true, "rateUnit", unit), LayoutSummary.class),
        Json.read(
            ("{" + settings.replace('\'', '"') + "}").getBytes(UTF_8), PrescriptionSettings.class));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          kg/ha    | 92  | 200    | 'nutrientPercent': 46
          kg/ha    | 100 | 89.218 | 'unit': 'lb/ac'
          kg/ha    | 112 | 312.5  | 'nutrientPercent': 28, 'unit': 'l/ha', 'density': 1.28
          gal/ac   | 10  | 93.54  | 'unit': 'l/ha'
          seeds/m2 | 8   | 32375  | 'unit': 'seeds/ac'
          kg/ha    | 100 | 225    | 'nutrientPercent': 46, 'step': 25
          kg/ha    | 100 | 210    | 'nutrientPercent': 46, 'step': 25, 'max': 210
          kg/ha    | 0   | 40     | 'min': 40
          """)
  void convertsThenRoundsThenBounds(
      String unit, String treatment, double expected, String settings) {
    assertThat(rates(unit, settings).rate(treatment)).isCloseTo(expected, withinPercentage(0.02));
  }

  @Test
  void aConversionThatCannotBeMadeSaysWhatItNeeds() {
    assertThatThrownBy(() -> rates("kg/ha", "'unit': 'l/ha'"))
        .hasMessageContaining("prescription.density");
    assertThatThrownBy(() -> rates("seeds/ha", "'nutrientPercent': 46"))
        .hasMessageContaining("needs rates by mass");
  }
}
