# The rates' effects under an exponential covariance, from file to file: Rscript brisc.R FOLDER
# These are BRISC's defaults, on both cores. It gives no standard errors without a bootstrap, which is not run.
setwd(commandArgs(TRUE)[1])
f <- read.csv("field-10k.csv")
fit <- BRISC::BRISC_estimation(cbind(f$x - min(f$x), f$y - min(f$y)), f$yield, model.matrix(~ factor(rate), f), n_omp = 2, verbose = FALSE)
write.csv(data.frame(rate = sort(unique(f$rate)), estimate = fit$Beta)[-1, ], "brisc.csv", row.names = FALSE, quote = FALSE)
