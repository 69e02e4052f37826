# A colour scale is a list: `paint` turns values into colours, and `key` draws its legend.

missing_colour <- "#C4C4C4"

# Okabe and Ito's colours, which colour-blind readers can tell apart, less black and grey.
distinct_colours <- c("#E69F00", "#0072B2", "#009E73", "#F0E442", "#CC79A7", "#56B4E9", "#D55E00")

white_to_blue <- function(n) {
  grDevices::colorRampPalette(c("white", "#C6DBEF", "#4292C6", "#08519C", "#041A3D"))(n)
}

scale_for <- function(model, values) {
  seen <- values[!is.na(values)]
  if (length(seen) == 0) seen <- 0
  if (model %in% c("gaussian", "categorical")) {
    # A few outliers would otherwise leave one colour for all the rest.
    limits <- stats::quantile(seen, c(0.005, 0.995), names = FALSE)
    if (limits[1] == limits[2]) limits <- range(seen)
    return(gradient(grDevices::hcl.colors(256, "viridis"), limits))
  }
  if (model == "bernoulli" && max(seen) > 0.5) {
    return(gradient(white_to_blue(256), c(0, 1)))
  }
  # Counts are skewed, and a binned sparse matrix is nearly empty: roots show the small values.
  top <- if (any(seen > 0)) stats::quantile(seen[seen > 0], 0.995, names = FALSE) else 1
  gradient(white_to_blue(256), c(0, top), sqrt)
}

gradient <- function(colours, limits, stretch = identity) {
  if (limits[1] == limits[2]) limits <- limits + c(-1, 1) * max(abs(limits[1]) * 1e-3, 0.5)
  share <- function(values) {
    stretch((pmin(pmax(values, limits[1]), limits[2]) - limits[1]) / diff(limits))
  }
  ticks <- pretty(limits)
  ticks <- ticks[ticks >= limits[1] & ticks <= limits[2]]
  labels <- format(ticks, trim = TRUE, digits = 12)
  list(
    labels = labels,
    paint = function(values) colours[1 + round(share(values) * (length(colours) - 1))],
    key = function(left, right, top, line) {
      bottom <- 0.35 * top
      graphics::rasterImage(grDevices::as.raster(rev(colours)), left, bottom, right, top)
      graphics::rect(left, bottom, right, top, border = "grey40")
      at <- bottom + share(ticks) * (top - bottom)
      graphics::text(right, at, labels, pos = 4, offset = 0.3, cex = small_text)
      bottom - line
    }
  )
}

# For values that are ranks of `categories`, counting from 0.
swatches <- function(categories, colours = category_colours(categories), most = 20) {
  force(colours)
  shown <- unique(round(seq(1, length(categories), length.out = min(length(categories), most))))
  if (is.numeric(categories)) categories <- format(categories, trim = TRUE, drop0trailing = TRUE)
  labels <- short_names(categories[shown], 14)
  list(
    labels = labels,
    paint = function(values) colours[values + 1],
    key = function(left, right, top, line) {
      draw_swatches(colours[shown], labels, left, right, top, line)
    }
  )
}

category_colours <- function(categories) {
  n <- length(categories)
  if (is.character(categories) && n <= length(distinct_colours)) {
    distinct_colours[seq_len(n)]
  } else if (is.numeric(categories) && categories[1] == 0) {
    c("white", grDevices::hcl.colors(max(n - 1, 2), "viridis", rev = TRUE))
  } else {
    grDevices::hcl.colors(max(n, 2), "viridis")
  }
}

# Returns the height at which the next part of the key may start.
draw_swatches <- function(colours, labels, left, right, top, line) {
  tops <- top - (seq_along(labels) - 1) * line
  graphics::rect(left, tops - 0.8 * line, right, tops, col = colours, border = "grey40")
  graphics::text(right, tops - 0.4 * line, labels, pos = 4, offset = 0.3, cex = small_text)
  top - length(labels) * line
}
