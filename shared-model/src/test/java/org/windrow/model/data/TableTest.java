package org.windrow.model.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TableTest {
  private final Table table =
      new Table(2).with("value", new double[] {1, 2}).with("machine", new String[] {"A", "B"});

  @Test
  void aMistypedColumnIsAnErrorThatListsTheOthers() {
    assertThatThrownBy(() -> table.column("vaule"))
        .hasMessageContainingAll("'vaule'", "[value, machine]");
    assertThatThrownBy(() -> table.column("machine")).hasMessageContaining("no numbers");
    assertThatThrownBy(() -> table.textColumn("value")).hasMessageContaining("no texts");
  }

  @Test
  void anOptionalColumnIsMissingInEveryRow() {
    assertThat(table.numbersOrNaN("moisture")).containsExactly(Double.NaN, Double.NaN);
    assertThat(table.textsOrEmpty("section")).containsExactly("", "");
    assertThat(new Table(0).column("value")).isEmpty();
  }
}
