package org.windrow.ingest.reading;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.windrow.ingest.format.Header;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.spatial.Stats;

/**
 * The names that monitors, programs and people give to columns, in English, Spanish, Portuguese,
 * German and French, as {@link Header#plain} spells them. Groups are in order of preference. A name
 * may imply a unit, after a colon; or one in US exports and another in metric ones, around a bar.
 */
final class Vocabulary {
  static final String LONGITUDE =
      "lon long longitude lng longitud lange laenge langengrad laengengrad gpslon gpslongitude";
  static final String LATITUDE = "lat latitude latitud breitengrad gpslat gpslatitude";
  static final String EASTING =
      "x easting east este leste rechtswert ostwert coordx xcoord utmx pointx";
  static final String NORTHING =
      "y northing north norte hochwert nordwert coordy ycoord utmy pointy";

  /** At Deere this is a yield, and at Leaf the weight of one reading. */
  static final String WET_MASS = "wetmass";

  static final String SHAPES = "wkt geometry geom thegeom wktgeom wktgeometry geometria geometrie";

  /** The common words for a yield. */
  static final Set<String> YIELDS =
      words("yield yld rinde rend rendimiento rendimento produtividade ertrag rendement rdt");

  /** A combine's header. */
  static final Set<String> HEADERS = words("header cabezal plataforma schneidwerk");

  /** Nutrients that a laboratory gives as an amount, and again as a percentage of saturation. */
  static final Set<String> SATURATING =
      words(
          "k mg ca na h al p potassium magnesium calcium sodium phosphorus potasio potassio"
              + " magnesio calcio sodio fosforo kalium");

  /** What is put on a field or measured in it, and so is never its harvest. */
  static final Set<String> NOT_HARVESTS =
      words(
          "n p k s no nh crop nitrogen nitro nitrogeno nitrogenio stickstoff azote sulphur sulfur"
              + " po ko urea uan map dap potash lime gypsum manure fert seed seeds seeding"
              + " population nrate seedrate applied protein oil moisture ph om ec ndvi elevation"
              + " plot plots field trial");

  /** Columns that tell apart the depths of samples. */
  static final Set<String> DEPTHS =
      words(
          "depth sampledepth samplingdepth depthcm depthin depthrange topdepth depthfrom startdepth"
              + " horizon profundidad profundidade prof tiefe schicht profondeur");

  /**
   * Columns that tell apart other things, which must not be mixed if they lie on the same ground.
   */
  static final Set<String> KINDS =
      words(
          "product productname material producto produto produkt produit fertiliser fertilizer"
              + " operation operationtype operacion operacao task job application aplicacion"
              + " aplicacao massnahme sampledate samplingdate datesampled sampled analyte parameter"
              + " element nutrient variable");

  /** Columns that tell apart repeats of one thing. */
  static final Set<String> REPEATS =
      words(
          "rep replicate replication repeticion repeticao wiederholung repetition subsample core"
              + " section sectionid row machine");

  /** Columns that may hold a date, a time of day or both. Their content tells which. */
  static final Set<String> TIMES =
      words(
          "isotime datetime timestamp time gpstime utctime utc date datestamp gpsdate fecha hora"
              + " fechahora fechayhora tiempo data datahora horario datum zeit uhrzeit zeitstempel"
              + " heure dateheure horodatage");

  static final Set<String> CROPS =
      words(
          "crop cropname croptype product grain cultivo producto cultura produto kultur frucht"
              + " fruchtart culture produit");
  static final Set<String> SEASONS =
      words("year season ano anio campana safra jahr erntejahr annee campagne harvest");
  static final Set<String> RATES = words("rate tgtrate targetrate dosis dose");
  static final Set<String> TREATMENTS =
      words(
          "treatment trt trat tratamiento tratamento behandlung variante traitement modalite rate"
              + " tgtrate targetrate dosis dose");

  private static final List<String> APPLIED =
      List.of(
          "appliedrate appliedrat appldrt vrappratev vrappratem rateapplied rateappld asapplied"
              + " appliedmass appliedvolume appliedcount rtapdms rtapdliq rtapdct dosisaplicada"
              + " taxaaplicada istmenge doseappliquee",
          "rate dosis dose taxa menge ausbringmenge",
          "targetrate",
          "value");
  private static final List<String> MEASUREMENT = List.of("value greenred", "ndvi ndre");

  private Vocabulary() {}

  static List<String> names(ColumnRole role, LayerKind kind) {
    if (role == ColumnRole.VALUE && kind != LayerKind.YIELD) {
      return kind == LayerKind.APPLIED ? APPLIED : MEASUREMENT;
    }
    return switch (role) {
      case VALUE ->
          List.of(
              "dryyield yielddry dryyld yldmassdry:lb/ac|t/ha yldmassd:lb/ac|t/ha"
                  + " yldmssd:lb/ac|t/ha drymassperarea:lb/ac|kg/ha vryieldmas rendimientoseco"
                  + " rindeseco produtividadeseca rendimentoseco trockenertrag ertragtrocken"
                  + " rendementsec",
              "drymatteryield",
              "yldvoldry:bu/ac| yldvoldr:bu/ac| yldvld:bu/ac| vryieldvol:bu/ac"
                  + " dryvolumeperarea:bu/ac|",
              "netylda",
              "yield yld grainyield rinde rend rendimiento rendimento produtividade ertrag"
                  + " kornertrag rendement rdt lintyield yieldperarea yieldperha yieldperacre",
              "value");
      case WET_VALUE ->
          List.of(
              "wetvalue wetyield yieldwet wetmassperarea:lb/ac|kg/ha yldmasswet:lb/ac|t/ha"
                  + " yldmassw:lb/ac|t/ha yldmssw:lb/ac|t/ha rendimientohumedo rindehumedo"
                  + " produtividadeumida feuchtertrag rendementhumide",
              WET_MASS,
              "yldvolwet:bu/ac| yldvolwe:bu/ac| yldvlw:bu/ac| wetvolumeperarea:bu/ac|");
      case MASS_FLOW ->
          List.of(
              "massflow flow flowrate grainflow cropflow mass cropflwm:lb/s| crpflwm:lb/s| flujo"
                  + " caudal fluxo vazao durchsatz massenstrom debit");
      case INTERVAL ->
          List.of(
              "interval duration seconds:s durations:s durtns:s logtime intervalo duracion"
                  + " duracao intervall dauer intervalle duree");
      case DISTANCE ->
          List.of("distance dist distancef:ft dstncf:ft dstncm:m distancia strecke distanz");
      case SPEED ->
          List.of(
              "speed groundspeed vehiclspeed spdmp:mph spdkm:km/h velocidad velocidade"
                  + " geschwindigkeit vitesse");
      case SWATH_WIDTH ->
          List.of(
              "swathwidth swath width workingwidth headerwidth equipmentwidth swthwdth:ft|m"
                  + " swthw:ft|m ancho anchodecorte anchodefranja largura arbeitsbreite"
                  + " schnittbreite largeur largeurdecoupe");
      case MOISTURE ->
          List.of(
              "moisture moist mostr moistur grainmoisture harvestmoisture humedad umidade humidade"
                  + " feuchte feuchtigkeit kornfeuchte humidite");
      case HEADER_DOWN ->
          List.of(
              "headerdown headerstatus header areacount arecnt cabezal plataforma schneidwerk"
                  + " contagemdearea contagemd conteodearea",
              "workstate wrkstt arbeitsstatus recordingstatus");
      case MACHINE ->
          List.of(
              "machine machineid combine harvester maquina cosechadora colhedora colheitadeira"
                  + " maschine mahdrescher moissonneuse",
              "serial serialnumber",
              "dataset");
      case SECTION -> List.of("section sectionid seccion secao teilbreite troncon");
      default -> List.of();
    };
  }

  static Set<String> words(String group) {
    return Set.of(group.split(" ", -1));
  }

  /**
   * The columns of the first group that has any among those allowed. A unit may follow a name
   * directly, as in yield_t_ha.
   */
  static int[] find(Header header, ColumnRole role, List<String> groups, IntPredicate allowed) {
    return groups.stream()
        .map(
            group ->
                Stats.where(
                    header.names().size(),
                    column ->
                        match(header, column, role, group).isPresent() && allowed.test(column)))
        .filter(found -> found.length > 0)
        .findFirst()
        .orElse(new int[0]);
  }

  /** The unit that a column's name implies, whether the column was found or named; or none. */
  static String impliedUnit(Header header, int column, ColumnRole role, LayerKind kind) {
    boolean ofYield = role == ColumnRole.VALUE || role == ColumnRole.WET_VALUE;
    return (ofYield ? Stream.of(ColumnRole.VALUE, ColumnRole.WET_VALUE) : Stream.of(role))
        .filter(each -> kind == LayerKind.YIELD || each == role)
        .flatMap(each -> names(each, kind).stream())
        .flatMap(group -> match(header, column, role, group).stream())
        .findFirst()
        .orElse("");
  }

  /** If the group has the column's name, the unit that it gives or implies, which may be none. */
  private static Optional<String> match(Header header, int column, ColumnRole role, String group) {
    String whole = Header.plain(header.names().get(column));
    String stem = Header.plain(header.stem(column));
    String brackets = header.brackets(column).orElse("");
    boolean qualified =
        Header.plain(brackets)
                .matches(
                    switch (role) {
                      case MASS_FLOW -> "wet|dry|v|m";
                      case VALUE -> "dry|.*(wet|humed|umid|feucht|fresh).*";
                      default -> "wet|dry";
                    })
            && !Units.isKnown(role, brackets);
    for (String entry : group.split(" ", -1)) {
      String name = entry.replaceFirst(":.*", "");
      if (whole.equals(name) || (stem.equals(name) && !qualified)) {
        return Optional.of(entry.substring(Math.min(entry.length(), name.length() + 1)));
      }
      if (!whole.startsWith(name)) {
        continue;
      }
      String rest = whole.substring(name.length());
      Optional<String> unit =
          Units.spelledAs(
              rest,
              text ->
                  Units.isKnown(role, text)
                      || (role == ColumnRole.VALUE && Units.read(text).isRate()));
      // "Rinde_kg" is a yield, but does not say for what area.
      if (unit.isPresent()
          || (role == ColumnRole.VALUE
              && (Set.of("kg", "t", "tn", "qq", "bu").contains(rest) || SoilUnits.isKnown(rest)))) {
        return Optional.of(unit.orElse(""));
      }
    }
    return Optional.empty();
  }
}
