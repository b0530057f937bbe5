package org.windrow.model.data;

/** A named piece of a {@link Document}: a table, or the bytes of a file. */
public sealed interface Part permits Table, Blob, LargeFile {}
