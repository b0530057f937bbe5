package org.windrow.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.smallrye.common.annotation.Identifier;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.windrow.http.Access;
import org.windrow.http.Requires;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.model.access.Grant;
import org.windrow.model.access.Role;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.result.FieldList;

/** The list of fields. */
@Path("/api/v1/results")
@Tag(name = "Results")
@Requires(Role.Permission.READ)
public class FieldListResource {
  private final Access access;
  private static final int MOST_AT_ONCE = 200;
  private static final String NO_FARM = "-";

  private final DashboardChannel channel;

  FieldListResource(Access access, @Identifier(DashboardChannel.NAME) DashboardChannel channel) {
    this.access = access;
    this.channel = channel;
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(
      summary = "List the fields in order of id",
      description =
          "'search' keeps those whose id or name holds a text, and 'farm' those of one farm; '-'"
              + " stands for ids that name no farm. With 'outlines', each comes with its rough"
              + " shape.")
  public FieldList fields(
      @QueryParam("search") @Nullable String search,
      @QueryParam("farm") @Nullable String farm,
      @QueryParam("outlines") @DefaultValue("false") boolean outlines,
      @QueryParam("offset") @DefaultValue("0") int offset,
      @QueryParam("limit") @DefaultValue("48") int limit,
      @Context HttpServerRequest request) {
    if (offset < 0 || limit < 1 || limit > MOST_AT_ONCE) {
      throw InputException.of("route.paging", "most", MOST_AT_ONCE);
    }
    FieldCache cache = channel.cache();
    Predicate<String> mayRead = access.readable(request);
    String wanted = requireNonNullElse(search, "").toLowerCase(Locale.ROOT);
    Predicate<String> matches = text -> text.toLowerCase(Locale.ROOT).contains(wanted);
    Function<String, String> name =
        id -> cache.fields().description(id).map(FieldDescription::name).orElse("");
    List<String> found =
        candidates(cache, farm, access.grant(request).map(Grant::farms).orElse(List.of())).stream()
            .filter(mayRead)
            .filter(id -> matches.test(id) || matches.test(name.apply(id)))
            .toList();
    List<FieldList.Entry> entries = new ArrayList<>();
    for (String id : found.stream().skip(offset).limit(limit).toList()) {
      VisibleField field = new VisibleField(cache.fields(), id, mayRead, Presentation.DEFAULT);
      field
          .status()
          .map(
              status ->
                  ResultFiles.retrying(() -> new FieldCard(cache, field).entry(status, outlines)))
          .ifPresent(entries::add);
    }
    return new FieldList(found.size(), entries);
  }

  /** Only the farms that are asked for, or that the token has, are looked at. */
  private static List<String> candidates(
      FieldCache cache, @Nullable String farm, List<String> granted) {
    if (farm != null) {
      return farm.equals(NO_FARM) ? cache.listing().ofNoFarm() : cache.listing().ofFarm(farm);
    }
    return granted.contains(Grant.ALL_FARMS)
        ? cache.listing().all()
        : granted.stream()
            .distinct()
            .flatMap(each -> cache.listing().ofFarm(each).stream())
            .sorted(Comparator.comparing(id -> id.toLowerCase(Locale.ROOT)))
            .toList();
  }
}
