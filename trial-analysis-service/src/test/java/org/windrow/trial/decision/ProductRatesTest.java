package org.windrow.trial.decision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.json.Json;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.UnitSystem;

class ProductRatesTest {
  private static ProductRates rates(String unit, String settings) {
    return rates(unit, settings, UnitSystem.METRIC);
  }

  private static ProductRates rates(String unit, String settings, UnitSystem units) {
    return new ProductRates(
        Json.MAPPER.convertValue(Map.of("numeric", true, "rateUnit", unit), LayoutSummary.class),
        Json.read(
            ("{" + settings.replace('\'', '"') + "}").getBytes(UTF_8), PrescriptionSettings.class),
        units);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          kg/ha    | 92  | 200    | 'nutrientPercent': 46
          kg/ha    | 100 | 89.2   | 'unit': 'lb/ac'
          kg/ha    | 112 | 312.5  | 'nutrientPercent': 28, 'unit': 'l/ha', 'density': 1.28
          gal/ac   | 10  | 93.5   | 'unit': 'l/ha'
          seeds/m2 | 8   | 32375  | 'unit': 'seeds/ac'
          kg/ha    | 100 | 225    | 'nutrientPercent': 46, 'step': 25
          kg/ha    | 100 | 210    | 'nutrientPercent': 46, 'step': 25, 'max': 210
          kg/ha    | 0   | 40     | 'min': 40
          kg/ha    | 200 | 168    | 'max': '150 lb/ac'
          kg/ha    | 100 | 89.7   | 'step': '40 lb/ac'
          kg/ha    | 100 | 80     | 'unit': 'lb/ac', 'step': 40
          l/ha     | 100 | 256    | 'unit': 'kg/ha', 'density': 2.56
          """)
  void convertsThenRoundsThenBounds(
      String unit, String treatment, double expected, String settings) {
    assertThat(rates(unit, settings).rate(treatment)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          kg/ha    | 160   | 143   | lb/ac    | 'product': 'N'
          l/ha     | 100   | 10.7  | gal/ac   | 'product': 'UAN'
          seeds/ha | 80000 | 32375 | seeds/ac | 'product': 'corn'
          kg/ha    | 160   | 89.2  | lb/ac    | 'max': 100
          kg/ha    | 160   | 134   | lb/ac    | 'step': 50
          kg/ha    | 160   | 150   | lb/ac    | 'step': '50 lb/ac'
          kg/ha    | 160   | 150   | kg/ha    | 'unit': 'kg/ha', 'step': 50
          """)
  void aUsFieldChangesTheUnitButNotWhatABareSettingMeans(
      String unit, String treatment, double expected, String shown, String settings) {
    ProductRates rates = rates(unit, settings, UnitSystem.US);

    assertThat(rates.rate(treatment)).isEqualTo(expected);
    assertThat(rates.unit().orElseThrow().label()).isEqualTo(shown);
  }

  @Test
  void aConversionThatCannotBeMadeSaysWhatItNeeds() {
    assertThatThrownBy(() -> rates("kg/ha", "'unit': 'l/ha'"))
        .hasMessageContaining("prescription.density");
    assertThatThrownBy(() -> rates("seeds/ha", "'nutrientPercent': 46"))
        .hasMessageContaining("needs rates by mass");
    assertThatThrownBy(() -> rates("kg/ha", "'step': '1 gal/ac'"))
        .hasMessageContaining("prescription.step is 1 gal/ac");
    assertThatThrownBy(() -> rates("kg/ha", "'min': '100 lb/ac', 'max': 105"))
        .hasMessageContaining("more than prescription.max");
  }
}
