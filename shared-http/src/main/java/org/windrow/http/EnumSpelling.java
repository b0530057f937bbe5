package org.windrow.http;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.windrow.text.Labelled;

/** OpenAPI would list Java's names for an enum's values, not the spelling that JSON uses. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class EnumSpelling implements OASFilter {
  @Override
  public Schema filterSchema(Schema schema) {
    if (schema.getEnumeration() != null) {
      schema.setEnumeration(
          schema.getEnumeration().stream()
              .<Object>map(name -> ((Labelled) name::toString).label())
              .toList());
    }
    return schema;
  }
}
