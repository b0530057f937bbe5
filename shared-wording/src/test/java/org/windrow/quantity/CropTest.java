package org.windrow.quantity;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CropTest {
  @ParameterizedTest
  @CsvSource({
    "Winter Weizen,wheat",
    "Corn Silage,corn-silage",
    "CORN_SILAGE,corn-silage",
    "CornSilage,corn-silage",
    "Maïs fourrage,corn-silage",
    "Milho silagem,corn-silage",
    "Sorgo forrajero,sorghum-silage",
    "Silomais,silage",
    "Whole crop barley,barley-silage",
    "Oat hay,oats-hay",
    "Paja de trigo,wheat-straw",
    "Rye grass,grass",
    "Sweet corn,sweet-corn",
    "Zuckerrüben,sugar-beet",
    "Algodão,cotton",
    "Hay Creek corn 2024,corn",
    "Cotton Farm wheat,wheat",
    "Grass Lake soybeans,soybeans",
    "North 40,"
  })
  void findsTheCropThatATextMentions(String text, String crop) {
    assertThat(Crop.nameIn(text).orElse(null)).isEqualTo(crop);
  }

  @ParameterizedTest
  @CsvSource({"corn,25,true", "corn-silage,100,false", "cotton,12,false", "kiwi,250,false"})
  void onlyGrainHasABushelAndEveryCropHasARecord(String name, double record, boolean grain) {
    assertThat(Crop.named(name).isPresent()).isEqualTo(grain);
    assertThat(Crop.recordTonnes(name)).isEqualTo(record);
  }
}
