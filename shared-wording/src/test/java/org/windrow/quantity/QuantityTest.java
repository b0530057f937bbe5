package org.windrow.quantity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantityTest {
  /** The factors are those that extension services print. */
  @ParameterizedTest
  @CsvSource({
    "30 ft, m, 9.144",
    "30ft, m, 9.144",
    "2 acres, ha, 0.80937",
    "5 mph, m/s, 2.2352",
    "100 lb N/ac, kg/ha, 112.085",
    "100 LBS/ACRE, kg/ha, 112.085",
    "10 gal1ac-1, l/ha, 93.540",
    "16 fl oz/ac, l/ha, 1.16925",
    "34 ksds/ac, seeds/ha, 84016",
    "200 bu/ac, t/ha, 12.5535",
    "2 Mg ha-1, t/ha, 2",
    "11.06 lb/gal, kg/l, 1.32528",
    "4.50/bu, money/t, 177.157",
    "$4.50 per bushel, money/t, 177.157",
    "18 EUR/dt, money/t, 180",
    "1500/short-ton, money/kg, 1.65347",
    "280/80000 seeds, money/seeds, 0.0035",
    "3/m3, money/l, 0.003",
    "110/ac, money/ha, 271.816"
  })
  void whatAGrowerTypesIsConverted(String typed, String unit, double expected) {
    assertThat(Quantity.parse(typed).orElseThrow().ofCrop("corn").in(Unit.of(unit)))
        .isCloseTo(expected, withinPercentage(0.002));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "ft",
        "1,500/t",
        "4,50/bu",
        "2 ton/ac",
        "6 oz/ac",
        "3 bales",
        "$30 ft",
        "1/0 kg",
        "1e999 m"
      })
  void whatCouldMeanTwoThingsOrNoneIsNotAQuantity(String typed) {
    assertThat(Quantity.parse(typed)).isEmpty();
  }

  @Test
  void dimensionsDoNotMixAndABushelNeedsItsCrop() {
    assertThatThrownBy(() -> Quantity.parse("3 gal/ac").orElseThrow().in(Unit.KG_PER_HA))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Quantity.parse("3 bu/ac").orElseThrow().in(Unit.T_PER_HA))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void everyUnitReadsBackFromItsLabel() {
    for (BaseUnit counted : BaseUnit.values()) {
      for (BaseUnit each : BaseUnit.values()) {
        Unit unit = Unit.of(counted.label).per(Unit.of(each.label));
        assertThat(Unit.spelled(unit.label())).contains(unit);
        assertThat(UnitSystem.US.factor(unit, Crop.CORN)).isPositive();
      }
    }
  }
}
