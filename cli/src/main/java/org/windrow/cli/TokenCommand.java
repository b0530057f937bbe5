package org.windrow.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.access.Grant;
import org.windrow.model.access.Role;
import org.windrow.model.access.TokenFile;
import org.windrow.model.input.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Keeps the file of tokens. */
@Command(
    name = "token",
    description = "Adds, lists and revokes the tokens by which clients log in.")
final class TokenCommand {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--file",
      paramLabel = "F",
      scope = CommandLine.ScopeType.INHERIT,
      description = "The file of tokens: by default WINDROW_TOKENS_FILE, or tokens.json.")
  Path file = Path.of(System.getenv().getOrDefault("WINDROW_TOKENS_FILE", "tokens.json"));

  @Command(description = "Makes a token and prints it, this once. Only its hash is kept.")
  void add(
      @Parameters(paramLabel = "NAME", description = "Who holds it.") String name,
      @Option(
              names = "--role",
              required = true,
              paramLabel = "ROLE",
              description = "machine, viewer or manager.")
          Role role,
      @Option(
              names = "--farm",
              required = true,
              paramLabel = "FARM",
              description =
                  "For fields whose ids start with FARM and a dot, or 'all'. It may be repeated.")
          List<String> farms,
      @Option(
              names = "--expires",
              paramLabel = "YYYY-MM-DD",
              description = "The first day on which it is refused.")
          @Nullable String expires,
      @Option(
              names = "--requests-per-second",
              paramLabel = "N",
              description = "In place of the server's limit.")
          @Nullable Integer requests,
      @Option(
              names = "--megabytes-per-hour",
              paramLabel = "N",
              description = "In place of the server's limit.")
          @Nullable Integer megabytes)
      throws IOException {
    List<Grant> grants = new ArrayList<>(TokenFile.read(file).tokens());
    if (grants.stream().anyMatch(grant -> grant.name().equals(name))) {
      throw new InputException(
          file + " already has a token named '" + name + "'; revoke it, or choose another name");
    }
    String token = TokenFile.newToken();
    grants.add(new Grant(name, role, farms, Grant.hash(token), expires, requests, megabytes));
    new TokenFile(grants).write(file);
    spec.commandLine().getOut().println(token);
  }

  @Command(description = "Lists the tokens, without their secrets.")
  void list() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    for (Grant grant : TokenFile.read(file).tokens()) {
      String farms = String.join(", ", grant.farms());
      String until = grant.expires() == null ? "" : ", until " + grant.expires();
      out.println(grant.name() + ": " + grant.role().label() + " of " + farms + until);
    }
  }

  @Command(
      description =
          "Removes a token. Running services refuse it within a second of seeing the file.")
  void revoke(@Parameters(paramLabel = "NAME") String name) throws IOException {
    List<Grant> grants = new ArrayList<>(TokenFile.read(file).tokens());
    if (!grants.removeIf(grant -> grant.name().equals(name))) {
      throw new InputException(
          file + " has no token named " + InputException.quote(name) + "; 'token list' shows them");
    }
    new TokenFile(grants).write(file);
  }
}
