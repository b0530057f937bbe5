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
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.wording.Interim;

/** What the web page needs besides results. */
@Path("/api/v1/page")
@Tag(name = "Page")
@Produces(MediaType.APPLICATION_JSON)
@Requires(Role.Permission.READ)
public class PageResource {
  private final Access access;
  private static final Pattern TILE_SERVER = Pattern.compile("(https?://[\\w.:{}-]+)/.*\\{z}.*");
  private static final double STEP_METRES = 100;

  /**
   * The page's settings.
   *
   * @param baseMap the URL template of map tiles, if there is a base map
   * @param bushelKg for each name of a crop
   */
  public record Settings(
      @Nullable String baseMap,
      String attribution,
      Map<String, Double> bushelKg,
      @Nullable Login login,
      List<Filter> filters) {
    /** With today's filters. */
    public Settings(
        @Nullable String baseMap,
        String attribution,
        Map<String, Double> bushelKg,
        @Nullable Login login) {
      this(
          baseMap,
          attribution,
          bushelKg,
          login,
          Arrays.stream(CleaningFilter.values())
              .map(
                  filter ->
                      new Filter(
                          filter.label(),
                          Interim.text(filter.title()),
                          Interim.text(filter.why()),
                          filter.unit()))
              .toList());
    }
  }

  /** A cleaning filter as the page shows it. */
  public record Filter(String name, String label, String why, CleaningFilter.Unit unit) {}

  /** Who is logged in, where a login is needed. */
  public record Login(String name, Role role, List<String> farms) {}

  /** A place's longitude and latitude, and how they change for each metre east and north. */
  public record Frame(List<Double> lonLat, List<Double> perX, List<Double> perY) {}

  private final Settings settings;

  PageResource(
      Access access,
      @ConfigProperty(name = "windrow.base-map.url") Optional<String> baseMap,
      @ConfigProperty(name = "windrow.base-map.attribution") Optional<String> attribution) {
    this.access = access;
    Map<String, Double> bushels = new TreeMap<>();
    Arrays.stream(Crop.values())
        .forEach(crop -> crop.names().forEach(name -> bushels.put(name, crop.bushelKg())));
    settings = new Settings(baseMap.orElse(null), attribution.orElse(""), bushels, null);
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
    return new Settings(
        settings.baseMap(),
        settings.attribution(),
        settings.bushelKg(),
        access
            .grant(request)
            .filter(grant -> access.needsLogin())
            .map(grant -> new Login(grant.name(), grant.role(), grant.farms()))
            .orElse(null));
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
                (corners.x()[to] - corners.x()[0]) / STEP_METRES,
                (corners.y()[to] - corners.y()[0]) / STEP_METRES);
    return new Frame(List.of(corners.x()[0], corners.y()[0]), slope.apply(1), slope.apply(2));
  }

  private String tileOrigin() {
    String template = settings.baseMap();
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
