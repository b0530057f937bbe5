package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** An earlier release, built from this repository's history, by the stored format that it wrote. */
enum OldRelease {
  FORMAT_1("d9a21c5"),
  FORMAT_2("2b6ebb5");

  private static final Path BUILDS = Root.PATH.resolve("deploy/local/system-tests/target/releases");

  /** The sources go afterwards, since other tests read every source under the project's folder. */
  private static final String BUILD =
      """
      git archive "$1" | tar -x -C "$2"
      mvnw=$PWD/mvnw
      cd "$2"
      "$mvnw" -B -q -Dquick -Dmaven.test.skip -Dwindrow.skipServiceApps="$3" -pl deploy/local/stack -am package
      find . -type f -not -path '*/quarkus-app/*' -delete
      touch built
      """;

  private final String commit;

  OldRelease(String commit) {
    this.commit = commit;
  }

  /** The jar of its {@code up}. */
  Path stack() throws IOException {
    return build(commit, true).resolve("deploy/local/stack/target/quarkus-app/quarkus-run.jar");
  }

  /** A folder with each service's own jar, where a checkout has it. */
  Path services() throws IOException {
    return build(commit + "-services", false);
  }

  private Path build(String name, boolean skipServiceApps) throws IOException {
    Path folder = Files.createDirectories(BUILDS.resolve(name));
    Path log = BUILDS.resolve(name + ".log");
    if (Files.exists(folder.resolve("built"))) {
      return folder;
    }
    if (run(log, "git cat-file -e \"$1^{commit}\"", commit) != 0) {
      String reason = "Skipped a test of upgrades: this checkout has no commit " + commit;
      System.err.println(reason);
      abort(reason);
    }
    assertThat(run(log, BUILD, commit, folder.toString(), String.valueOf(skipServiceApps)))
        .as(() -> Programs.text(log))
        .isZero();
    return folder;
  }

  private static int run(Path log, String script, String... arguments) throws IOException {
    List<String> command =
        Stream.concat(Stream.of("bash", "-ec", script, "bash"), Stream.of(arguments)).toList();
    return new ProcessBuilder(command)
        .directory(Root.PATH.toFile())
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start()
        .onExit()
        .join()
        .exitValue();
  }
}
