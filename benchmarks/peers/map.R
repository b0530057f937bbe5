# The cleaning protocol, a fitted variogram and a kriged map, from file to file: Rscript map.R FOLDER
suppressMessages({library(gstat); library(spdep)})
setwd(commandArgs(TRUE)[1])
f <- subset(read.csv("field-100k.csv"), yield > 0)
f <- subset(f, abs(yield - mean(yield)) <= 3 * sd(yield))
w <- nb2listw(dnearneigh(as.matrix(f[1:2]), 0, 20))
local <- localmoran(f$yield, w, conditional = FALSE, alternative = "less")
unlike <- local[, 1] < 0 & local[, 5] * (card(w$neighbours) + 1) < 0.05
f <- f[!unlike & !moran.plot(f$yield, w, quiet = TRUE, plot = FALSE)$is_inf, ]
model <- fit.variogram(variogram(yield ~ 1, ~ x + y, f, cutoff = 150, width = 10), vgm(0.4, "Exp", 50, 0.1))
cells <- expand.grid(x = seq(500002.5, max(f$x), 5), y = seq(5800002.5, max(f$y), 5))
write.csv(krige(yield ~ 1, ~ x + y, f, cells, model, nmax = 40, debug.level = 0), "map.csv", row.names = FALSE, quote = FALSE)
