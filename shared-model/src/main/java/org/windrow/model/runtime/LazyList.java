package org.windrow.model.runtime;

import java.util.AbstractList;
import java.util.Objects;
import java.util.function.IntFunction;

/** A list whose elements are made each time that they are asked for, and so take no memory. */
public final class LazyList<T> extends AbstractList<T> {
  private final int size;
  private final IntFunction<T> element;

  public LazyList(int size, IntFunction<T> element) {
    this.size = size;
    this.element = element;
  }

  @Override
  public T get(int index) {
    return element.apply(Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }
}
