package org.windrow.ingest.format;

import java.util.AbstractList;

/** The cells of a row, in a format that stores numbers apart from text. */
public abstract class TypedCells extends AbstractList<String> {
  /** Such a cell has a decimal point and no thousands marks, however the file's text is written. */
  public abstract boolean isNumber(int column);
}
