package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the tutorial from the release archive, outside the checkout. */
@Tag("slow")
class ReleaseTest {
  @Test
  void theTutorialWorksOnARuntimeWithNoCompilerOrIncubator(@TempDir Path folder)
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
    Release release = Release.unpack(folder);
    Files.createSymbolicLink(folder.resolve("windrow"), folder.resolve("my programs/windrow"));
    String printed = "";
    int outputs = 0;
    Matcher block =
        Pattern.compile("(?s)(?:as `([^`]+)`:\\s+)?```(\\w+)\n(.*?)```")
            .matcher(Programs.text(folder.resolve("my programs/docs/tutorial.md")));
    while (block.find()) {
      switch (block.group(2)) {
        case "yaml" -> Files.writeString(folder.resolve(block.group(1)), block.group(3));
        case "sh" -> {
          ProcessBuilder commands =
              release.windrow().command("bash", "-ec", block.group(3) + "echo succeeded");
          commands.environment().put("JAVA_HOME", runtime.toString());
          printed = Release.output(commands);
          assertThat(printed)
              .endsWith("succeeded")
              .doesNotContain("WARNING", "\u001b", "Skipped", "p = ");
        }
        default -> {
          assertThat(printed).contains(block.group(3));
          outputs++;
        }
      }
    }
    assertThat(outputs).isGreaterThan(2);
    assertThat(folder.resolve("results/report.html"))
        .content()
        .contains("yield.csv")
        .doesNotContain("north-40/yield.csv", folder.toString());
  }
}
