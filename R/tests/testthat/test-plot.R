# The texts of a plot, from an uncompressed PDF.
drawn_text <- function(...) {
  path <- tempfile(fileext = ".pdf")
  on.exit(unlink(path))
  grDevices::pdf(path, compress = FALSE, useKerning = FALSE)
  tryCatch(plot(...), finally = grDevices::dev.off())
  lines <- grep("\\) Tj$", readLines(path, warn = FALSE), value = TRUE, useBytes = TRUE)
  sub("^[^(]*\\((.*)\\) Tj$", "\\1", lines)
}

kinds <- c("matrix", "blocks", "tree", "trace", "runs")

test_that("every kind draws for every model, and for one block", {
  fits <- lapply(models, function(model) lbm_fit(planted(model)$y, model, seed = 1))
  for (fit in c(fits, list(lbm_fit(matrix(0), seed = 1), lbm_fit(house_votes$votes, seed = 1)))) {
    for (kind in kinds) expect_true("A title" %in% drawn_text(fit, kind, main = "A title"))
  }
})

test_that("names appear when they fit, and missing cells have a key", {
  texts <- drawn_text(lbm_fit(with_names(planted(shape = c(200, 10), missing = 0.1)$y), seed = 1))
  expect_true(all(c(paste0("c", 1:10), "missing") %in% texts))
  expect_false("r1" %in% texts)
})

test_that("a plot leaves the graphical parameters as they were", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  graphics::par(mfrow = c(2, 3))
  before <- graphics::par(c("mar", "mfrow", "xpd"))
  fit <- lbm_fit(house_votes$y, seed = 1)
  for (kind in kinds) plot(fit, kind)
  expect_identical(graphics::par(names(before)), before)
  expect_identical(graphics::par("mfg")[1:2], c(2L, 2L))
  expect_refusal(plot(fit, "pie"), "kind must be one of")
})

test_that("a huge matrix is binned", {
  y <- Matrix::sparseMatrix(1:3, 1:3, dims = c(1e5, 1e5))
  fit <- lbm_fit(y, search = "A1", runs = 1, max_clusters = c(1, 1), seed = 1)
  expect_true("100,000 rows" %in% drawn_text(fit))
})

test_that("a posterior draws its probabilities and its chains", {
  posterior <- short_sample(planted()$y)
  expect_true("row clusters, K" %in% drawn_text(posterior))
  expect_true("chain 2" %in% drawn_text(posterior, "trace", of = "n_col_clusters"))
})
