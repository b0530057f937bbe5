package org.windrow.dashboard.report;

import java.util.Base64;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.windrow.fact.Fact;
import org.windrow.quantity.Quantity;
import org.windrow.wording.Wording;

/**
 * A map with its legend, which is a gradient with its ends or else a list of keys.
 *
 * @param widthPercent of its frame, so that tall maps are no higher than wide ones are wide
 * @param scalePercent the scale bar's share of the map's width
 * @param size {@code long} for the page's whole width, {@code large} for two thirds, or empty for
 *     one
 */
public record Figure(
    String title,
    String png,
    long widthPercent,
    String scale,
    double scalePercent,
    String gradient,
    List<String> ends,
    List<Key> keys,
    String size) {
  static final int PIXELS = 640;

  /** A field that covers less of its picture lies aslant, or in pieces. */
  private static final double LEAST_COVER = 0.2;

  /** A colour and what it stands for. */
  public record Key(String colour, String label) {}

  static Figure of(
      Wording words,
      Fact title,
      MapPicture northUp,
      List<String> gradient,
      List<String> ends,
      List<Key> keys) {
    boolean turned = northUp.isLong() && northUp.widthShare() < 1;
    MapPicture picture = turned ? northUp.withNorthToTheLeft() : northUp;
    Quantity across = Quantity.metres(picture.widthMetres()).in(words.units());
    double half = across.value() / 2;
    double power = Math.pow(10, Math.floor(Math.log10(half)));
    double bar = power * (5 * power <= half ? 5 : 2 * power <= half ? 2 : 1);
    return new Figure(
        words.say(title),
        Base64.getEncoder().encodeToString(picture.png()),
        Math.max(1, Math.round(100 * picture.widthShare())),
        words.say("report.scale", "length", across.with(bar), "turned", turned),
        Math.rint(1000 * bar / across.value()) / 10,
        String.join(",", gradient),
        ends,
        keys,
        picture.isLong() ? "long" : picture.cover() < LEAST_COVER ? "large" : "");
  }

  static IntUnaryOperator colours(IntUnaryOperator classes, List<Key> keys) {
    int[] colours = keys.stream().mapToInt(key -> Ramp.argb(key.colour())).toArray();
    return i -> classes.applyAsInt(i) < 0 ? 0 : colours[classes.applyAsInt(i)];
  }
}
