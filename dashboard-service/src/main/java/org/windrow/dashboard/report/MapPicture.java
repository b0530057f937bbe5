package org.windrow.dashboard.report;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** A map as a picture with a clear background, grid north up. */
public final class MapPicture {
  private static final double STRAY_SHARE = 0.002;

  private static final double LONG_ASPECT = 3;

  private final Envelope box;
  private final double metresInAPixel;
  private final int width;
  private final int height;
  private final int[] pixels;

  private MapPicture(Envelope box, int side) {
    this(box, Math.max(1, box.maxExtent()) / side);
  }

  private MapPicture(Envelope box, double metresInAPixel) {
    this.box = box;
    this.metresInAPixel = metresInAPixel;
    width = Math.max(1, (int) Math.round(box.getWidth() / metresInAPixel));
    height = Math.max(1, (int) Math.round(box.getHeight() / metresInAPixel));
    pixels = new int[width * height];
  }

  public static MapPicture ofCells(
      Points centres, double cellSize, IntUnaryOperator colours, int side) {
    Envelope box = centres.envelope();
    box.expandBy(cellSize / 2);
    MapPicture picture = new MapPicture(box, side);
    IntStream.range(0, centres.size())
        .forEach(cell -> picture.square(centres, cell, cellSize, colours.applyAsInt(cell)));
    return picture;
  }

  /** The extent leaves out far strays, which would shrink the field to a dot. */
  public static MapPicture ofPoints(
      Points points, IntUnaryOperator colours, IntPredicate onTop, int side) {
    int[] placed = Stats.where(points.size(), i -> Double.isFinite(points.x()[i] + points.y()[i]));
    double[] x = Stats.select(points.x(), placed);
    double[] y = Stats.select(points.y(), placed);
    Envelope box =
        placed.length == 0
            ? new Envelope(0, 1, 0, 1)
            : new Envelope(
                Stats.quantile(x, STRAY_SHARE),
                Stats.quantile(x, 1 - STRAY_SHARE),
                Stats.quantile(y, STRAY_SHARE),
                Stats.quantile(y, 1 - STRAY_SHARE));
    box.expandBy(0.04 * box.maxExtent() + 1);
    MapPicture picture = new MapPicture(box, side);
    double dot =
        Math.max(
            3 * picture.metresInAPixel,
            Math.min(
                box.maxExtent() / 50, 0.8 * Math.sqrt(box.getArea() / Math.max(1, placed.length))));
    IntStream.concat(
            Arrays.stream(placed).filter(onTop.negate()), Arrays.stream(placed).filter(onTop))
        .forEach(i -> picture.square(points, i, dot, colours.applyAsInt(i)));
    return picture;
  }

  static MapPicture ofAreas(List<Geometry> areas, IntUnaryOperator colours, int side) {
    Envelope box = new Envelope();
    areas.forEach(area -> box.expandToInclude(area.getEnvelopeInternal()));
    MapPicture picture = new MapPicture(box, side);
    List<IndexedPointInAreaLocator> locators =
        areas.stream().map(IndexedPointInAreaLocator::new).toList();
    int area = 0;
    for (int pixel = 0; pixel < picture.pixels.length; pixel++) {
      int row = pixel / picture.width;
      Coordinate centre =
          new Coordinate(
              box.getMinX() + (pixel % picture.width + 0.5) * picture.metresInAPixel,
              box.getMaxY() - (row + 0.5) * picture.metresInAPixel);
      // The last pixel's area is the likeliest.
      for (int tried = 0; tried < areas.size(); tried++, area = (area + 1) % areas.size()) {
        if (locators.get(area).locate(centre) != Location.EXTERIOR) {
          picture.pixels[pixel] = colours.applyAsInt(area);
          break;
        }
      }
    }
    return picture;
  }

  double widthMetres() {
    return width * metresInAPixel;
  }

  /** Its width over its longer side. */
  double widthShare() {
    return (double) width / Math.max(width, height);
  }

  boolean isLong() {
    return Math.max(width, height) > LONG_ASPECT * Math.min(width, height);
  }

  /** The share of its pixels that are painted. */
  double cover() {
    return (double) Arrays.stream(pixels).filter(colour -> colour != 0).count() / pixels.length;
  }

  MapPicture withNorthToTheLeft() {
    MapPicture turned =
        new MapPicture(new Envelope(0, box.getHeight(), 0, box.getWidth()), metresInAPixel);
    Arrays.setAll(
        turned.pixels,
        pixel -> pixels[pixel % turned.width * width + width - 1 - pixel / turned.width]);
    return turned;
  }

  public byte[] png() {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    image.getRaster().setDataElements(0, 0, width, height, pixels);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void square(Points points, int point, double side, int colour) {
    double x = points.x()[point] - box.getMinX();
    double y = box.getMaxY() - points.y()[point];
    int left = pixel(x - side / 2);
    int top = pixel(y - side / 2);
    int right = Math.min(width, Math.max(left + 1, pixel(x + side / 2)));
    int bottom = Math.min(height, Math.max(top + 1, pixel(y + side / 2)));
    for (int row = Math.max(0, top); row < bottom && colour != 0; row++) {
      for (int column = Math.max(0, left); column < right; column++) {
        pixels[row * width + column] = colour;
      }
    }
  }

  /** The nudge keeps an edge that two cells share on the same pixel for both. */
  private int pixel(double metres) {
    return (int) Math.floor(metres / metresInAPixel + 0.501);
  }
}
