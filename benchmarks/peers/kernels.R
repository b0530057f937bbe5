# The peers' side of `benchmarks/run peers`: Rscript kernels.R FOLDER JOB
# Writes the job's input and the peer's answers to FOLDER, and its seconds to JOB.seconds.
# Neither side's time includes reading the input.
arguments <- commandArgs(TRUE)
folder <- arguments[1]
job <- arguments[2]
suppressMessages({library(sp); library(gstat); library(spdep); library(nlme)})
if (startsWith(job, "gwr") && !suppressMessages(requireNamespace("GWmodel", quietly = TRUE))) quit(status = 3)

keep <- function(table, name) {
  write.csv(table, file.path(folder, paste0(job, ".", name, ".csv")), row.names = FALSE, quote = FALSE)
  invisible(table)
}

timed <- function(work) {
  writeLines(format(system.time(answer <- work)[["elapsed"]]), file.path(folder, paste0(job, ".seconds")))
  answer
}

source("benchmarks/peers/strip-trial.R")
field <- function(n, step) keep(strip_trial(n, step), "input")

as_points <- function(f) SpatialPointsDataFrame(as.matrix(f[1:2]), f[3:4])

switch(job,
  "clean-100k" = {
    f <- field(1e5, 2)
    found <- timed({
      w <- nb2listw(dnearneigh(as.matrix(f[1:2]), 0, 20))
      list(w = w, local = localmoran(f$yield, w, conditional = FALSE, alternative = "less"),
           plot = moran.plot(f$yield, w, quiet = TRUE, plot = FALSE))
    })
    unlike <- found$local[, 1] < 0 & found$local[, 5] * (card(found$w$neighbours) + 1) < 0.05
    keep(data.frame(unlike = as.integer(unlike), influential = as.integer(found$plot$is_inf)), "points")
  },
  "variogram-100k" = {
    f <- field(1e5, 2)
    fit <- timed(fit.variogram(lags <- variogram(yield ~ 1, ~ x + y, f, cutoff = 150, width = 10), vgm(0.4, "Exp", 50, 0.1)))
    keep(lags[c("np", "dist", "gamma")], "lags")
    keep(data.frame(nugget = fit$psill[1], partialSill = fit$psill[2], range = fit$range[2]), "fit")
  },
  "krige-100k" = {
    f <- field(1e5, 2)
    cells <- expand.grid(x = seq(2.5, max(f$x), 5), y = seq(2.5, max(f$y), 5))
    keep(timed(krige(yield ~ 1, ~ x + y, f, cells, vgm(0.4, "Exp", 60, 0.1), nmax = 40, debug.level = 0)), "cells")
  },
  "zones-40k" = {
    set.seed(1)
    g <- expand.grid(x = 1:200 * 10 - 5, y = 1:200 * 10 - 5)
    v <- round(as.data.frame(sapply(1:5, function(j) sin(g$x / (90 + 40 * j) + j) + cos(g$y / (300 - 35 * j)) + rnorm(4e4, 0, 0.3))), 4)
    keep(cbind(g, v), "input")
    classes <- timed({
      m <- suppressWarnings(ade4::multispati(ade4::dudi.pca(v, scannf = FALSE, nf = 5),
                                             nb2listw(dnearneigh(as.matrix(g), 0, 10)), scannf = FALSE, nfposi = 3))
      lapply(2:5, function(k) e1071::cmeans(m$li, k, 100, m = 1.3))
    })
    keep(data.frame(eigenvalue = m$eig), "components")
    keep(data.frame(objective = sapply(classes, function(fit) fit$withinerror * 4e4)), "classes")
  },
  "lmm-1500" = {
    f <- field(1500, 8)
    fit <- timed(gls(yield ~ factor(rate), f, corExp(c(50, 0.2), ~ x + y, nugget = TRUE)))
    keep(data.frame(estimate = coef(fit), se = sqrt(diag(vcov(fit))), logLik = as.numeric(logLik(fit))), "effects")
  },
  "curves-5k" = {
    f <- field(5000, 5)
    f$square <- f$rate^2
    fit <- timed(mgcv::bam(yield ~ s(x, y, k = 150) + s(x, y, by = rate, k = 150) + s(x, y, by = square, k = 150), data = f))
    keep(data.frame(fitted = fitted(fit), residualSd = sqrt(fit$sig2)), "points")
  },
  "gwr-10k" = {
    p <- as_points(field(1e4, 2))
    fit <- timed(GWmodel::gwr.basic(yield ~ rate, p, bw = 45, kernel = "gaussian"))
    keep(data.frame(slope = fit$SDF$rate, se = fit$SDF$rate_SE, aicc = fit$GW.diagnostic$AICc), "points")
  },
  "gwr-bandwidth-5k" = {
    p <- as_points(field(5000, 5))
    timed(capture.output(bandwidth <- GWmodel::bw.gwr(yield ~ rate, p, "AICc", "gaussian")))
    keep(data.frame(bandwidth = bandwidth), "fit")
  },
  "gwr-mixed-1000" = {
    p <- as_points(field(1000, 8))
    timed(capture.output(fit <- GWmodel::gwr.mixed(yield ~ rate, p, fixed.vars = "rate", bw = 45, kernel = "gaussian")))
    keep(data.frame(slope = fit$SDF@data[1, grep("rate", names(fit$SDF))], aicc = fit$aic), "fit")
  },
  stop("no such job"))
