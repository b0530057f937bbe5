package org.windrow.trial.pool;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Reads the names of columns, layers, trials and treatments for the input that they speak of. */
final class InputWords {
  private static final Pattern BREAKS =
      Pattern.compile(
          "[^\\p{L}\\p{N}+]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})"
              + "|(?<=\\p{L})(?=\\p{N})|(?<=\\p{N})(?=\\p{L})");
  private static final Pattern OXIDE = Pattern.compile("(?i)(?<=p)2o5|(?<=k)2o");

  /** The first word of each list is the input's name. A rate of these counts the input itself. */
  private static final Map<String, String> INPUTS =
      spellings(
          "nitrogen,n,nitro,nit,nitrogeno,nitrogenio,stickstoff,azote,nrate,ndose,kgn,lbn,lbsn",
          "phosphorus,p,phos,phosphorous,phosphate,fosforo,fosfato,phosphor,phosphore,prate,kgp",
          "potassium,k,potash,potasio,potasa,potassio,kalium,kali,potasse,krate,kgk",
          "sulphur,sulfur,azufre,enxofre,schwefel,soufre,srate",
          "zinc,zn,cinc",
          "boron,boro",
          "seed,seeds,seeding,sowing,seedrate,population,pop,plants,semilla,semillas,siembra,"
              + "densidad,poblacion,plantas,sementes");

  /** A kilogram of these is not a kilogram of the nutrient in them. */
  private static final Map<String, String> PRODUCTS =
      spellings(
          "urea,ureia,harnstoff",
          "uan",
          "ammonia,anhydrous,amoniaco",
          "dap",
          "lime,limestone,cal,caliza,encalado",
          "gypsum,yeso",
          "manure,estiercol",
          "compost",
          "water,irrigation,agua,riego",
          "fungicide,fungicida",
          "herbicide,herbicida",
          "insecticide,insecticida",
          "biostimulant,bioestimulante",
          "inoculant,inoculante");

  /** Words that any input's name may have. */
  private static final Set<String> PLAIN =
      Set.of(
          ("rate,rates,rt,dose,dosis,dosage,tasa,level,nivel,amount,cantidad,target,tgt,targetrate,"
                  + "tgtrate,rx,prescription,prescripcion,applied,appld,apd,app,appl,as,asapplied,"
                  + "application,aplicada,aplicado,aplicacion,actual,total,mass,ms,vol,volume,"
                  + "treatment,treat,trt,trat,tratamiento,treated,tratado,tratada,sprayed,yes,si,"
                  + "with,con,on,true,product,producto,input,insumo,fert,fertiliser,fertilizer,"
                  + "fertilizante,trial,ensayo,design,plot,strip,layer,value,of,de,del,per,por,kg,"
                  + "g,t,l,lb,lbs,gal,oz,ha,ac,acre,kgha,lbac")
              .split(","));

  private InputWords() {}

  private static Map<String, String> spellings(String... lists) {
    Map<String, String> names = new HashMap<>();
    for (String list : lists) {
      List<String> words = List.of(list.split(","));
      words.forEach(word -> names.put(word, words.get(0)));
    }
    return Map.copyOf(names);
  }

  private static List<String> words(String name) {
    return BREAKS
        .splitAsStream(OXIDE.matcher(StringUtils.stripAccents(name)).replaceAll(""))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static Optional<String> only(List<String> words, Map<String, String> among) {
    List<String> found =
        words.stream().filter(among::containsKey).map(among::get).distinct().toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  private static Optional<String> known(List<String> words) {
    return only(words, INPUTS).or(() -> only(words, PRODUCTS));
  }

  /** The one well-known input that a name mentions. In "urea (kg N/ha)" that is nitrogen. */
  static Optional<String> known(String name) {
    return known(words(name));
  }

  /** The same for a name that may be about anything, in which a letter says little. */
  static Optional<String> spelledOut(String name) {
    return known(words(name).stream().filter(word -> word.length() > 1).toList());
  }

  /** A well-known input, or else what is left of a name without its plain words and numbers. */
  static Optional<String> input(String name) {
    List<String> own =
        words(name).stream()
            .filter(word -> !PLAIN.contains(word) && !StringUtils.isNumeric(word))
            .toList();
    return known(name).or(() -> Optional.of(String.join(" ", own)).filter(left -> !left.isEmpty()));
  }

  /**
   * Equal for two spellings of one treatment, and empty for one that says only that it was treated.
   * Numbers count, since they tell hybrids and doses apart.
   */
  static String treatment(String name) {
    List<String> words = words(name);
    if (!words.isEmpty()
        && PLAIN.containsAll(words)
        && words.stream().anyMatch(word -> word.length() > 1)) {
      return "";
    }
    String joined =
        String.join(
            "",
            words.stream()
                .map(word -> INPUTS.getOrDefault(word, PRODUCTS.getOrDefault(word, word)))
                .toList());
    // The point of a number is no mere punctuation.
    return name.matches(".*\\d[.,]\\d.*") || joined.isEmpty()
        ? name.toLowerCase(Locale.ROOT)
        : joined;
  }
}
