# The parts of a mixed fit.

# A fit that 0.1.0 saved has no such field.
has_parts <- function(fit) length(fit[["parts"]]) > 0

# Each part as an ordinary fit, by name.
part_fits <- function(record, data, row_names, col_names) {
  if (is.null(data[["parts"]])) {
    return(list())
  }
  records <- call_engine("parts", list(data = data, fit = record))$fits
  parts <- Map(function(own_record, own_data) {
    new_fit(own_record, own_data, row_names, col_names[part_columns(own_data)])
  }, records, data$parts)
  stats::setNames(parts, part_names(data))
}

# The cells are kept in the parts alone, or saveRDS() would write them twice.
without_cells <- function(data) {
  if (!is.null(data[["parts"]])) data$parts <- list()
  data
}

whole_data <- function(fit) {
  data <- fit$.data
  if (has_parts(fit)) data$parts <- lapply(unname(fit$parts), `[[`, ".data")
  data
}

part_names <- function(data) vapply(data[["parts"]], `[[`, "", "name")

part_columns <- function(part_data) unclass(part_data$columns) + 1L

left_out_columns <- function(data) vapply(data$left_out, `[[`, 0, "column") + 1

# The column clusters of each part, as labels of the whole fit. One matrix counts as one part.
clusters_by_part <- function(fit) {
  parts <- if (has_parts(fit)) fit$parts else list(fit)
  counts <- vapply(parts, function(part) part$n_clusters[2], 0L)
  Map(function(count, last) seq_len(count) + last - count, counts, cumsum(counts))
}
