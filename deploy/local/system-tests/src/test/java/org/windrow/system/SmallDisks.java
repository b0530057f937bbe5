package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Small file systems in memory. Only the programs that are started {@link #inside} see them, and
 * they go when this is closed, or when this process ends.
 */
final class SmallDisks implements AutoCloseable {
  private static final String MOUNT =
      "for folder; do mkdir -p \"$folder\" && mount -t tmpfs -o size=128m none \"$folder\" || exit;"
          + " done; echo mounted; exec cat";

  private final Process holder;

  private SmallDisks(Process holder) {
    this.holder = holder;
  }

  /**
   * One on each folder, in order. Empty where that is not allowed, and the build's log says why.
   */
  static Optional<SmallDisks> mount(Path... folders) throws IOException {
    String answer = "unshare or nsenter is not installed";
    if (Programs.find("unshare").isPresent() && Programs.find("nsenter").isPresent()) {
      List<String> command =
          new ArrayList<>(
              List.of("unshare", "--map-root-user", "--mount", "sh", "-c", MOUNT, "sh"));
      Arrays.stream(folders).map(Path::toString).forEach(command::add);
      Process holder = new ProcessBuilder(command).redirectErrorStream(true).start();
      answer = holder.inputReader().readLine();
      if ("mounted".equals(answer)) {
        return Optional.of(new SmallDisks(holder));
      }
      holder.destroy();
    }
    System.err.println(
        "Skipped the tests of full disks, as no file system can be mounted: " + answer);
    return Optional.empty();
  }

  /** The start of a command. */
  List<String> inside() {
    return List.of(
        "nsenter",
        "--target",
        String.valueOf(holder.pid()),
        "--user",
        "--mount",
        "--preserve-credentials");
  }

  /** The path by which this process reaches a file there. */
  Path reach(Path file) {
    return Path.of("/proc/" + holder.pid() + "/root" + file);
  }

  /** Takes all but so many bytes of a folder's disk, until the file that is returned is deleted. */
  Path fill(Path folder, long left) throws IOException {
    Path filler = reach(folder.resolve("filler"));
    byte[] piece = new byte[1 << 16];
    try (OutputStream out =
        Files.newOutputStream(filler, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      while (left == 0 || filler.toFile().getUsableSpace() > left) {
        out.write(piece);
      }
    } catch (IOException full) {
      assertThat(Files.size(filler)).as(full.toString()).isGreaterThan(piece.length);
    }
    return filler;
  }

  @Override
  public void close() {
    holder.destroy();
  }
}
