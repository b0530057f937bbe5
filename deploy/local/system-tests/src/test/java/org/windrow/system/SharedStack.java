package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** One stack for the tests that only read or add fields. It stops with their JVM. */
final class SharedStack {
  /** A test's stack lives for a minute or two, so what starts it sooner matters most. */
  static final List<String> JVM_OPTIONS =
      List.of(
          "-Xmx1g",
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseParallelGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");

  static final String TRIAL = "trial";
  static final String HOSTILE = "=1+1<img src=x onerror=alert(1)>";
  static final Path FOLDER = Root.PATH.resolve("deploy/local/system-tests/target/shared-stack");
  static final Path RESULTS = FOLDER.resolve("results");

  private static LocalStack stack;
  private static boolean analysed;

  private SharedStack() {}

  static synchronized LocalStack stack() throws IOException {
    if (stack == null) {
      stack = new LocalStack(LocalStack.freePort(), null, JVM_OPTIONS);
    }
    return stack;
  }

  static Client client() throws IOException {
    return new Client(stack().url());
  }

  /**
   * Makes sure of the field TRIAL, whose prescription has two rates of urea, and of its RESULTS.
   */
  static synchronized void analyseTrial() throws IOException {
    if (!analysed) {
      Path description =
          new SimulatedField(new StripTrial.Settings(3000, 1, 0.007, 0.007, 40))
              .write(FOLDER.resolve("field"), TRIAL);
      Files.writeString(
          description,
          Files.readString(description)
              .replace(
                  "\"prices\"",
                  "\"prescription\": {\"product\": \"urea\", \"nutrientPercent\": 46, \"step\": 10,"
                      + " \"min\": 50}, \"prices\""));
      Cli run = Cli.analyse(description, stack().url(), RESULTS);
      assertThat(run.exitCode()).as(run.err()).isZero();
      analysed = true;
    }
  }
}
