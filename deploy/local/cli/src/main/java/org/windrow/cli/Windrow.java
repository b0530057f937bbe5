package org.windrow.cli;

import org.windrow.model.InputException;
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
      ReplayCommand.class,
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
    System.exit(command().execute(arguments));
  }

  public static CommandLine command() {
    return new CommandLine(new Windrow())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (error, command, parsed) -> {
              command
                  .getErr()
                  .println(
                      "windrow: "
                          + (error instanceof InputException
                              ? error.getMessage()
                              : error.toString()));
              return 1;
            });
  }
}
