package org.windrow.ingest;

import static java.util.Objects.requireNonNull;
import static org.eclipse.microprofile.openapi.OASFactory.createSchema;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.Map;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;

/** An answer has a sentence where its record has a fact, and the facts beside them. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class WordedSchemas implements OASFilter {

  @Override
  public void filterOpenAPI(OpenAPI api) {
    Map<String, Schema> schemas = api.getComponents().getSchemas();
    Schema sentence = createSchema().addType(SchemaType.STRING);
    Schema sentences = createSchema().addType(SchemaType.ARRAY).items(sentence);
    Schema facts =
        createSchema()
            .addType(SchemaType.OBJECT)
            .description("The fact of each sentence, under its JSON pointer")
            .additionalPropertiesSchema(createSchema().ref("Fact"));
    requireNonNull(schemas.get("ReadingsSummary"))
        .addProperty("notes", sentences)
        .addProperty("warnings", sentences);
    requireNonNull(schemas.get("Receipt")).addProperty("facts", facts);
    requireNonNull(schemas.get("ChangeReceipt")).addProperty("facts", facts);
    requireNonNull(schemas.get("Merge"))
        .addProperty("conflicts", sentences)
        .addProperty("notes", sentences)
        .addProperty("facts", facts);
    requireNonNull(schemas.get("Inspection"))
        .addProperty("problem", sentence)
        .addProperty("facts", facts);
  }
}
