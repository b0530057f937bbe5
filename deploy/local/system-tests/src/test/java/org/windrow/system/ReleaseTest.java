package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

class ReleaseTest {
  @Test
  void theArchiveAnalysesAFileOnARuntimeWithNoCompilerOrIncubator(@TempDir Path folder)
      throws IOException {
    Path runtime = folder.resolve("jre");
    assumeTrue(
        java.util.spi.ToolProvider.findFirst("jlink")
            .map(
                jlink ->
                    jlink.run(
                        System.out,
                        System.err,
                        "--add-modules",
                        "java.se,jdk.unsupported,jdk.management,jdk.charsets,jdk.zipfs",
                        "--output",
                        runtime.toString()))
            .equals(Optional.of(0)),
        "this JDK cannot link a runtime");
    new SimulatedField(StripTrial.Settings.typical(600, 1)).write(folder.resolve("field"), "north");
    ProcessBuilder analyze =
        Release.unpack(folder).windrow("analyze", "field/yield.csv", "--out", "results");
    analyze.environment().put("JAVA_HOME", runtime.toString());
    assertThat(Release.output(analyze)).contains("Zones:");
    assertThat(folder.resolve("results/report.html")).exists();
  }
}
