package org.windrow.stack.admin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands of operators, which talk to Kafka itself. */
@Command(name = "windrow", subcommands = DeadLettersCommand.class)
public final class Operations {
  public static final Set<String> COMMANDS = Set.of("backup", "restore", "dead-letters");

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Command(
      description =
          "Writes every description, uploaded file, live reading and plan to one file. The services"
              + " may keep running.")
  void backup(@CommandLine.Mixin Connection connection, @Parameters(paramLabel = "FILE") Path file)
      throws IOException {
    try (Cluster cluster = connection.open()) {
      say("Wrote " + Backup.write(cluster, file) + " fields to " + file);
    }
  }

  @Command(
      description =
          "Puts a backup into a Kafka that has no fields. The services then compute the results"
              + " again.")
  void restore(
      @CommandLine.Mixin Connection connection,
      @Parameters(paramLabel = "FILE") Path file,
      @Option(
              names = "--partitions",
              paramLabel = "N",
              defaultValue = "12",
              description = "Of each topic, if there are none yet (default: ${DEFAULT-VALUE}).")
          int partitions) {
    int fields = Backup.check(file);
    try (Cluster cluster = new Cluster(connection.settings(), partitions);
        TopicReader reader = new TopicReader(cluster)) {
      reader.readWhole(
          Stream.of(Topic.FIELDS, Topic.STATUS, Topic.READINGS_RAW)
              .flatMap(topic -> cluster.partitions(topic).stream())
              .toList(),
          record -> {
            if (record.value() != null) {
              throw new InputException(
                  "the topics hold records already, which a restore would mix with; use an empty"
                      + " Kafka, or delete the windrow.* topics first");
            }
          });
      Backup.restore(file, cluster);
      say("Restored " + fields + " fields to " + cluster.layout().partitions() + " partitions");
    }
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
  }
}
