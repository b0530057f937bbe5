package org.windrow.dashboard.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.windrow.fact.Fact;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.wording.Wording;

class FigureTest {
  /** A field of 10 m cells, whose north-east corner alone is red. */
  private static Figure field(int columns, int rows) {
    int cells = columns * rows;
    Table table =
        new Table(cells)
            .with("x", Stats.tabulate(cells, i -> 10 * (i % columns)))
            .with("y", Stats.tabulate(cells, i -> 10 * Math.floorDiv(i, columns)));
    Section section = new Section(Wording.DEFAULT, "", false);
    section.classify(
        Fact.of("story.zoning"),
        table,
        10,
        i -> i == cells - 1 ? 1 : 0,
        List.of(new Figure.Key("#0000ff", "1"), new Figure.Key("#ff0000", "2")));
    return section.figures.get(0);
  }

  @Test
  void aNarrowFieldThatRunsNorthIsTurnedAndTakesThePagesWidth() throws IOException {
    Figure figure = field(8, 80);
    assertThat(figure.size()).isEqualTo("long");
    assertThat(figure.widthPercent()).isEqualTo(100);
    assertThat(figure.scale()).isEqualTo("200 m. North is to the left.");
    assertThat(figure.scalePercent()).isEqualTo(25);
    BufferedImage image =
        ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(figure.png())));
    assertThat(image.getWidth()).isEqualTo(10 * image.getHeight());
    assertThat(image.getRGB(0, 0)).isEqualTo(0xffff0000);
  }

  @Test
  void otherFieldsKeepNorthUp() {
    assertThat(field(80, 8))
        .extracting(Figure::size, Figure::scale)
        .containsExactly("long", "200 m");
    assertThat(field(30, 40).size()).isEmpty();
  }
}
