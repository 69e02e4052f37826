#' @rdname lbm_save
#' @export
lbm_load <- function(path) {
  check_path(path)
  if (!file.exists(path) || dir.exists(path)) refuse("there is no file '", path, "'")
  name <- as_utf8(path)
  # A large file of another kind is refused without reading it all.
  call_engine("check_file_start", list(name = name, content = file_content(path, 4096)))
  found <- call_engine("load", list(name = name, content = file_content(path, file.size(path))))
  names <- or_refuse(lapply(found[c("row_names", "col_names")], read_names), "cannot read ", path)
  new_fit(found$fit, found$data, names$row_names, names$col_names)
}

# The engine takes bytes four to an integer, filled up with spaces.
file_content <- function(path, size) {
  # An absolute path, since file() takes some names for addresses or devices.
  bytes <- or_refuse(readBin(normalizePath(path), "raw", size), "cannot read ", path)
  bytes <- c(bytes, rep(charToRaw(" "), -length(bytes) %% 4))
  I(readBin(bytes, "integer", length(bytes) / 4))
}

read_names <- function(json) {
  names <- jsonlite::parse_json(json, bigint_as_char = TRUE)
  is_text <- vapply(names, is.character, NA)
  if (any(is_text)) names[!is_text] <- as_text(unlist(names[!is_text]))
  unlist(names)
}
