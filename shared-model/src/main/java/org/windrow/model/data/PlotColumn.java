package org.windrow.model.data;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** The columns that give a table of plots its structure, and the names that they usually have. */
public enum PlotColumn {
  SITE(
      "site|location|loc|env|environment|farm|field|station|trial|experiment|lote|campo|ensayo|year|season|sitio|localidad|ambiente|ano|anio|campana|local|safra|standort|ort|jahr|lieu|annee"),
  BLOCK(
      "block|blk|rep|replicate|replication|repetition|bloque|repeticion|bloco|repeticao|wiederholung|wdh|bloc"),
  MAIN_PLOT(
      "mainplot|wholeplot|parcelaprincipal|parcelamayor|parcelagrande|grossparzelle|grandeparcelle"),
  PLOT("plot|parcela|parzelle|parcelle|experimentalunit|unidadexperimental|observationunit"),
  SUBPLOT("subplot|splitplot|subparcela|kleinparzelle|sousparcelle"),
  SUBSAMPLE(
      "subsample|sample|quadrat|cut|plant|submuestra|muestra|subamostra|amostra|probe|echantillon");

  private final Pattern names;

  PlotColumn(String words) {
    names = Pattern.compile("(id|no|nro|num)?(" + words + ")(id|no|nr|nro|num|number|name|code)?");
  }

  public boolean isCalled(String header) {
    return names
        .matcher(
            Normalizer.normalize(header, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z\\d]", ""))
        .matches();
  }

  public static boolean isAny(String header) {
    return Arrays.stream(values()).anyMatch(role -> role.isCalled(header));
  }
}
