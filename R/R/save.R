saved_format <- "coblock-fit"
saved_version <- 1L

# These arrays of the data are saved as base64 of their little-endian bytes.
packed_arrays <- c("indptr", "indices", "values")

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
  data <- records$data
  data[packed_arrays] <- lapply(data[packed_arrays], pack)
  document <- list(
    format = saved_format, format_version = saved_version, fit = exact_numbers(records$fit),
    data = exact_numbers(data), row_names = saved_names(fit$row_names),
    col_names = saved_names(fit$col_names)
  )
  text <- jsonlite::toJSON(document, auto_unbox = TRUE, null = "null", json_verbatim = TRUE)
  write_atomically(c(charToRaw(text), charToRaw("\n")), path)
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

pack <- function(items) {
  if (!is.null(items)) {
    bytes <- writeBin(unclass(items), raw(), endian = "little")
    gsub("\n", "", jsonlite::base64_enc(bytes), fixed = TRUE)
  }
}

# jsonlite rounds doubles to 15 digits, and 17 are needed to get the same bits back.
exact_numbers <- function(x, template = "%.17g") {
  if (is.list(x)) {
    return(lapply(x, exact_numbers))
  }
  if (!is.double(x)) {
    return(x)
  }
  digits <- sprintf(template, x)
  if (template != "%.0f") digits <- sub("^(-?[0-9]+)$", "\\1.0", digits)
  digits[!is.finite(x)] <- "null"
  if (length(x) != 1 || inherits(x, "AsIs")) digits <- paste0("[", toString(digits), "]")
  structure(digits, class = "json")
}

saved_names <- function(names) {
  if (is.character(names)) names[is.na(names)] <- "NA"
  if (!is.null(names)) exact_numbers(I(names), "%.0f")
}
