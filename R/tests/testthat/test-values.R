skip_if_not_installed("bit64")
skip_if_not_installed("haven")

int64 <- function(x) {
  structure(bit64::as.integer64(x), dim = dim(x), dimnames = dimnames(x), names = names(x))
}

id_names <- function(ids) rownames(lbm_from_edges(ids, seq_along(ids)))

with_options <- function(settings, code) {
  before <- options(settings)
  on.exit(options(before))
  code
}

test_that("values that SPSS declares missing are missing", {
  spss <- function(x) haven::labelled_spss(x, c(no = 0), na_values = 9, na_range = c(-2, -1))
  given <- c(0, 1, 9, -1, -2, NA)
  meant <- c(0, 1, NA, NA, NA, NA)
  fit <- function(a) lbm_fit(data.frame(a, b = c(0, 1)), seed = 1)
  expect_identical(fit(spss(given)), fit(meant))
  expect_identical(lbm_from_edges(1:6, 1:6, spss(given))@x, meant)
  expect_refusal(id_names(spss(given)), "no id for edge 3")
  expect_refusal(lbm_nmi(spss(given), 1:6), "missing label at position 3")
  expect_refusal(lbm_expected(fit(meant), spss(9), 1), "not NA")

  answers <- haven::labelled_spss(c("y", "n", "?"), na_values = "?")
  unanswered <- spss(c(9, 9, 9))
  expect_identical(lbm_fit(data.frame(answers, unanswered), seed = 1)$categories, c("n", "y"))
})

test_that("ids that print alike are different nodes", {
  digits <- paste0("100000000000000", 1:3)
  expect_identical(id_names(I(1e15 + 3:1)), digits)
  expect_identical(id_names(haven::labelled(1e15 + 3:1, c(first = 1))), digits)
  expect_identical(id_names(as.difftime(1e15 + 3:1, units = "secs")), digits)
  expect_identical(id_names(as.difftime(c(10, 9, 1.5), units = "mins")), c("1.5", "9", "10"))
  expect_identical(id_names(I(c(0.1 + 0.2, 0.3))), c("0.3", "0.30000000000000004"))
})

test_that("dates and times have readable names, in order of time", {
  midnight <- as.POSIXct("2021-10-31", tz = "Europe/Paris")
  expect_identical(
    id_names(midnight + c(0.25, 0, 0.1, 0.25, 10.000001)),
    paste0("2021-10-31 00:00:", c("00", "00.1", "00.25", "10.000001"))
  )
  expect_identical(id_names(.POSIXct(-0.25, "UTC")), "1969-12-31 23:59:59.75")
  expect_identical(
    id_names(midnight + 3600 * c(3.5, 2.5, 1)),
    paste("2021-10-31", c("01:00:00", "02:30:00 (1635640200)", "02:30:00 (1635643800)"))
  )
  expect_identical(
    id_names(as.Date("1970-01-02") + c(1, 0.5, 0)),
    c("1970-01-02 (1)", "1970-01-02 (1.5)", "1970-01-03")
  )
  expect_identical(lbm_nmi(midnight + c(0, 0, 0.25, 0.25), c(1, 1, 2, 2)), 1)
  expect_refusal(id_names(midnight + c(0.5, NA)), "no id for edge 2")
})

test_that("integer64 ids and labels keep every digit", {
  rising <- c(
    "-9223372036854775807", "-9007199254740993", "-9007199254740992", "-4294967296",
    "-2147483648", "-1", "0", "9", "2147483648", "9007199254740992", "9007199254740993",
    "1000000000000000000", "9223372036854775807"
  )
  expect_identical(id_names(int64(rev(rising))), rising)
  expect_identical(id_names(int64(rising[9:4])), rising[4:9])
  expect_refusal(id_names(int64(c(rising[1], NA))), "no id for edge 2")
  expect_identical(lbm_nmi(int64(c(-1, -1, -2, -2)), c(1, 1, 2, 2)), 1)
  expect_identical(lbm_nmi(int64(rising[c(10, 10, 11, 11)]), c(1, 1, 2, 2)), 1)
  expect_refusal(lbm_nmi(int64(c(0, NA)), 1:2), "missing label at position 2")
  expect_warning(lbm_from_edges(1, 1, int64(rising[11])), rising[11], class = "coblock_warning")
})

test_that("integer64 cells and options are their numbers", {
  y <- replace(planted("poisson", c(12, 8))$y, 5, NA)
  results <- function(n) {
    fit <- lbm_fit(
      n(y),
      prior = n(c(delta = 2, gamma = 3)), alpha = n(2), beta = n(3), effort = n(2), runs = n(2),
      max_clusters = n(c(5, NA)), init = list(n(-rep(1:3, 4)), n(-rep(1:2, 4))), seed = n(2^40),
      prune_threshold = n(140), prune_after = n(4), threads = n(1)
    )
    list(
      fit, lbm_cut(fit, n(1), n(1)), lbm_expected(fit, n(1:2), n(3)),
      lbm_icl(data.frame(a = n(c(-1, 0, NA))), n(-(1:3)), n(1), prior = list(xi = n(-2))),
      lbm_simulate(n(c(6, 4)), NULL, "gaussian", n(rbind(-1, 2)), n(2), n(1:2), seed = n(1)),
      short_sample(y, chains = n(1), alpha = n(2))
    )
  }
  expect_identical(results(int64), results(identity))
})

test_that("classes are read alike when their packages are not loaded", {
  path <- tempfile(fileext = ".rds")
  on.exit(unlink(path))
  given <- list(
    ids = int64(c("3", "-1", "9007199254740993")), counts = int64(c(3, 0, NA)), alpha = int64(2),
    answers = haven::labelled_spss(c(1, 9, 2), na_values = 9)
  )
  use <- quote(list(
    lbm_from_edges(ids, 1:3, answers), lbm_nmi(ids, 1:3),
    lbm_fit(list2DF(list(a = counts, b = answers)), alpha = alpha, seed = alpha)
  ))
  saveRDS(list(use = use, given = given), path)
  loaded <- in_new_process(c(
    paste("path <-", deparse1(path)), "job <- readRDS(path)",
    "saveRDS(eval(job$use, job$given), path)", "cat(c('bit64', 'haven') %in% loadedNamespaces())"
  ))
  expect_identical(loaded, "FALSE FALSE")
  expect_identical(readRDS(path), eval(use, given))
})

test_that("factors and names may be in Latin-1", {
  summer <- "\u00e9t\u00e9"
  latin <- iconv(summer, "UTF-8", "latin1")
  seasons <- factor(c(latin, "hiver"))
  fit <- lbm_fit(data.frame(seasons, row.names = c(latin, "b")), seed = 1)
  expect_identical(fit$categories, c("hiver", summer))
  expect_identical(lbm_expected(fit, seasons[1], 1), lbm_expected(fit, 1, 1))
  expect_identical(id_names(seasons), c("hiver", summer))
  expect_identical(id_names(`Encoding<-`(summer, "bytes")), summer)
  undeclared <- structure(1:2, levels = c(`Encoding<-`(latin, "unknown"), "a"), class = "factor")
  expect_length(id_names(undeclared), 2)
})

test_that("options for printing change no id and no category", {
  numbers <- c(1.5, 10, 2, 1e-7, 1e5)
  made_before <- factor(numbers)
  results <- function() {
    list(
      lapply(list(numbers, factor(numbers), made_before, .POSIXct(numbers, "UTC")), id_names),
      lbm_fit(data.frame(made_before, factor(numbers)), seed = 1)$categories,
      lbm_fit(data.frame(numbers, factor(numbers), "x"), "categorical", seed = 1)$categories,
      dimnames(coef(lbm_fit(cbind(numbers), "categorical", seed = 1)))
    )
  }
  expected <- results()
  expect_identical(expected[[1]][[1]], c("1e-07", "1.5", "2", "10", "100000"))
  for (settings in list(list(OutDec = ","), list(scipen = 99, digits = 3), list(scipen = -9))) {
    expect_identical(with_options(settings, results()), expected)
  }
})

test_that("any vector can be one new node", {
  numbers <- c(a = 2, b = NA, c = 1)
  texts <- c(a = "y", b = NA, c = "n")
  pairs <- list(
    list(numbers, numbers), list(int64(numbers), numbers), list(as.table(numbers), numbers),
    list(haven::labelled_spss(c(a = 2, b = 9, c = 1), na_values = 9), numbers),
    list(haven::labelled(texts), texts), list(factor(texts), texts), list(I(c(5, 6)), c(5, 6))
  )
  for (pair in pairs) {
    expect_identical(as_cells(as_one_node(pair[[1]], 1), NULL), as_cells(t(pair[[2]]), NULL))
    expect_identical(as_cells(as_one_node(pair[[1]], 2), NULL), as_cells(t(t(pair[[2]])), NULL))
  }
  expect_true(as_cells(as_one_node(factor(numbers), 1), NULL)$factors)
  expect_refusal(as_cells(as_one_node(Sys.Date(), 1), NULL), "'Date'")
  expect_identical(as_one_node(diag(2), 1), diag(2))
})
