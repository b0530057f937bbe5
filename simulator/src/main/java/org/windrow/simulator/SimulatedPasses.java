package org.windrow.simulator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** How a combine covers a square field. Places are in metres from its south-west corner. */
public enum SimulatedPasses {
  /** Due north and south. */
  STRAIGHT,
  /** Round a hill beyond the west side. */
  CONTOUR;

  static final double STEP_METRES = 3;
  private static final int LEAST_STEPS = 10;
  private static final int PASSES_IN_A_LAND = 6;

  /** The header's middle, and the direction that it lies in. */
  record Step(double x, double y, double eastward, double northward) {}

  /**
   * Each pass in the order of cutting: to and fro, or half of the time in lands, up one side of
   * each and down the other.
   */
  List<List<Step>> drive(double side, SplittableRandom random) {
    List<List<Step>> passes = lay(side, random.nextDouble());
    int land = random.nextBoolean() ? PASSES_IN_A_LAND : 2;
    List<List<Step>> driven = new ArrayList<>();
    for (int first = 0; first < passes.size(); first += land) {
      int count = Math.min(land, passes.size() - first);
      for (int k = 0; k < count; k++) {
        List<Step> pass = passes.get(first + (k % 2 == 0 ? k / 2 : count - 1 - k / 2));
        if (k % 2 == 1) {
          Collections.reverse(pass);
        }
        driven.add(pass);
      }
    }
    return driven;
  }

  private List<List<Step>> lay(double side, double phase) {
    List<List<Step>> passes = new ArrayList<>();
    double hill = side / 2;
    for (int k = 0; k * StripTrial.SWATH_METRES < 2 * side; k++) {
      double across = (k + 0.5) * StripTrial.SWATH_METRES;
      List<Step> pass = new ArrayList<>();
      for (int step = 0; step * STEP_METRES < 4 * side; step++) {
        double along = (step + phase) * STEP_METRES - 2 * side;
        double angle = along / (hill + across);
        Step at =
            this == STRAIGHT
                ? new Step(across, along, 1, 0)
                : new Step(
                    (hill + across) * Math.cos(angle) - hill,
                    (hill + across) * Math.sin(angle) + side / 4,
                    Math.cos(angle),
                    Math.sin(angle));
        if (at.x > 0 && at.x < side && at.y > 0 && at.y < side) {
          pass.add(at);
        } else if (!pass.isEmpty()) {
          if (pass.size() >= LEAST_STEPS) {
            passes.add(pass);
          }
          pass = new ArrayList<>();
        }
      }
    }
    return passes;
  }
}
