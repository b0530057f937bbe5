package org.windrow.cli;

import java.io.Console;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.model.result.FieldStatus;
import org.windrow.wording.Wording;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Deletes a layer or a field from a server, once the user has heard what goes. */
@Command(name = "delete", description = "Deletes a field, or one of its layers, with all its data.")
final class DeleteCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(paramLabel = "FIELD", description = "The field's id.")
  String field;

  @Option(names = "--layer", paramLabel = "ID", description = "Deletes only this layer.")
  @Nullable String layer;

  @Option(names = "--yes", description = "Does not ask first.")
  boolean yes;

  @Option(
      names = "--server",
      paramLabel = "URL",
      description = "A running Windrow (default: ${DEFAULT-VALUE}).")
  String server = "http://127.0.0.1:8080";

  @Option(
      names = "--results-server",
      paramLabel = "URL",
      description = "The dashboard service, if it is not at --server.")
  @Nullable String resultsServer;

  @Override
  public Integer call() {
    Client client = new Client(server, resultsServer == null ? server : resultsServer);
    Client.Described stored =
        client
            .description(Ids.require("FIELD", field))
            .orElseThrow(() -> InputException.of("export.no-field", "field", field));
    Wording words = stored.field().wording();
    Fact loss = loss(client, stored.field());
    if (!yes) {
      confirm(loss, words);
    }
    if (layer == null) {
      client.delete(field);
    } else if (!client.deleteLayer(field, layer, stored.etag())) {
      throw InputException.of("export.changed-meanwhile", "field", field);
    }
    spec.commandLine().getOut().println(words.say("export.deleted", "loss", loss));
    return 0;
  }

  private Fact loss(Client client, FieldDescription stored) {
    if (layer == null) {
      return Fact.of(
          "export.whole-field",
          "field",
          field,
          "layers",
          stored.layers().stream().map(LayerDescription::id).toList());
    }
    // A layer that the description has dropped may still have data, which the status tells of.
    if (stored.layer(Ids.require("--layer", layer)).isEmpty()
        && !client.status(field).map(this::tellsOfTheLayer).orElse(false)) {
      List<String> ids = stored.layers().stream().map(LayerDescription::id).toList();
      throw InputException.of(
          "export.no-layer",
          "field",
          field,
          "layer",
          layer,
          "suggestion",
          Spelling.suggestion(layer, ids));
    }
    String file = stored.layer(layer).map(LayerDescription::file).orElse(null);
    return Fact.of("export.one-layer", "field", field, "layer", layer, "file", file);
  }

  private boolean tellsOfTheLayer(FieldStatus status) {
    return Stream.concat(status.uploads().keySet().stream(), status.results().keySet().stream())
        .anyMatch(name -> name.startsWith("layers/" + layer + "/"));
  }

  @SuppressWarnings("SystemConsoleNull")
  private static void confirm(Fact loss, Wording words) {
    Console console = System.console();
    String answer =
        console == null ? null : console.readLine("%s ", words.say("export.sure", "loss", loss));
    if (answer == null || !answer.strip().matches("(?iu)y|yes|s|s[ií]")) {
      throw InputException.of("export.not-deleted", "loss", loss);
    }
  }
}
