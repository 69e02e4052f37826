# Draws a coloured grid, first row on top, in the unit square, with its labels and its key.
# It sets the margins, which draw() puts back.

small_text <- 0.75

# An axis of the grid: the `edges` of its cells and the cluster `lines`, as shares of its length,
# and the cells' `labels`. It may have an axis of cluster `numbers`, which stand opposite the
# labels, or in their place if none fit.
grid_axis <- function(title, edges, lines = NULL, labels = NULL) {
  list(title = title, edges = edges, lines = lines, labels = labels)
}

draw_grid <- function(values, scale, rows, cols, raster = FALSE, overlay = NULL) {
  line <- graphics::par("csi")
  key_width <- text_width(c(scale$labels, scale$missing_label)) + (2.2 + nzchar(scale$title)) * line
  room <- graphics::par("fin") - c(key_width, 2.5 * line)
  # Each side's names take room from the other, so the fit is judged on what is surely left.
  rows <- fit_labels(rows, room[2] - min(text_width(cols$labels), 0.3 * room[2]) - 2 * line)
  cols <- fit_labels(cols, room[1] - text_width(rows$labels) - 2 * line)
  upright <- all(nchar(cols$labels) <= 2)
  below <- if (upright) line * (length(cols$labels) > 0) else text_width(cols$labels)
  depths <- pmin(c(below, text_width(rows$labels)), 0.35 * rev(room))
  beside <- text_width(rows$numbers$labels)
  graphics::par(mai = c(depths + 2 * line, 3 * line, key_width + beside))

  graphics::plot.new()
  graphics::plot.window(0:1, 0:1, xaxs = "i", yaxs = "i")
  colours <- array(paint(scale, values), dim(values))
  draw_cells(colours, rows$edges, cols$edges, raster)
  draw_cluster_lines(rows$lines, cols$lines)
  if (!is.null(overlay)) overlay()
  graphics::box(col = "grey40")
  draw_labels(cols, 1, cols$at, depths[1] / line, if (upright) 1 else 2)
  draw_labels(rows, 2, 1 - rows$at, depths[2] / line, 2)
  draw_numbers(cols$numbers, 3, cols$numbers$at)
  draw_numbers(rows$numbers, 4, 1 - rows$numbers$at)
  draw_key(scale, beside)
}

# A raster has cells of one size, and reads only the first and last of the `x` edges.
draw_cells <- function(colours, y, x, raster) {
  if (raster) {
    image <- grDevices::as.raster(colours)
    graphics::rasterImage(image, x[1], 0, x[length(x)], 1, interpolate = FALSE)
  } else {
    graphics::rect(
      x[col(colours)], 1 - y[row(colours) + 1], x[col(colours) + 1], 1 - y[row(colours)],
      col = colours, border = NA
    )
  }
}

text_width <- function(texts) {
  if (length(texts) == 0) 0 else max(graphics::strwidth(texts, "inches", cex = small_text))
}

# Keeps the labels whose interval is as high as a line of text.
fit_labels <- function(axis, inches) {
  widths <- diff(axis$edges)
  keep <- widths * inches >= 0.7 * small_text * graphics::par("csi") & !is.null(axis$labels)
  if (!is.null(axis$numbers)) axis$numbers <- fit_labels(axis$numbers, inches)
  if (!any(keep) && !is.null(axis$numbers)) {
    return(axis$numbers)
  }
  axis$at <- (axis$edges[-1] - widths / 2)[keep]
  axis$labels <- axis$labels[keep]
  axis
}

draw_labels <- function(axis, side, at, depth, direction) {
  size <- graphics::par("cex")
  if (length(at) > 0) {
    graphics::mtext(axis$labels, side, 0.25, at = at, las = direction, cex = small_text * size)
  }
  graphics::mtext(axis$title, side, depth + 0.6, las = 0, cex = 0.9 * size)
}

draw_numbers <- function(axis, side, at) {
  if (length(at) > 0) {
    size <- small_text * graphics::par("cex")
    graphics::mtext(axis$labels, side, 0.1, at = at, las = 1, cex = size)
  }
}

draw_cluster_lines <- function(rows, cols, span = 0:1) {
  # Many full lines would hide the data.
  style <- function(lines) {
    strength <- min(1, max(0.2, 20 / (length(lines) + 1)))
    list(col = grDevices::adjustcolor("#B2182B", strength), lwd = max(0.5, strength))
  }
  if (length(rows) > 0) {
    do.call(graphics::segments, c(list(span[1], 1 - rows, span[2], 1 - rows), style(rows)))
  }
  do.call(graphics::abline, c(list(v = cols), style(cols)))
}
