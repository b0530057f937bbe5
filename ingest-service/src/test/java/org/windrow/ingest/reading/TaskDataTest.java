package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.ReadingsSummary;

/** A value belongs to a DDI and a device element. */
class TaskDataTest {
  private static final String DEVICE =
      "<DVC A='DVC-1'><DET A='DET-1' B='1' C='1' F='0'/><DET A='DET-2' B='2' C='2' D='Seed'"
          + " F='1'/><DET A='DET-3' B='3' C='4' E='1' F='2'><DOR A='9'/></DET><DET A='DET-4' B='4'"
          + " C='4' E='2' F='2'/><DET A='DET-5' B='5' C='3' D='Tank' F='1'/><DPT A='9' B='0043'"
          + " C='3000'/></DVC>";

  /** Each log is its values, as "DDI/element=value", where several values take turns. */
  private static Map<String, byte[]> task(String... logs) {
    Map<String, byte[]> members = new TreeMap<>();
    StringBuilder listed = new StringBuilder();
    for (int log = 0; log < logs.length; log++) {
      List<String[]> values =
          Arrays.stream(logs[log].split(" ", -1)).map(value -> value.split("[/=,]", -1)).toList();
      ByteBuffer records =
          ByteBuffer.allocate(Samples.SIZE * (15 + 5 * values.size()))
              .order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < Samples.SIZE; i++) {
        records
            .putInt(54_000_000 + 1000 * i)
            .putShort((short) 16_723)
            .putInt((int) Math.round(1e7 * Samples.lat(i)))
            .putInt((int) (1e7 * Samples.LON))
            .put((byte) values.size());
        for (int k = 0; k < values.size(); k++) {
          records
              .put((byte) k)
              .putInt(Integer.parseInt(values.get(k)[2 + i % (values.get(k).length - 2)]));
        }
      }
      members.put("TLG0000" + log + ".BIN", records.array());
      members.put(
          "TLG0000" + log + ".XML",
          ("<TIM A=''><PTN A='' B=''/>"
                  + values.stream()
                      .map(
                          value ->
                              "<DLV A='%04X' B='' C='DET-%s'/>"
                                  .formatted(Integer.parseInt(value[0]), value[1]))
                      .collect(Collectors.joining())
                  + "</TIM>")
              .getBytes(UTF_8));
      listed.append("<TLG A='TLG0000").append(log).append("'/>");
    }
    members.put(
        "TASKDATA.XML",
        ("<ISO11783_TaskData>" + DEVICE + "<TSK A='TSK1'>" + listed + "</TSK></ISO11783_TaskData>")
            .getBytes(UTF_8));
    return members;
  }

  static Map<String, byte[]> planter() {
    return task("84/3=800000 67/4=1000", "84/4=400000 161/2=5,1");
  }

  private static Table read(Map<String, byte[]> members, String settings) throws IOException {
    return Samples.read(Samples.zip(members), settings).table(Names.READINGS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "87/1=9000000 67/3=5000 67/4=5000 67/1=10000 | swathWidth | 10 | 10",
        "87/1=9000000 67/4=5000 | swathWidth | 8 | 8",
        "87/1=9000000 67/4=5000 141/4=1,0 | swathWidth | 8 | 3",
        "87/3=4000000 87/4=5000000 | massFlow | 9 | 9",
        "84/3=100000 84/2=700000 | wetValue | 7 | 7",
        "84/1=700000 141/1=1,3 | headerDown | 1 | 0",
        "84/1=700000 141/1=-3,2 | headerDown | 1 | 0",
        "84/1=900000 181/1=700000 184/1=140000 | value | 7 | 7",
        "181/1=700000 184/1=140000 | referenceMoisture | 14 | 14",
        "84/1=900000 181/1=0 | wetValue | 9 | 9",
        "84/1=900000 83/1=1000 | wetValue | 9 | 9"
      })
  void theTreeGivesTheMachinesValue(String log, String column, double first, double second)
      throws IOException {
    assertThat(read(task(log), "").column(column)).startsWith(first, second);
  }

  @Test
  void parallelLogsAreOneAndSectionsAreAveragedByWidth() throws IOException {
    assertThat(read(planter(), "").column("wetValue")).hasSize(Samples.SIZE).startsWith(7, 8);
  }

  @Test
  void twoMachinesThatLogTheSameThingAreBothRead() throws IOException {
    assertThat(read(task("84/1=700000", "84/1=800000"), "").rows()).isEqualTo(2 * Samples.SIZE);
  }

  @Test
  void twoProductsAreAskedAbout() throws IOException {
    Map<String, byte[]> drill = task("7/2=18000 7/5=7500");

    assertThatThrownBy(() -> read(drill, "kind: applied"))
        .hasMessageContaining("'applied mass: Seed (kg/ha)', 'applied mass: Tank (kg/ha)'");
    assertThat(read(drill, "kind: applied, columns: {value: 'applied mass: Tank'}").column("value"))
        .containsOnly(75);
  }

  @Test
  void aMissingOrCutLogCostsOnlyItself() throws IOException {
    Map<String, byte[]> members = task("84/1=700000", "84/1=800000", "84/1=900000");
    members.remove("TLG00000.BIN");
    members.compute("TLG00002.BIN", (name, bytes) -> Arrays.copyOf(bytes, bytes.length - 3));

    Document read = Samples.read(Samples.zip(members), "");

    assertThat(read.table(Names.READINGS).column("wetValue")).hasSize(Samples.SIZE).containsOnly(8);
    assertThat(String.join("\n", Samples.said(read.summary(ReadingsSummary.class).warnings())))
        .contains("lack 'TLG00000.bin'", "'TLG00002.BIN' is truncated");
  }

  @Test
  void aVolumeWeighsAStandardBushelUnlessItsDensityIsLogged() throws IOException {
    // 10,000 l/ha, at 60 lb in 35.23907 l.
    assertThat(read(task("83/1=1000"), "crop: wheat").column("wetValue")[0])
        .isCloseTo(10 * 60 * 0.45359237 / 35.23907, within(1e-5));
    assertThat(read(task("83/1=1000 121/1=643500"), "").column("wetValue")[0])
        .isCloseTo(6.435, within(1e-9));
    assertThatThrownBy(() -> read(task("83/1=1000"), "")).hasMessageContaining("crop");
  }

  @Test
  void aLostLogOfValuesThatNoOtherHasIsRefused() {
    Map<String, byte[]> members = task("84/1=700000", "99/1=180000");
    members.remove("TLG00001.BIN");
    assertThatThrownBy(() -> read(members, "")).hasMessageContaining("lack 'TLG00001.bin'");
  }

  @Test
  void theOnlyTaskThatIsLeftIsNotTakenUnasked() throws IOException {
    Map<String, byte[]> members = Samples.taskData("<XFR A='TSK00002'/>");
    assertThatThrownBy(() -> read(members, ""))
        .hasMessageContainingAll("lack 'TSK00002.xml'", "TSK1 North");
    assertThat(read(members, "where: {task: TSK1}").rows()).isEqualTo(Samples.SIZE + 1);
  }
}
