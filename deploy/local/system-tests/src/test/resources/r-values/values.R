# Simulates a small trial, and writes what R's packages give for it. RValuesTest holds Windrow to that.
# Run it in this folder: Rscript values.R
# The files here are from R 4.2.2, with spdep 1.2-7, gstat 2.1-0, nlme 3.1-162 and ade4 1.7-22.
suppressMessages({library(spdep); library(gstat); library(nlme); library(ade4)})
set.seed(2026)
keep <- function(table, name) write.csv(signif(table, 12), name, row.names = FALSE, quote = FALSE)

# One reading in each of 18 by 16 cells of 10 m, under strips of three rates.
cells <- expand.grid(x = 500005 + 10 * 0:17, y = 5800005 + 10 * 0:15)
n <- nrow(cells)
field <- round(cells + runif(2 * n, -3, 3), 2)
smooth <- function() drop(crossprod(chol(exp(-as.matrix(dist(field[1:2])) / 25)), rnorm(n)))
soil <- smooth()
field$rate <- rep(rep(c(0, 60, 120, 60, 120, 0, 120, 0, 60), each = 2), 16)
field$yield <- round(8 + 0.008 * field$rate + 0.6 * soil + rnorm(n, 0, 0.3) + 3 * (seq_len(n) %% 67 == 0), 3)
field$clay <- round(25 + 4 * soil + 2 * smooth(), 2)
field$depth <- round(80 - 6 * soil + rnorm(n, 0, 6), 1)
keep(field, "field.csv")

weights <- nb2listw(dnearneigh(as.matrix(field[1:2]), 0, 25))
local <- localmoran(field$yield, weights, conditional = FALSE, alternative = "less")
unlike <- local[, 1] < 0 & local[, 5] * (card(weights$neighbours) + 1) < 0.05
influential <- moran.plot(field$yield, weights, quiet = TRUE, plot = FALSE)$is_inf
keep(data.frame(row = which(unlike | influential)), "spdep-inliers.csv")

lags <- variogram(yield ~ 1, ~ x + y, field, cutoff = 80, width = 10)
keep(data.frame(pairs = lags$np, distance = lags$dist, semivariance = lags$gamma), "gstat-variogram.csv")
places <- cells[cells$x %% 30 == 5 & cells$y %% 40 == 25, ]
kriged <- krige(yield ~ 1, ~ x + y, field, places, vgm(0.5, "Exp", 30, 0.1), nmax = 20, debug.level = 0)
keep(data.frame(places, value = kriged$var1.pred, variance = kriged$var1.var), "gstat-kriging.csv")

rook <- nb2listw(dnearneigh(as.matrix(cells), 0, 10))
components <- suppressWarnings(multispati(dudi.pca(field[c("clay", "depth")], scannf = FALSE), rook, scannf = FALSE))
keep(data.frame(eigenvalue = components$eig), "ade4-multispati.csv")

model <- gls(yield ~ factor(rate), field, corExp(c(25, 0.3), ~ x + y, nugget = TRUE))
effects <- data.frame(rate = c(0, 60, 120), estimate = coef(model), se = sqrt(diag(vcov(model))), logLik = as.numeric(logLik(model)))
keep(effects[-1, ], "nlme-effects.csv")

rows <- seq(5, n, 23)
slope <- function(i) coef(lm(yield ~ rate, field, weights = exp(-((x - x[i])^2 + (y - y[i])^2) / (2 * 30^2))))[[2]]
keep(data.frame(row = rows, response = sapply(rows, slope)), "lm-local-slopes.csv")
