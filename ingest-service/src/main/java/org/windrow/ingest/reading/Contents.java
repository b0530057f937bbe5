package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.ingest.format.Formats;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.Upload;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;

/**
 * What a file that nobody described holds, by its columns and its shapes.
 *
 * @param measures the columns of a soil or index file, each of which is a layer
 * @param labels the columns that name a field or a treatment
 */
public record Contents(
    Kind kind,
    String format,
    List<String> columns,
    List<String> measures,
    List<String> labels,
    @Nullable String fieldColumn,
    @Nullable String cropColumn) {
  private static final int MOST_VALUES = 200;
  private static final int ROWS_LOOKED_AT = 100;
  private static final Set<String> SOIL =
      Vocabulary.words(
          "ph bph bufferph om mo organicmatter materiaorganica humus cec cic ctc p k mg ca s zn"
              + " no3 nitrate phosphorus potassium magnesium calcium sulfur sulphur zinc fosforo"
              + " potasio potassio phosphor kalium clay sand silt arcilla argila ec eca ec30 ec90"
              + " ce30 ce90 ecshallow ecdeep ecsh ecdp conductivity");
  private static final Set<String> INDICES = Vocabulary.words("ndvi ndre protein");
  private static final Set<String> FIELDS =
      Vocabulary.words("field fieldname lote talhao schlag parcelle partfield");
  private static final Set<String> VARIETIES =
      Vocabulary.words("variety hybrid cultivar variedad hibrido sorte variete");

  public enum Kind {
    HARVEST,
    APPLICATION,
    SOIL,
    INDEX,
    BOUNDARY,
    /** A design or a prescription, which says what was meant to be done. */
    PLAN,
    LINES,
    UNKNOWN
  }

  /** Looks at the part of the file that the task chooses. */
  public static Contents of(Upload upload, Task.ReadLayer task) {
    return Formats.read(upload, LayerReader.request(task), Contents::of);
  }

  private static Contents of(Source source) {
    Header header = source.header();
    List<String> soil = names(header, SOIL);
    List<String> indices = names(header, INDICES);
    Kind kind = kind(source, !soil.isEmpty(), !indices.isEmpty());
    List<String> fields = names(header, FIELDS);
    return new Contents(
        kind,
        source.format(),
        header.names(),
        kind == Kind.SOIL ? soil : kind == Kind.INDEX ? indices : List.of(),
        Stream.of(fields, names(header, Vocabulary.TREATMENTS), names(header, VARIETIES))
            .flatMap(List::stream)
            .toList(),
        Stream.concat(
                fields.stream(),
                names(header, Set.of("name", "nombre", "nome", "nom")).stream()
                    .filter(name -> kind == Kind.BOUNDARY))
            .findFirst()
            .orElse(null),
        names(header, Vocabulary.CROPS).stream().findFirst().orElse(null));
  }

  private static Kind kind(Source source, boolean ofSoil, boolean ofIndex) {
    Header header = source.header();
    List<String> rates = Vocabulary.names(ColumnRole.VALUE, LayerKind.APPLIED);
    boolean logged = has(header, ColumnRole.VALUE, rates.subList(0, 1));
    // A bare "value" may be of anything, and a spreader logs a flow too.
    List<String> yields =
        Vocabulary.names(ColumnRole.VALUE, LayerKind.YIELD).stream()
            .filter(group -> !group.equals("value"))
            .toList();
    if (has(header, ColumnRole.VALUE, yields)
        || has(header, ColumnRole.WET_VALUE)
        || (has(header, ColumnRole.MASS_FLOW) && !logged)) {
      return Kind.HARVEST;
    }
    int[] dimension = {0};
    source.rows(
        row -> {
          Geometry shape = row.shape();
          dimension[0] = Math.max(dimension[0], shape == null ? 0 : shape.getDimension());
          return row.number() < ROWS_LOOKED_AT;
        });
    boolean areas = dimension[0] == 2;
    boolean rated = has(header, ColumnRole.VALUE, rates.subList(1, rates.size() - 1));
    if (logged || (rated && (!areas || header.first(Vocabulary.TIMES).isPresent()))) {
      return Kind.APPLICATION;
    }
    if (source.format().equals("GeoTIFF") || (ofIndex && !ofSoil)) {
      return Kind.INDEX;
    }
    if (areas && (rated || header.first(Vocabulary.TREATMENTS).isPresent())) {
      return Kind.PLAN;
    }
    return ofSoil
        ? Kind.SOIL
        : areas ? Kind.BOUNDARY : dimension[0] == 1 ? Kind.LINES : Kind.UNKNOWN;
  }

  private static boolean has(Header header, ColumnRole role) {
    return has(header, role, Vocabulary.names(role, LayerKind.YIELD));
  }

  private static boolean has(Header header, ColumnRole role, List<String> groups) {
    return Vocabulary.find(header, role, groups, column -> true).length > 0;
  }

  private static List<String> names(Header header, Set<String> plain) {
    return Arrays.stream(header.called(plain))
        .mapToObj(header.names()::get)
        .filter(name -> !ValueColumn.isSaturation(LayerKind.SOIL, Header.plain(name), name))
        .toList();
  }

  /** Every text that a column holds. A question lists only the first few. */
  public static List<String> values(Upload upload, Task.ReadLayer task, String column) {
    return Formats.read(
        upload,
        LayerReader.request(task),
        source -> {
          int index = source.header().require(column, "where", column);
          Set<String> values = new TreeSet<>();
          source.rows(
              row -> {
                values.add(row.cellOrEmpty(index));
                return values.size() <= MOST_VALUES;
              });
          if (values.size() > MOST_VALUES) {
            throw InputException.of("farm.too-many-parts", "column", column, "most", MOST_VALUES)
                .about("where", column);
          }
          return List.copyOf(values);
        });
  }
}
