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
