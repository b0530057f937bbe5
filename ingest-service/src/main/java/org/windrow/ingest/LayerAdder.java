package org.windrow.ingest;

import static java.util.Objects.requireNonNull;

import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import org.jboss.logging.Logger;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.data.Names;
import org.windrow.model.event.Status;
import org.windrow.model.field.AddedLayers;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Progress;

/**
 * Adds a layer to a field's description when cleaning has found another harvest among its live
 * readings. Cleaning says so in a status, so a crash loses nothing, and the field's owner acts on
 * it.
 */
@Singleton
class LayerAdder implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(LayerAdder.class);
  private static final Duration LOOK_EVERY = Duration.ofMillis(500);

  private final Cluster cluster;
  private final Subscription subscription;
  private final Changes changes;
  private final Set<String> changed = ConcurrentHashMap.newKeySet();

  /** By field. A finding is used once, or it could bring back a layer that was just deleted. */
  private final Map<String, List<Status.Outcome>> used = new HashMap<>();

  private final ScheduledExecutorService thread = Threads.scheduler("layer-adder");

  LayerAdder(
      Backbone backbone, @Identifier(IngestChannel.NAME) IngestChannel channel, Changes changes) {
    cluster = backbone.cluster();
    subscription = channel.subscription();
    this.changes = changes;
    backbone.manage(this);
  }

  void start(@Observes StartupEvent event) {
    subscription.observe(changed::add);
    changed.addAll(subscription.cache().listing().all());
    Threads.repeat(thread, LOOK_EVERY, "Adding layers", cluster.unlessAway(this::look));
  }

  private void look() {
    for (String field : List.copyOf(changed)) {
      changed.remove(field);
      try {
        if (subscription.ownership().lease(cluster.partitionOf(field)).isPresent()) {
          addLayers(field);
        }
      } catch (InputException e) {
        LOG.warnf("%s: cannot add a layer for its next harvest: %s", field, e.getMessage());
      } catch (RuntimeException e) {
        changed.add(field);
        throw e;
      }
    }
  }

  private void addLayers(String field) {
    Progress progress = subscription.cache().fields().progress(field);
    List<Status.Outcome> findings = findings(progress);
    if (findings.isEmpty()) {
      used.remove(field);
      return;
    }
    FieldDescription seen = progress.graph().field();
    for (Status.Outcome finding : findings) {
      FieldDescription next = AddedLayers.with(seen, requireNonNull(finding.sorting()).harvests());
      if (!used.getOrDefault(field, List.of()).contains(finding)
          && !next.revision().equals(seen.revision())) {
        // Whatever got in first marks the field again.
        if (changes.amend(seen, next)) {
          used.put(field, findings);
          LOG.infof("%s: added a layer for another harvest", field);
        }
        return;
      }
    }
  }

  /** Those of harvests with no layer, as far as they were made under today's description. */
  private static List<Status.Outcome> findings(Progress progress) {
    FieldDescription field = progress.graph().field();
    List<Status.Outcome> findings = new ArrayList<>();
    for (LayerDescription layer : field.layers()) {
      Status status = progress.statuses().get(Names.cleaning(layer.id()));
      Status.Outcome outcome = status == null ? null : status.outcome();
      if (status != null
          && outcome != null
          && outcome.sorting() != null
          && !outcome.sorting().harvests().isEmpty()
          && status.confirmed() != null
          && status.confirmed().description().equals(progress.confirmation().description())
          && Objects.equals(
              outcome.basis().local().get(HarvestLayers.CONTEXT),
              HarvestLayers.context(field, layer.id()).orElse(null))) {
        findings.add(outcome);
      }
    }
    return findings;
  }

  @Override
  public void close() {
    Threads.stop(thread);
  }
}
