package org.windrow.ingest;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.TreeMap;
import org.windrow.fact.Fact;
import org.windrow.http.RefusedException;
import org.windrow.ingest.merge.EditMerger;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;
import org.windrow.model.result.Edit;
import org.windrow.model.result.Merge;
import org.windrow.wording.Summaries;

/** Answers the route that merges an edit with as much of a field as its editor may see. */
final class Merges {
  /** Two descriptions, which grow when their defaults are written out. */
  static final int REQUEST_BYTES = 4 * Limits.DESCRIPTION_BYTES;

  private Merges() {}

  static JsonNode answer(Editor editor, Edit edit, StoredData data) {
    EditMerger merger = new EditMerger(editor.field(), edit);
    FieldDescription stored = data.field().inForce();
    Merge merge;
    if (data.fieldExists()) {
      Map<String, String> uploads = new TreeMap<>();
      data.uploads()
          .forEach(each -> each.stored().ifPresent(it -> uploads.put(each.name(), it.revision())));
      merge = merger.with(stored.seenBy(editor.mayRead()), uploads, '"' + stored.revision() + '"');
    } else if (merger.needsTheField()) {
      Fact fact = Fact.of("merge.field-deleted", "field", editor.field());
      throw new RefusedException(Response.Status.NOT_FOUND, fact, stored.wording());
    } else {
      merge = merger.alone();
    }
    return Summaries.worded(Json.MAPPER.valueToTree(merge), stored.wording());
  }
}
