package org.windrow.model.result;

/** The summary of a file as it was uploaded. {@code digest} is a hash of its bytes. */
public record UploadedFile(String fileName, long bytes, String digest) {}
