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

test_that("blocks and residuals are set against the effects", {
  fit_of <- function(model) {
    lbm_fit(lbm_simulate(c(40, 30), model = model, seed = 1)$y, model, effort = 0.1, seed = 1)
  }
  counts <- fit_of("negbin")
  expect_match(drawn_text(counts, "blocks"), "^factor .*as the effects predict", all = FALSE)
  expect_true("count / predicted, shrunk" %in% drawn_text(counts, "residuals"))
  ratings <- fit_of("ordinal")
  expect_match(drawn_text(ratings, "blocks"), "^shift .*as the effects predict", all = FALSE)
  expect_true("levels above predicted" %in% drawn_text(ratings, "residuals"))
  expect_refusal(drawn_text(fit_of("poisson"), "residuals"), "'dcpoisson', 'negbin' or 'ordinal'")
})

test_that("a factor and its inverse lie equally far from white", {
  y <- lbm_simulate(c(40, 30), model = "negbin", seed = 1)$y
  scale <- ask_fit(lbm_fit(y, "negbin", effort = 0.1, seed = 1), "block_picture")$scale
  expect_identical(paint(scale, 1), "#FFFFFF")
  expect_equal(sum(scale_share(scale, c(1.4, 1 / 1.4))), 1)
})

test_that("a huge matrix is binned", {
  y <- Matrix::sparseMatrix(1:3, 1:3, dims = c(1e5, 1e5))
  fit <- lbm_fit(y, search = "A1", runs = 1, max_clusters = c(1, 1), seed = 1)
  expect_true("100,000 rows, by cluster" %in% drawn_text(fit))
})

test_that("a posterior draws its probabilities and its chains", {
  posterior <- short_sample(planted()$y)
  expect_true("row clusters, K" %in% drawn_text(posterior))
  expect_true("chain 2" %in% drawn_text(posterior, "trace", of = "n_col_clusters"))
})

test_that("parts stand side by side, each with its name and key", {
  fit <- lbm_fit(iris, seed = 1)
  for (kind in c("matrix", "blocks")) {
    expect_true(all(c("numbers", "Species", levels(iris$Species)) %in% drawn_text(fit, kind)))
  }
  expect_true(all(names(iris) %in% drawn_text(fit)))
  expect_true(all(c("numbers", "Species") %in% drawn_text(fit, "tree")))
})

test_that("many parts are numbered, and keys that have no room are counted", {
  texts <- as.data.frame(outer(rep(1:4, 5), 1:150, paste, sep = " of "))
  names(texts) <- paste("question", 1:150)
  expect_true(all(c("20 question 20", "4 of 20") %in% drawn_text(lbm_fit(texts[1:20], "mixed"))))
  fit <- lbm_fit(texts, "mixed", effort = 0.1, seed = 1)
  expect_match(drawn_text(fit), "no room for [0-9]+ more keys", all = FALSE)
  expect_true("Merge hierarchy" %in% drawn_text(fit, "tree"))
})

test_that("the keys of a table's blocks say what they show", {
  table <- cbind(iris, long = ifelse(iris$Petal.Length > 4, "yes", "no"))
  texts <- drawn_text(lbm_fit(table, seed = 1), "blocks")
  expect_match(texts, "probability of 'yes'", all = FALSE)
  expect_match(texts, "likeliest category", all = FALSE)
})
