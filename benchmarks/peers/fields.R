# Writes the inputs of `benchmarks/run commands`: Rscript fields.R FOLDER
source("benchmarks/peers/strip-trial.R")
for (thousands in c(10, 100)) {
  file <- file.path(commandArgs(TRUE)[1], paste0("field-", thousands, "k.csv"))
  if (file.exists(file)) next
  f <- transform(strip_trial(1000 * thousands, 2), x = x + 500000, y = y + 5800000)
  write.csv(format(f, nsmall = 4, trim = TRUE), file, row.names = FALSE, quote = FALSE)
}
