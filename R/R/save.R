saved_format <- "coblock-fit"
saved_version <- 1L

# The data's arrays are saved as base64 of little-endian items of these types.
packed_arrays <- list(indptr = "integer", indices = "integer", values = "double")
item_bytes <- c(integer = 4, double = 8)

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
  data[names(packed_arrays)] <- lapply(data[names(packed_arrays)], pack)
  document <- list(
    format = saved_format, format_version = saved_version, fit = exact_numbers(records$fit),
    data = exact_numbers(data), row_names = saved_names(fit$row_names),
    col_names = saved_names(fit$col_names)
  )
  text <- jsonlite::toJSON(document, auto_unbox = TRUE, null = "null", json_verbatim = TRUE)
  write_atomically(c(charToRaw(text), charToRaw("\n")), path)
  invisible(path)
}

#' @rdname lbm_save
#' @export
lbm_load <- function(path) {
  check_path(path)
  if (!file.exists(path) || dir.exists(path)) refuse("there is no file '", path, "'")
  document <- or_refuse(read_json(path), "'", path, "' is not a saved fit, or was cut short")
  if (!is.list(document) || !identical(document[["format"]], saved_format)) {
    refuse("'", path, "' is not a saved coblock fit")
  }
  version <- document[["format_version"]]
  if (is.numeric(version) && version > saved_version) {
    refuse(
      "'", path, "' has format version ", version, ", newer than the version ", saved_version,
      " that this coblock reads: upgrade coblock"
    )
  }
  or_refuse(restore_fit(document), "'", path, "' is damaged")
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
  draft <- tempfile(".coblock-", dirname(path))
  on.exit(unlink(draft))
  write <- function() {
    writeBin(bytes, draft)
    if (file.size(draft) != length(bytes)) stop("the disk is full")
    file.rename(draft, path)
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

read_json <- function(path) {
  # An absolute path, since file() takes some names for addresses or devices.
  text <- rawToChar(readBin(normalizePath(path), "raw", file.size(path)))
  Encoding(text) <- "UTF-8"
  jsonlite::parse_json(sub("^\ufeff", "", text))
}

restore_fit <- function(document) {
  if (!identical(document[["format_version"]], saved_version)) stop("format_version is not 1")
  record <- as_record(document[["fit"]])
  data <- as_record(document[["data"]])
  if (!is.list(record) || !is.list(data)) stop("it needs the objects 'fit' and 'data'")
  # JSON has no infinity, and only this option can be one.
  if (is.null(record$options$prune_threshold)) record$options$prune_threshold <- Inf
  for (name in names(packed_arrays)) data[name] <- list(unpack(data[[name]], name))
  call_engine("check_fit", list(data = data, fit = record))
  new_fit(
    record, data, loaded_names(document[["row_names"]], data$shape[[1]], "row_names"),
    loaded_names(document[["col_names"]], data$shape[[2]], "col_names")
  )
}

# Parsed JSON in the form that the engine's records have in R.
as_record <- function(x) {
  if (!is.list(x)) {
    return(if (is.integer(x)) as.double(x) else x)
  }
  if (!is.null(names(x))) {
    return(lapply(x, as_record))
  }
  x[vapply(x, is.null, NA)] <- NaN
  if (!all(vapply(x, is.numeric, NA)) && !all(vapply(x, is.character, NA))) {
    stop("an array must hold either numbers or text")
  }
  as_array(c(integer(), unlist(x)))
}

as_array <- function(items) if (length(items) == 1) I(items) else items

unpack <- function(text, name) {
  if (is.null(text)) {
    return(NULL)
  }
  if (!is.character(text) || length(text) != 1 || grepl("[^A-Za-z0-9+/=]", text, perl = TRUE)) {
    stop(name, " is not base64 text")
  }
  bytes <- if (nzchar(text)) jsonlite::base64_dec(unclass(text)) else raw()
  type <- packed_arrays[[name]]
  if (length(bytes) %% item_bytes[[type]] != 0) stop(name, " ends within a number")
  as_array(readBin(bytes, type, length(bytes) / item_bytes[[type]], endian = "little"))
}

loaded_names <- function(names, n_nodes, field) {
  if (is.null(names)) {
    return(NULL)
  }
  is_name <- function(x) is.character(x) || (is.numeric(x) && x == round(x))
  if (!is.list(names) || length(names) != n_nodes || !all(vapply(names, is_name, NA))) {
    stop(field, " must be null or ", n_nodes, " texts or whole numbers")
  }
  if (any(vapply(names, is.character, NA))) names <- lapply(names, as_text)
  unlist(names, use.names = FALSE)
}
