package org.windrow.model.input;

/** An error over HTTP, as RFC 9457 defines it. */
public record Problem(String type, String title, int status, String detail) {
  public static final String MEDIA_TYPE = "application/problem+json";
}
