package org.windrow.model.result;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to import, and into which folder.
 *
 * @param stored the farm's fields on a server, with their outlines
 * @param dryRun whether to write only the report and the descriptions
 */
public record ImportRequest(
    String farm,
    List<Path> paths,
    Path out,
    @Nullable Path answers,
    List<FieldList.Entry> stored,
    boolean dryRun) {}
