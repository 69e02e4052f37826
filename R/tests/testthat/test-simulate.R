test_that("cells follow the means of their labels", {
  means <- rbind(c(1, 5, 9), c(7, 3, 0.5))
  drawn <- lbm_simulate(c(300, 200), model = "poisson", means = means, seed = 1)
  block <- list(drawn$row_labels[row(drawn$y)], drawn$col_labels[col(drawn$y)])
  expect_equal(unname(tapply(drawn$y, block, mean)), means, tolerance = 0.02)
  expect_identical(drawn$means, means)
})

test_that("the probabilities of categories keep their axes", {
  drawn <- planted("categorical", c(300, 200))
  block <- list(drawn$row_labels[row(drawn$y)], drawn$col_labels[col(drawn$y)])
  expect_equal(unname(tapply(drawn$y == 1, block, mean)), drawn$means[, , 2], tolerance = 0.03)
})

test_that("sparse and dense draws agree", {
  dense <- lbm_simulate(c(50, 40), c(2, 3), missing = 0.2, seed = 1)
  sparse <- lbm_simulate(c(50, 40), c(2, 3), missing = 0.2, sparse = TRUE, seed = 1)
  expect_s4_class(sparse$y, "dgCMatrix")
  expect_identical(as.matrix(sparse$y), dense$y)
  expect_equal(mean(is.na(dense$y)), 0.2, tolerance = 0.15)
  expect_refusal(lbm_simulate(c(1e5, 1e5), means = rbind(1e-7)), "sparse = TRUE")
})

test_that("negbin cells follow their effects and size", {
  means <- rbind(c(1, 5, 9), c(7, 3, 0.5))
  drawn <- lbm_simulate(c(300, 200), NULL, "negbin", means, seed = 1, size = 0.5, effect_sd = 1)
  effects <- outer(drawn$parameters$row_effects, drawn$parameters$col_effects, "+")
  mu <- means[drawn$row_labels, drawn$col_labels] * exp(effects)
  for (count in c(0, 3, 30)) {
    expected <- mean(stats::pnbinom(count, 0.5, mu = mu))
    expect_equal(mean(drawn$y <= count), expected, tolerance = 0.015)
  }
  expect_identical(drawn$parameters$size, 0.5)
})

test_that("ordinal cells without effects are binomial", {
  drawn <- lbm_simulate(c(300, 200), NULL, "ordinal", rbind(1), seed = 1, levels = 4, effect_sd = 0)
  shares <- tabulate(drawn$y + 1) / length(drawn$y)
  expect_equal(shares, stats::dbinom(0:3, 3, stats::plogis(1)), tolerance = 0.02)
  expect_equal(drawn$parameters$log_weights, lchoose(3, 0:3))
})

test_that("a model refuses the arguments of another", {
  expect_refusal(lbm_simulate(c(5, 4), size = 2), "size is for the model 'negbin'")
  expect_refusal(lbm_simulate(c(5, 4), model = "negbin", levels = 3), "levels is for the model")
  expect_length(lbm_simulate(c(5, 4))$parameters, 0)
})
