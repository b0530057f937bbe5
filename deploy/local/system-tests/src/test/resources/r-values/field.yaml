# The settings of values.R.
id: r-values
layers:
  - id: yield
    file: field.csv
    crs: EPSG:32633
    units: {value: t/ha}
    cleaning: {preset: none}
    mapping:
      neighbours: 20
      variogram: {model: exponential, nugget: 0.1, partialSill: 0.5, range: 30, cutoff: 80, lags: 8}
  - id: cleaned
    file: field.csv
    crs: EPSG:32633
    columns: {value: yield}
    cleaning: {preset: protocol, sdLimit: 100, radius: 25}
    mapping: {method: none}
  - {id: clay, file: field.csv, crs: "EPSG:32633", kind: soil, cleaning: {preset: none}, mapping: {method: cell-mean}}
  - {id: depth, file: field.csv, crs: "EPSG:32633", kind: soil, cleaning: {preset: none}, mapping: {method: cell-mean}}
zoning: {layers: [clay, depth], radius: 10, classes: 2, validation: {layers: [cleaned], covariance: {model: exponential}}}
trials:
  - id: t
    layer: yield
    lmm: {trend: none, covariance: {model: exponential}}
    gwr: {model: local, bandwidth: 30}
