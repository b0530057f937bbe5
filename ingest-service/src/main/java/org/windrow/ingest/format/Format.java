package org.windrow.ingest.format;

import java.io.IOException;

/** A kind of file that Windrow reads. */
interface Format {
  /** Judges by the file's first bytes, since users' extensions cannot be trusted. */
  boolean recognises(String head);

  Source open(Upload upload, Request request) throws IOException;
}
