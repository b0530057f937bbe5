# A square strip trial: passes 10 m apart, and four rates in strips of 30 m.
strip_trial <- function(n, step) {
  set.seed(n)
  along <- ceiling(n / round(sqrt(n * step / 10)))
  i <- 0:(n - 1)
  f <- data.frame(x = (i %/% along) * 10 + runif(n, -0.3, 0.3), y = (i %% along) * step + runif(n, -0.3, 0.3))
  f$rate <- c(0, 60, 30, 100)[(i %/% along %/% 3) %% 4 + 1]
  waves <- replicate(200, {
    k <- rnorm(2) / (60 * abs(rnorm(1)))
    cos(k[1] * f$x + k[2] * f$y + runif(1, 0, 2 * pi))
  })
  f$yield <- 5 + 0.06 * rowSums(waves) + 0.006 * f$rate + rnorm(n, 0, 0.3)
  round(f, 4)
}
