package org.windrow.cleaning.method;

/** One step of cleaning. It judges only the readings that earlier steps kept. */
public interface Filter {
  void apply(Sieve sieve);
}
