#' Save and load a fit
#'
#' The file is versioned JSON that the Python package reads and writes too. It holds the fit and its
#' data to the last bit. Saving replaces the file in one step, so a failure leaves an earlier file
#' as it was. Loading runs no code, and refuses a damaged file. Within R, [saveRDS()] also works.
#'
#' @param fit A result of [lbm_fit()].
#' @param path The file's name.
#' @return `lbm_save()`: `path`, invisibly. `lbm_load()`: an `lbm_fit`.
#' @examples
#' path <- tempfile(fileext = ".json")
#' lbm_save(lbm_fit(house_votes$y, seed = 1), path)
#' lbm_load(path)
#' unlink(path)
#' @export
lbm_save <- function(fit, path) {
  records <- fit_records(fit)
  check_path(path)
  names <- list(row_names = names_json(fit$row_names), col_names = names_json(fit$col_names))
  write_atomically(charToRaw(call_engine("save", c(records, names))$text), path)
  invisible(path)
}

check_path <- function(path) {
  if (!is.character(path) || length(path) != 1 || is.na(path) || !nzchar(path)) {
    refuse("path must be one file name")
  }
}

# Evaluates `work`. Any error or warning becomes a refusal that starts with `...`.
or_refuse <- function(work, ...) {
  outcome <- tryCatch(work, error = identity, warning = identity)
  if (inherits(outcome, "condition")) refuse(..., ": ", sub("\n.*", "", conditionMessage(outcome)))
  outcome
}

write_atomically <- function(bytes, path) {
  # Through a link, the file that it points to is replaced, and the link stays.
  target <- if (file.exists(path)) normalizePath(path) else path
  draft <- tempfile(".coblock-", dirname(target))
  on.exit(unlink(draft))
  write <- function() {
    if (!dir.exists(dirname(target))) stop("its folder does not exist")
    writeBin(bytes, draft)
    if (file.size(draft) != length(bytes)) stop("the disk is full")
    if (file.exists(target)) Sys.chmod(draft, file.mode(target), use_umask = FALSE)
    file.rename(draft, target)
  }
  or_refuse(write(), "cannot write '", path, "'")
}

names_json <- function(names) {
  if (is.numeric(names)) {
    # jsonlite would round them to 15 digits.
    paste0("[", paste(as_text(names), collapse = ","), "]")
  } else if (!is.null(names)) {
    as.character(jsonlite::toJSON(paste(as_text(names))))
  }
}
