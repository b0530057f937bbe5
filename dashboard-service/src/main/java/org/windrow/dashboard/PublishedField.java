package org.windrow.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.dashboard.export.Export;
import org.windrow.model.data.Names;
import org.windrow.model.job.FieldStore;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.TerminalMake;
import org.windrow.quantity.UnitSystem;

/** A field's status and files, as the routes give them to a reader who may see everything. */
public final class PublishedField {
  private final VisibleField field;

  /** Takes the units as the routes do. */
  public PublishedField(FieldStore store, String id, @Nullable UnitSystem units) {
    field = new VisibleField(store, id, other -> true, new Presentation(units, null));
  }

  public Optional<FieldStatus> status() {
    return field.status();
  }

  /** Empty if there is no such file. */
  public Optional<Export.Writing> file(String path) {
    Optional<TerminalMake> make = TerminalMake.ofFile(path);
    if (make.isPresent()) {
      return status().map(status -> field.stick(make.get(), status));
    }
    return path.equals(Names.REPORT)
        ? status().map(field::report).map(page -> out -> out.write(page.getBytes(UTF_8)))
        : field.file(path).map(ResultFiles.ResultFile::content);
  }
}
