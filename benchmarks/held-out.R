# Prints gstat's RMSE over the folds of a table of x, y, value and fold: ordinary kriging from the
# nearest 40 points, under the best-fitting variogram on gstat's default lags.
suppressMessages({
  library(sp)
  library(gstat)
})
readings <- read.csv(commandArgs(trailingOnly = TRUE)[1])
coordinates(readings) <- ~ x + y
errors <- unlist(lapply(unique(readings$fold), function(fold) {
  known <- remove.duplicates(readings[readings$fold != fold, ])
  hidden <- readings[readings$fold == fold, ]
  model <- suppressWarnings(fit.variogram(variogram(value ~ 1, known), vgm(c("Exp", "Sph", "Gau"))))
  krige(value ~ 1, known, hidden, model, nmax = 40, debug.level = 0)$var1.pred - hidden$value
}))
cat(sprintf("%.4f\n", sqrt(mean(errors^2))))
