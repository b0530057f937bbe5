package org.windrow.ingest;

import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** What a request says beside the one file that it stores. */
public record UploadRequest(
    @BeanParam ChangeRequest change,
    @QueryParam("fileName") @Nullable String fileName,
    @QueryParam("elsewhere") @Parameter(description = UploadRequest.ELSEWHERE) boolean elsewhere) {
  static final String ELSEWHERE = "Take a file even if it lies far from the field's other data";
}
