package org.windrow.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.windrow.dashboard.export.Export;
import org.windrow.dashboard.report.Report;
import org.windrow.dashboard.report.Sources;
import org.windrow.model.data.Names;
import org.windrow.model.event.Manifest;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.FieldStore;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.TerminalMake;
import org.windrow.wording.Wording;

/**
 * A field as one reader may see it. A pool tells of all its members, so it is hidden, along with
 * its settings, from anyone who may not read every one of them.
 */
final class VisibleField {
  private final FieldStore cache;
  private final String id;
  private final FieldDescription whole;
  private final Presentation asked;
  private final boolean showsPool;
  private final Predicate<String> mayRead;

  VisibleField(FieldStore cache, String id, Predicate<String> mayRead, Presentation asked) {
    this.asked = asked;
    this.cache = cache;
    this.id = id;
    whole = cache.description(id).orElseGet(() -> cache.progress(id).graph().field());
    showsPool = whole.closedMembers(mayRead).isEmpty();
    this.mayRead = mayRead;
  }

  String id() {
    return id;
  }

  Wording wording() {
    return asked.over(whole.wording());
  }

  FieldDescription description() {
    return whole.seenBy(mayRead);
  }

  /** Empty if nothing is known of the field. */
  Optional<FieldStatus> status() {
    return StatusReport.of(cache, id, wording(), name -> showsPool || !name.startsWith("pool/"));
  }

  ResultFiles results() {
    return new ResultFiles(cache, whole, this::shows);
  }

  /** The stored pool may be that of an earlier description, so its own members are checked too. */
  private boolean shows(Manifest result) {
    Stream<String> members = result.summary().path("fields").valueStream().map(JsonNode::asText);
    return !result.name().equals(Names.POOL) || (showsPool && members.allMatch(mayRead));
  }

  Optional<ResultFiles.ResultFile> file(String path) {
    return results().file(path, wording(), asked.over(Wording.DEFAULT).units());
  }

  Export.Writing stick(TerminalMake make, FieldStatus status) {
    return results().stick(make, status, wording(), asked.over(Wording.DEFAULT).units());
  }

  String report(FieldStatus status) {
    return Report.write(new Sources(description(), status, results()::result, wording()));
  }
}
