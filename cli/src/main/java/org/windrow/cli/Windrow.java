package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.windrow.model.field.DescriptionReader;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.ScratchException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The windrow command. */
@Command(
    name = "windrow",
    description = "Harvest data and on-farm trials.",
    subcommands = {
      DemoCommand.class,
      Windrow.UpEntry.class,
      AnalyzeCommand.class,
      ImportCommand.class,
      ReplayCommand.class,
      DeleteCommand.class,
      SimulateCommand.class,
      TokenCommand.class,
      Windrow.DeadLettersEntry.class,
      Windrow.BackupEntry.class,
      Windrow.RestoreEntry.class
    })
public final class Windrow {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  /**
   * The launcher runs the stack's own jar for this command and the next three. They are here for
   * the help.
   */
  @Command(name = "up", description = "Runs all services in the foreground, until Ctrl-C.")
  static final class UpEntry {}

  @Command(
      name = "dead-letters",
      description = "Lists and replays the records that could not be read.")
  static final class DeadLettersEntry {}

  @Command(
      name = "backup",
      description = "Writes all descriptions, files and readings to one file.")
  static final class BackupEntry {}

  @Command(name = "restore", description = "Puts a backup into an empty Kafka.")
  static final class RestoreEntry {}

  public static void main(String... arguments) {
    // Jackson and the parser of arguments each take a quarter of a second to start, so they do it
    // side by side.
    byte[] sample = "{\"id\": \"a\", \"layers\": [{\"id\": \"b\"}]}".getBytes(UTF_8);
    Thread preparation = new Thread(() -> Json.write(DescriptionReader.read(sample, null)));
    preparation.setDaemon(true);
    preparation.start();
    System.exit(command().execute(arguments));
  }

  public static CommandLine command() {
    return new CommandLine(new Windrow())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (error, command, parsed) -> {
              String reason =
                  error instanceof InputException || error instanceof ScratchException
                      ? error.getMessage()
                      : error.toString();
              command.getErr().println("windrow: " + reason);
              return 1;
            });
  }
}
