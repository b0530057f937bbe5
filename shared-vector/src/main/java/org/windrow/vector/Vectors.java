package org.windrow.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Short names for vectors of four. These must be inlined, and so lie outside the class whose
 * methods must not.
 */
final class Vectors {
  private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;

  private Vectors() {}

  static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(FOUR, array, at);
  }

  static DoubleVector all(double value) {
    return DoubleVector.broadcast(FOUR, value);
  }
}
