path <- tempfile(fileext = ".json")

reloaded <- function(fit) lbm_load(lbm_save(fit, path))

test_that("a loaded fit is the saved one, to the last bit", {
  for (model in models) {
    fit <- lbm_fit(planted(model)$y, model, alpha = 1 / 3, prune_threshold = Inf, seed = 2^53 - 1)
    expect_identical(reloaded(fit), fit)
  }
  one_text <- matrix("a", dimnames = list("r", "c"))
  for (y in list(house_votes$votes, matrix(0), matrix(2.5), one_text)) {
    fit <- lbm_fit(y, seed = 1)
    expect_identical(reloaded(fit), fit)
  }
  sampled <- short_sample(planted()$y)$fit
  expect_identical(reloaded(sampled), sampled)
})

test_that("names in any script survive", {
  names <- c("\u5317\u4eac", "a,\"b\"\\", "</script>", "\U0001F41D", "", "[[{\n", "007")
  fit <- lbm_fit(matrix(names, 7, 7, dimnames = list(names, names)), seed = 1)
  expect_identical(reloaded(fit), fit)
})

test_that("a fit survives saveRDS() into a new process", {
  fit <- lbm_fit(house_votes$y, seed = 1)
  saveRDS(fit, path)
  code <- paste0("cat(sprintf('%a', cut(readRDS(", deparse(path), "), 2, 2)$icl))")
  expect_identical(in_new_process(code), sprintf("%a", cut(fit, 2, 2)$icl))
})

test_that("a truncated, foreign, newer or damaged file is refused", {
  text <- readLines(lbm_save(lbm_fit(planted()$y, seed = 1), path))
  load_text <- function(text) {
    writeChar(text, path, eos = NULL)
    lbm_load(path)
  }
  expect_refusal(load_text(substr(text, 1, 500)), "truncated")
  expect_refusal(load_text("a,b\n1,2"), "not a saved coblock fit")
  expect_refusal(load_text("{\"format\": 1}"), "not a saved coblock fit")
  expect_refusal(load_text(paste0("{\"a\":", strrep("[", 1e6), strrep("]", 1e6), "}")), "nested")
  expect_refusal(load_text(sub("format_version\":1", "format_version\":99", text)), "upgrade")
  expect_refusal(load_text(sub("\"icl\":-", "\"icl\":-1", text)), "damaged")
  expect_refusal(load_text(sub("\"indices\":\"", "\"indices\":\"!", text)), "data.indices")
  expect_refusal(load_text(sub("\"alpha\"", "\"alfa\"", text)), "fit.alpha is missing")
  expect_refusal(lbm_load(tempfile()), "no file")
})

test_that("a failed save leaves nothing behind", {
  folder <- tempfile()
  dir.create(file.path(folder, "taken"), recursive = TRUE)
  fit <- lbm_fit(diag(2), seed = 1)
  expect_refusal(lbm_save(fit, file.path(folder, "taken")), "cannot write")
  expect_refusal(lbm_save(fit, file.path(folder, "absent", "fit.json")), "folder does not exist")
  expect_identical(list.files(folder, all.files = TRUE, no.. = TRUE), "taken")
})
