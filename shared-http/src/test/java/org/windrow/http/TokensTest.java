package org.windrow.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.model.access.Grant;
import org.windrow.model.access.Role;
import org.windrow.model.access.TokenFile;

class TokensTest {
  private Instant now = Instant.parse("2027-01-30T23:59:57Z");

  @Test
  void aDamagedFileRefusesAllAndATokenEndsOnItsDay(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("tokens.json");
    TokenFile one =
        new TokenFile(
            List.of(
                new Grant("cab", Role.MACHINE, List.of("acme"), "hash", "2027-01-31", null, null)));
    one.write(file);
    Tokens tokens = new Tokens(file, () -> now);
    BooleanSupplier holdsASecondLater =
        () -> {
          now = now.plusSeconds(1);
          return tokens.withHash("hash").isPresent();
        };
    Files.writeString(file, "{\"tokens\": [");
    assertThat(holdsASecondLater.getAsBoolean()).isFalse();
    one.write(file);
    assertThat(holdsASecondLater.getAsBoolean()).isTrue();
    assertThat(holdsASecondLater.getAsBoolean()).isFalse();
  }
}
