#' Plot a fit
#'
#' Clusters stand in the order of the merge tree, so that similar ones are neighbours. Missing
#' cells are grey, and names appear when they fit. A matrix with more cells than the plot has pixels
#' is binned, never made dense. Each kind takes one panel, so `par(mfrow = )` works.
#'
#' @param x A result of [lbm_fit()].
#' @param kind `"matrix"`: the reordered data, with lines between clusters. `"blocks"`: each block's
#'   posterior mean, or the likeliest of several texts; under `"negbin"` its factor and under
#'   `"ordinal"` its shift. `"tree"`: the merge hierarchy. `"trace"`: the ICL during the best run.
#'   `"runs"`: the histogram of the runs' ICL. `"residuals"`, for `"negbin"`, `"ordinal"` and
#'   `"dcpoisson"`: the matrix against what its row and column effects and covariates predict, so
#'   that the blocks stand out. Counts show their ratio to the predicted mean, shrunk towards 1 as
#'   far as they are noisy. Levels show how many steps they lie above the predicted mean. Blue is
#'   more than predicted and brown is less.
#' @param main The title; by default one that describes the plot.
#' @param ... Passed to [title()].
#' @return `x`, invisibly.
#' @examples
#' fit <- lbm_fit(house_votes$y, search = "A3", runs = 20, seed = 1)
#' for (kind in c("matrix", "blocks", "tree", "trace", "runs")) plot(fit, kind)
#'
#' counts <- lbm_simulate(c(80, 60), model = "negbin", effect_sd = 1, seed = 1)$y
#' plot(lbm_fit(counts, "negbin", seed = 1), "residuals")
#' @export
plot.lbm_fit <- function(x, kind = "matrix", main = NULL, ...) {
  painters <- list(
    matrix = plot_matrix, blocks = plot_blocks, tree = plot_tree, trace = plot_trace,
    runs = plot_runs, residuals = plot_residuals
  )
  draw(x, painters, kind, main, ...)
}

# A painter draws its plot and returns its title.
draw <- function(x, painters, kind, main, ...) {
  check_choice(kind, "kind", names(painters))
  grDevices::dev.hold()
  before <- graphics::par(mar = c(4.1, 4.6, 2.5, 1.1))
  on.exit({
    graphics::par(before)
    grDevices::dev.flush()
  })
  title <- painters[[kind]](x)
  if (!is.null(main)) title <- main
  # The title is centred on the plot, and shrinks where a panel is too narrow for it.
  room <- graphics::par("pin")[1] + 2 * min(graphics::par("mai")[c(2, 4)])
  width <- max(graphics::strwidth(title, "inches", font = 2))
  before <- c(before, graphics::par(cex.main = min(graphics::par("cex.main"), 0.95 * room / width)))
  graphics::title(title, ...)
  invisible(x)
}

plot_matrix <- function(fit, residuals = FALSE) {
  picture <- ask_fit(fit, "picture", size = plot_pixels(), residuals = residuals)
  pixels <- from_flat(picture$pixels, picture$shape[1])
  axis <- function(side, order, breaks) {
    n <- length(order)
    # Measuring a million names would take long, and they could not fit.
    names <- if (n <= 300) side_names(fit, side)[order + 1L]
    grid_axis(
      counted(n, c("row", "column")[side]), seq(0, 1, length.out = min(n, 300) + 1),
      breaks[breaks < n] / n, if (!is.null(names)) short_names(names)
    )
  }
  draw_grid(
    pixels, picture$scale, axis(1, picture$row_order, picture$row_breaks),
    axis(2, picture$col_order, picture$col_breaks),
    raster = TRUE
  )
  picture$title
}

plot_residuals <- function(fit) plot_matrix(fit, residuals = TRUE)

# A screen or bitmap drops the pixels that it has no room for, so the engine must bin to its size.
plot_pixels <- function() {
  if (names(grDevices::dev.cur()) %in% c("pdf", "svg", "postscript", "cairo_pdf")) {
    return(1000)
  }
  per_inch <- grDevices::dev.size("px") / grDevices::dev.size("in")
  min(2000, max(50, floor(0.75 * min(graphics::par("fin") * per_inch))))
}

plot_blocks <- function(fit) {
  picture <- ask_fit(fit, "block_picture")
  merges <- ask_fit(fit, "hierarchy")
  orders <- list(merges$row_order + 1L, merges$col_order + 1L)
  axes <- lapply(1:2, function(side) {
    sizes <- tabulate(side_labels(fit, side))[orders[[side]]]
    edges <- c(0, cumsum(sizes)) / sum(sizes)
    title <- c("row clusters", "column clusters")[side]
    grid_axis(title, edges, edges[-c(1, length(edges))], as.character(orders[[side]]))
  })
  values <- from_flat(picture$values, fit$n_clusters[1])[orders[[1]], orders[[2]], drop = FALSE]
  draw_grid(values, picture$scale, axes[[1]], axes[[2]])
  picture$title
}

plot_tree <- function(fit) {
  merges <- ask_fit(fit, "hierarchy")
  # The last merges cost thousands of times more than the first.
  unit <- 10^floor(log10(max(1, stats::median(merges$height) / 10, na.rm = TRUE)))
  stretch <- function(height) log1p(pmax(height, 0) / unit)
  thickness <- min(1, max(0.3, 20 * graphics::par("fin")[1] / sum(fit$n_clusters)))
  gap <- max(1, 0.06 * sum(fit$n_clusters))
  starts <- c(0, fit$n_clusters[1] + gap)
  graphics::plot.new()
  top <- max(1, stretch(merges$height))
  graphics::plot.window(c(0.5, sum(fit$n_clusters) + gap + 0.5), c(0, top))
  for (side in 1:2) {
    tree <- side_tree(merges, side)
    colour <- distinct_colours[c(2, 7)[side]]
    draw_branches(tree, starts[side], stretch(tree$height), col = colour, lwd = thickness)
    at <- starts[side] + seq_along(tree$order)
    if (graphics::strwidth(max(fit$n_clusters), cex = small_text) < 1) {
      graphics::mtext(tree$order, 1, at = at, cex = small_text * graphics::par("cex"))
    }
    label <- counted(length(at), c("row cluster", "column cluster")[side])
    graphics::mtext(label, 1, 1.5, adj = side - 1, cex = 0.9 * graphics::par("cex"))
  }
  ticks <- c(0, unit * 10^(0:15))
  graphics::axis(2, stretch(ticks), with_commas(ticks), las = 1, cex.axis = small_text)
  graphics::title(ylab = "ICL lost by merging", line = 3.6)
  "Merge hierarchy"
}

draw_branches <- function(tree, start, heights, ...) {
  n <- length(tree$order)
  x <- c(start + order(tree$order), numeric(n - 1))
  y <- c(numeric(n), heights)
  for (i in seq_len(n - 1)) {
    pair <- ifelse(tree$merge[i, ] < 0, -tree$merge[i, ], n + tree$merge[i, ])
    x[n + i] <- mean(x[pair])
    graphics::lines(rep(x[pair], each = 2), y[c(pair[1], n + i, n + i, pair[2])], ...)
  }
  graphics::points(x[seq_len(n)], numeric(n), pch = 20, cex = 0.5, ...)
}

plot_trace <- function(fit) {
  steps <- seq_len(nrow(fit$trace))
  graphics::plot(
    steps, fit$trace$icl,
    type = "o", pch = 20, cex = 0.7, col = distinct_colours[2], xlab = "step", ylab = "ICL"
  )
  last <- fit$trace[length(steps), ]
  sprintf(
    "The best run: %s x %s clusters, ICL %.2f",
    with_commas(last$n_row_clusters), with_commas(last$n_col_clusters), last$icl
  )
}

plot_runs <- function(fit) {
  icls <- fit$run_icls
  # Runs that reach one optimum can differ in the last bits.
  alike <- diff(range(icls)) < 1e-9 * max(1, abs(icls))
  graphics::hist(
    icls,
    breaks = if (alike) icls[1] + seq(-4.5, 4.5) else min(30, max(5, length(icls) %/% 2)),
    col = distinct_colours[6], border = "white", main = NULL, xlab = "ICL", ylab = "runs"
  )
  graphics::abline(v = max(icls), col = distinct_colours[7], lwd = 2)
  sprintf("%s, the best at %.2f", counted(length(icls), "run"), max(icls))
}
