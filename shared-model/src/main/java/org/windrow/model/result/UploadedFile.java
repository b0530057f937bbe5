package org.windrow.model.result;

/** The summary of a file as it was uploaded. */
public record UploadedFile(String fileName, int bytes) {}
