package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** The release archive, unpacked into a folder with a space in its name. */
record Release(Path folder) {
  static Release unpack(Path folder) throws IOException {
    try (Stream<Path> built = Files.list(Root.PATH.resolve("deploy/release/target"))) {
      Programs.run(
          "",
          "tar",
          "-xzf",
          built.filter(file -> file.toString().endsWith(".tar.gz")).findFirst().orElseThrow(),
          "-C",
          Files.createDirectories(folder.resolve("my programs")),
          "--strip-components=1");
    }
    return new Release(folder);
  }

  ProcessBuilder windrow(Object... arguments) {
    ProcessBuilder command =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(folder.resolve("my programs/windrow")), Arrays.stream(arguments))
                    .map(Object::toString)
                    .toList())
            .directory(folder.toFile())
            .redirectErrorStream(true);
    command.environment().put("WINDROW_JAVA_OPTS", "-Xmx1g -XX:TieredStopAtLevel=1");
    return command;
  }

  static String output(ProcessBuilder command) throws IOException {
    return new String(command.start().getInputStream().readAllBytes(), UTF_8).strip();
  }
}
