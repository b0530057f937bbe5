package org.windrow.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.job.Task;

class FileReadingTest {
  private static final Task TASK = new Task.ReadBoundary(null);

  private final FileReading reading = new FileReading();
  private final Document first = Document.of(Map.of("rows", 1));

  private void keepOthers(int count) {
    IntStream.range(0, count).forEach(n -> reading.keep("other-" + n, TASK, Document.of(n)));
  }

  @Test
  void aReadOutlastsTheUploadsBesideItAndIsGivenOnceForItsOwnTask() {
    reading.keep("first", TASK, first);
    keepOthers(FileReadLimiter.AT_ONCE);
    assertThat(reading.take("first", new Task.ReadBoundary("EPSG:32615"))).isEmpty();
    assertThat(reading.take("first", TASK)).containsSame(first);
    assertThat(reading.take("first", TASK)).isEmpty();
  }

  @Test
  void readsThatAnotherReplicaComputesDoNotPileUp() {
    reading.keep("first", TASK, first);
    keepOthers(100);
    assertThat(reading.take("first", TASK)).isEmpty();
    assertThat(reading.take("other-99", TASK)).isPresent();
  }
}
