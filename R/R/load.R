# How each field of a saved fit is stored. A field that is not listed is ignored, so that a later
# release may add one without a new format version.
saved_fit_fields <- list(
  row_labels = "integers", col_labels = "integers", n_clusters = "pair", icl = "number",
  trace = list(icl = "numbers", n_row_clusters = "integers", n_col_clusters = "integers"),
  version = "text", prior = "numbers by name", alpha = "number", beta = "number", seed = "count",
  run_icls = "numbers",
  options = list(
    search = "text", effort = "number", runs = "count", max_clusters = "pair", n_clusters = "pair",
    init = "text", prune_threshold = "number or null", prune_after = "count"
  )
)
saved_data_fields <- list(
  shape = "pair", model = "text", model_reason = "text", absent = "text", background = "text",
  indptr = "base64 integers", indices = "base64 integers", values = "base64 numbers",
  categories = "categories"
)

#' @rdname lbm_save
#' @export
lbm_load <- function(path) {
  check_path(path)
  if (!file.exists(path) || dir.exists(path)) refuse("there is no file '", path, "'")
  document <- read_document(path)
  version <- document[["format_version"]]
  if (is_number(version) && version > saved_version) {
    refuse(
      path, " has format version ", version, ", which is newer than the version ", saved_version,
      " that this coblock reads; upgrade coblock"
    )
  }
  or_refuse(restore_fit(document), path, " is a damaged coblock fit")
}

read_document <- function(path) {
  # An absolute path, since file() takes some names for addresses or devices.
  read <- function(n) or_refuse(readBin(normalizePath(path), "raw", n), "cannot read ", path)
  # A large file of another kind is refused without reading it all.
  start <- read(4096)
  if (length(start) == 0) refuse(path, " is empty, not a saved coblock fit")
  marked <- identical(start[1:3], as.raw(c(0xef, 0xbb, 0xbf)))
  if (marked) start <- start[-(1:3)]
  document <- if (identical(start[!start %in% charToRaw(" \t\r\n")][1], charToRaw("{"))) {
    bytes <- read(file.size(path))
    or_refuse(
      parse_json(if (marked) bytes[-(1:3)] else bytes),
      path, " is truncated, damaged or not a saved coblock fit: it is not valid JSON"
    )
  }
  if (!identical(document[["format"]], saved_format)) refuse(path, " is not a saved coblock fit")
  document
}

parse_json <- function(bytes) {
  if (length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0) stop("it holds a zero byte")
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  if (!validUTF8(text)) stop("it is not UTF-8")
  # jsonlite recurses, and would overflow the stack. A fit has about twenty arrays and objects.
  brackets <- gsub('"(?:[^"\\\\]++|\\\\.)*+"|[^"[{]++', "", text, perl = TRUE, useBytes = TRUE)
  if (nchar(brackets, "bytes") > 1000) stop("it has too many arrays and objects")
  jsonlite::parse_json(text, bigint_as_char = TRUE)
}

restore_fit <- function(document) {
  version <- document[["format_version"]]
  if (!is_number(version) || version != saved_version) stop("format_version must be 1")
  record <- read_field(document, "fit", saved_fit_fields)
  data <- read_field(document, "data", saved_data_fields)
  call_engine("check_fit", list(data = data, fit = record))
  new_fit(
    record, data, read_names(document, "row_names", data$shape[1]),
    read_names(document, "col_names", data$shape[2])
  )
}

read_field <- function(parent, name, kind, where = name) {
  if (!name %in% names(parent)) stop(where, " is missing")
  x <- parent[[name]]
  if (is.list(kind)) {
    if (!is_object(x)) stop(where, " must be an object")
    read_inner <- function(inner) read_field(x, inner, kind[[inner]], paste0(where, ".", inner))
    return(sapply(names(kind), read_inner, simplify = FALSE))
  }
  if (is.null(x) && kind %in% c("base64 numbers", "categories", "number or null")) {
    # JSON has no infinity, and only prune_threshold can be one.
    return(if (kind == "number or null") Inf)
  }
  value <- field_readers[[kind]](x)
  if (is.null(value)) stop(where, " is not valid: expected ", sub("(base64).*", "\\1", kind))
  value
}

is_number <- function(x) is.numeric(x) && length(x) == 1 && is.finite(x)

is_object <- function(x) is.list(x) && !is.null(names(x))

is_array_of <- function(x, is_item) is.list(x) && is.null(names(x)) && all(vapply(x, is_item, NA))

as_array <- function(items) if (length(items) == 1) I(items) else items

# Each reader gives a parsed value in the form that the engine's records have in R, or else NULL.
read_number <- function(x) if (is_number(x)) as.double(x)

read_numbers <- function(x) {
  if (is_array_of(x, is.numeric) && all(is.finite(unlist(x)))) as_array(as.double(unlist(x)))
}

read_integers <- function(x) {
  numbers <- read_numbers(x)
  if (!is.null(numbers) && all(numbers == round(numbers) & abs(numbers) < 2^31)) {
    as_array(as.integer(numbers))
  }
}

read_base64 <- function(text, type, size) {
  if (is.character(text) && grepl("^[A-Za-z0-9+/]*+={0,2}\\z", text, perl = TRUE)) {
    bytes <- if (nzchar(text)) jsonlite::base64_dec(text) else raw()
    if (length(bytes) %% size == 0) {
      as_array(readBin(bytes, type, length(bytes) / size, endian = "little"))
    }
  }
}

field_readers <- list(
  text = function(x) if (is.character(x)) x,
  number = read_number, `number or null` = read_number,
  count = function(x) if (is_number(x) && x >= 0 && x < 2^53 && x == round(x)) as.double(x),
  numbers = read_numbers, integers = read_integers,
  pair = function(x) if (length(x) == 2) read_integers(x),
  `numbers by name` = function(x) {
    if (is_object(x) && all(vapply(x, is_number, NA))) lapply(x, as.double)
  },
  categories = function(x) {
    if (length(x) > 0 && is_array_of(x, is.character)) as_array(unlist(x)) else read_numbers(x)
  },
  `base64 integers` = function(x) read_base64(x, "integer", 4),
  `base64 numbers` = function(x) read_base64(x, "double", 8)
)

read_names <- function(document, field, size) {
  names <- document[[field]]
  if (is.null(names)) {
    return(NULL)
  }
  is_name <- function(x) is.character(x) || (is_number(x) && x == round(x) && abs(x) <= 2^53)
  if (length(names) != size || !is_array_of(names, is_name)) {
    stop(field, " must be ", size, " strings or integers")
  }
  is_text <- vapply(names, is.character, NA)
  if (any(is_text)) names[!is_text] <- as_text(unlist(names[!is_text]))
  unlist(names)
}
