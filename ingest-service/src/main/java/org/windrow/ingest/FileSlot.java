package org.windrow.ingest;

import jakarta.ws.rs.core.Response;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.windrow.fact.Fact;
import org.windrow.http.RefusedException;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.input.Ids;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Spelling;

/**
 * A place for one file in a field.
 *
 * @param id of its layer, trial or plan; empty for the boundary and the pool's table
 */
record FileSlot(Kind kind, String id) {
  /** As many as a description can have. */
  static final int MOST = Limits.LAYERS + 2 * Limits.TRIALS + Limits.PLANS + 2;

  static final FileSlot BOUNDARY = new FileSlot(Kind.BOUNDARY, "");
  static final FileSlot POOL_TABLE = new FileSlot(Kind.POOL_TABLE, "");

  private static final String UPLOAD = "/file";

  /** Each has the path of its upload route, with * for the id. */
  enum Kind {
    LAYER("layers/*", "the layer"),
    BOUNDARY("boundary", ""),
    DESIGN("trials/*/design", "the trial"),
    EXCLUSIONS("trials/*/exclusions", "the trial"),
    AB_LINE("plans/*/ab-line", "the plan"),
    POOL_TABLE("pool/table", "");

    private final String path;
    private final String owner;

    Kind(String path, String owner) {
      this.path = path;
      this.owner = owner;
    }

    FileSlot of(String id) {
      return new FileSlot(this, owner.isEmpty() ? "" : Ids.require(owner, id));
    }

    private Optional<FileSlot> parse(String text) {
      Matcher match = Pattern.compile(path.replace("*", "([^/]*)")).matcher(text);
      return match.matches() ? Optional.of(of(match.group(match.groupCount()))) : Optional.empty();
    }
  }

  /** The slot of a route's path or a part's name, such as {@code layers/yield}. */
  static Optional<FileSlot> parse(String path) {
    return Arrays.stream(Kind.values()).flatMap(kind -> kind.parse(path).stream()).findFirst();
  }

  /** The slot of a stored upload. */
  static Optional<FileSlot> ofUpload(String name) {
    return name.endsWith(UPLOAD)
        ? parse(name.substring(0, name.length() - UPLOAD.length()))
        : Optional.empty();
  }

  String path() {
    return kind.path.replace("*", id);
  }

  /** The name of its upload among the field's results. */
  String upload() {
    return path() + UPLOAD;
  }

  boolean isLayer() {
    return kind == Kind.LAYER;
  }

  long mostBytes() {
    return isLayer() ? Limits.FILE_BYTES : Limits.SHAPES_BYTES;
  }

  /** A layer takes a file even where it names none. */
  boolean isIn(FieldDescription field) {
    return isLayer() ? field.layer(id).isPresent() : fileName(field).isPresent();
  }

  /** The file that the description names for it. */
  Optional<String> fileName(FieldDescription field) {
    Optional<TrialDescription> trial =
        field.trials().stream().filter(each -> each.id().equals(id)).findFirst();
    return switch (kind) {
      case LAYER -> field.layer(id).map(LayerDescription::file);
      case BOUNDARY -> Optional.ofNullable(field.boundary());
      case DESIGN ->
          trial
              .filter(found -> field.planOf(found).isEmpty())
              .map(found -> found.treatments().design());
      case EXCLUSIONS -> trial.map(found -> found.edges().exclusions());
      case AB_LINE ->
          field.allPlans().stream()
              .filter(each -> each.id().equals(id))
              .findFirst()
              .map(PlanDescription::abLine);
      case POOL_TABLE -> Optional.ofNullable(field.pool()).map(PoolDescription::file);
    };
  }

  /** Refuses with 404 unless it {@link #isIn is in} the description. */
  void requireIn(FieldDescription field) {
    if (!isIn(field)) {
      throw new RefusedException(Response.Status.NOT_FOUND, lack(field), field.wording());
    }
  }

  private Fact lack(FieldDescription field) {
    String of = field.id();
    return switch (kind) {
      case LAYER -> {
        Fact meant =
            Spelling.suggestion(id, field.layers().stream().map(LayerDescription::id).toList());
        yield Fact.of("upload.no-layer", "field", of, "layer", id, "suggestion", meant);
      }
      case BOUNDARY -> Fact.of("upload.no-boundary", "field", of);
      case DESIGN -> Fact.of("upload.no-trial", "field", of, "trial", id, "key", "design");
      case EXCLUSIONS -> Fact.of("upload.no-trial", "field", of, "trial", id, "key", "exclusions");
      case AB_LINE -> Fact.of("upload.no-plan", "field", of, "plan", id);
      case POOL_TABLE -> Fact.of("upload.no-pool", "field", of);
    };
  }
}
