package org.windrow.messaging;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.windrow.model.runtime.ProcessFolder;

/** Claims the process's temporary folder before Quarkus starts any library that writes there. */
@Singleton
public class TemporaryFiles {
  void claim(@Observes @Initialized(ApplicationScoped.class) Object event) {
    // At an exit Quarkus empties this folder of its own, but leaves it.
    ProcessFolder.claim().resolve("vertx-cache").toFile().deleteOnExit();
  }
}
