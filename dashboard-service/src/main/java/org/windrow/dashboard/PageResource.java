package org.windrow.dashboard;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.HttpServerRequest;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.windrow.http.Access;
import org.windrow.http.Requires;
import org.windrow.model.access.Role;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.wording.Wording;

/** What the web page needs besides results. */
@Path("/api/v1/page")
@Tag(name = "Page")
@Produces(MediaType.APPLICATION_JSON)
@Requires(Role.Permission.READ)
public class PageResource {
  private static final Pattern TILE_SERVER = Pattern.compile("(https?://[\\w.:{}-]+)/.*\\{z}.*");
  private static final double STEP_METRES = 100;
  private static final List<String> RATE_UNITS =
      Stream.of(
              "kg/ha t/ha g/ha lb/ac short-ton/ac",
              "l/ha ml/ha m3/ha gal/ac qt/ac pt/ac fl-oz/ac",
              "seeds/ha seeds/m2 seeds/ac kseeds/ac")
          .flatMap(Pattern.compile(" ")::splitAsStream)
          .toList();
  private static final List<String> OTHER_UNITS =
      List.of("mm", "cm", "m", "ha", "m/s", "km/h", "kg/l");

  /**
   * The page's settings.
   *
   * @param baseMap the URL template of map tiles, if there is a base map
   * @param us how numbers are shown in US units, by the unit that they are stored in
   * @param usOfCrop the same for grain, by each name of a crop
   */
  public record Settings(
      @Nullable String baseMap,
      String attribution,
      List<String> rateUnits,
      Map<String, Shown> us,
      Map<String, Map<String, Shown>> usOfCrop,
      @Nullable Login login,
      List<Filter> filters) {}

  /** A unit, and what takes a stored number to it. */
  public record Shown(String unit, double factor) {}

  /** A cleaning filter as the page shows it. */
  public record Filter(String name, String label, String why, CleaningFilter.Unit unit) {}

  /** Who is logged in, where a login is needed. */
  public record Login(String name, Role role, List<String> farms) {}

  /** A place's longitude and latitude, and how they change for each metre east and north. */
  public record Frame(List<Double> lonLat, List<Double> perX, List<Double> perY) {}

  private final Access access;
  private final @Nullable String baseMap;
  private final String attribution;

  PageResource(
      Access access,
      @ConfigProperty(name = "windrow.base-map.url") Optional<String> baseMap,
      @ConfigProperty(name = "windrow.base-map.attribution") Optional<String> attribution) {
    this.access = access;
    this.baseMap = baseMap.orElse(null);
    this.attribution = attribution.orElse("");
  }

  /** The browser is told to load nothing from elsewhere but the base map. */
  void restrictPage(@Observes Filters filters) {
    String policy =
        "default-src 'self'; frame-ancestors 'self'; base-uri 'none'; img-src 'self' data:"
            + tileOrigin();
    filters.register(
        request -> {
          if (Set.of("/", "/index.html").contains(request.normalizedPath())) {
            request.response().putHeader("Content-Security-Policy", policy);
          }
          request.next();
        },
        1);
  }

  @GET
  @Operation(summary = "The page's settings")
  public Settings settings(@Context HttpServerRequest request) {
    Map<String, Map<String, Shown>> crops = new TreeMap<>();
    for (Crop crop : Crop.values()) {
      crop.names().forEach(name -> crops.put(name, inUs(List.of("t/ha"), crop)));
    }
    return new Settings(
        baseMap,
        attribution,
        RATE_UNITS,
        inUs(Stream.concat(RATE_UNITS.stream(), OTHER_UNITS.stream()).toList(), null),
        crops,
        access
            .grant(request)
            .filter(grant -> access.needsLogin())
            .map(grant -> new Login(grant.name(), grant.role(), grant.farms()))
            .orElse(null),
        Arrays.stream(CleaningFilter.values()).map(PageResource::shown).toList());
  }

  private static Filter shown(CleaningFilter filter) {
    Wording words = Wording.DEFAULT;
    return new Filter(
        filter.label(), words.say(filter.title()), words.say(filter.why()), filter.unit());
  }

  /** For these units, and for what each counts. */
  private static Map<String, Shown> inUs(List<String> labels, @Nullable Crop crop) {
    Map<String, Shown> shown = new TreeMap<>();
    for (String label : labels) {
      for (Unit unit : List.of(Unit.of(label), Unit.of(label).counted())) {
        shown.put(
            unit.label(),
            new Shown(UnitSystem.US.unit(unit, crop).label(), UnitSystem.US.factor(unit, crop)));
      }
    }
    return shown;
  }

  @GET
  @Path("/frame")
  @Operation(summary = "Place a working CRS on the earth, near one position")
  public Frame frame(
      @QueryParam("crs") @DefaultValue("") String crs,
      @QueryParam("x") double x,
      @QueryParam("y") double y) {
    Points corners =
        Crs.named(crs)
            .toLonLat(
                new Points(
                    new double[] {x, x + STEP_METRES, x}, new double[] {y, y, y + STEP_METRES}));
    if (Double.isNaN(Stats.mean(corners.x()))) {
      throw new InputException("that position is not within " + InputException.quote(crs));
    }
    IntFunction<List<Double>> slope =
        to ->
            List.of(
                Antimeridian.wrapped(corners.x()[to] - corners.x()[0]) / STEP_METRES,
                (corners.y()[to] - corners.y()[0]) / STEP_METRES);
    return new Frame(List.of(corners.x()[0], corners.y()[0]), slope.apply(1), slope.apply(2));
  }

  private String tileOrigin() {
    String template = baseMap;
    if (template == null) {
      return "";
    }
    Matcher server = TILE_SERVER.matcher(template);
    if (!server.matches()) {
      throw new InputException(
          "windrow.base-map.url must be a tile URL such as"
              + " https://tiles.example.org/{z}/{x}/{y}.png");
    }
    return " " + server.group(1).replace("{s}", "*");
  }
}
