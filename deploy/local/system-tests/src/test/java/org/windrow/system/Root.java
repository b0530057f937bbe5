package org.windrow.system;

import java.nio.file.Path;

/** The project's folder. */
final class Root {
  static final Path PATH = Path.of(System.getProperty("windrow.root"));

  private Root() {}
}
