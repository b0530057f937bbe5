package org.windrow.trial.design;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "No fungicide|Fungicide",
        "no_fungicide|fungicide",
        "NoFungicide|Fungicide",
        "nofungicide|fungicide",
        "Non-inoculated|Inoculated",
        "unlimed|limed",
        "Without zinc|With zinc",
        "w/o zinc|zinc",
        "NIL|Boron",
        "none|Boron",
        "0|50|100",
        "0.0|0.5",
        "0 kg N/ha|80 kg N/ha",
        "N0|N100",
        "Zero N|Full N",
        "0-0-0|0-46-0",
        "Standard|Brisa",
        "Farmer's practice|Brisa",
        "Grower standard|Brisa",
        "UTC|Brisa",
        "Untreated check|Brisa",
        "Check strip|Brisa",
        "T1 - Control|T2 - Brisa",
        "Control (water)|Brisa",
        "Control|Control + Zn",
        "Fungicide no|Fungicide yes",
        "No|Yes",
        "Sin fungicida|Con fungicida",
        "Testigo absoluto|Brisa",
        "Práctica del productor|Brisa",
        "Sem fungicida|Fungicida",
        "Testemunha|Brisa",
        "Não tratado|Tratado",
        "Padrão|Brisa",
        "Ohne Fungizid|Mit Fungizid",
        "Kontrolle|Brisa",
        "unbehandelt|behandelt",
        "kein Dünger|Dünger",
        "Sans fongicide|Fongicide",
        "TÉMOIN|Brisa",
        "Non traité|Traité",
        "Control|No fungicide|Fungicide",
        "None|Standard|Premium",
        "Untreated|Weed control product",
        "Control|Positive control"
      })
  void findsTheFirstInAnyOrder(String names) {
    List<String> levels = new ArrayList<>(List.of(names.split("\\|")));
    String control = levels.get(0);
    assertThat(Controls.named(levels)).contains(control);
    Collections.reverse(levels);
    assertThat(Controls.named(levels)).contains(control);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Brisa|Cierzo",
        "A|B",
        "50|100",
        "0.5|1.05",
        "No. 2|Brisa",
        "No. 1|No. 2",
        "No 2 blend|Brisa",
        "Nolan|Brisa",
        "Weed control product|Brisa",
        "Control de malezas|Brisa",
        "Controlled release|Urea",
        "No-till|Conventional",
        "Zero till|Plough",
        "Non-ionic surfactant|Oil",
        "0-46-0|Brisa",
        "Sinergia|Semilla",
        "Control|Check|Brisa",
        "No fungicide|No insecticide|Both",
        "Testigo absoluto|Testigo absoluto 2"
      })
  void findsNoneWhereItWouldBeAGuess(String names) {
    assertThat(Controls.named(List.of(names.split("\\|")))).isEmpty();
  }
}
