#' Plot a fit
#'
#' Clusters stand in the order of the merge tree, so that similar ones are neighbours, and their
#' nodes by falling mean. With very many clusters, lines show only the main branches. Missing
#' cells are grey, and names appear when they fit. A matrix with more cells than the plot has pixels
#' is binned, never made dense. Each kind takes one panel, so `par(mfrow = )` works.
#'
#' The parts of a mixed fit stand side by side, with their keys below. Where their names do not
#' fit above them, numbers link them to the keys. Each part has a tree of its own.
#'
#' @param x A result of [lbm_fit()].
#' @param kind `"matrix"`: the reordered data, with lines between clusters. `"blocks"`: each block's
#'   posterior mean, or the likeliest of several texts; under `"negbin"` its factor and under
#'   `"ordinal"` its shift. `"tree"`: the merge hierarchy. `"trace"`: the ICL during the best run.
#'   `"runs"`: the histogram of the runs' ICL. `"residuals"`, for `"negbin"`, `"ordinal"` and
#'   `"dcpoisson"`: the matrix against what its row and column effects and covariates predict, so
#'   that the blocks stand out. Counts show their ratio to the predicted mean, shrunk towards 1 as
#'   far as they are noisy. Levels show how many steps they lie above the predicted mean. Blue is
#'   more than predicted and brown is less. `"markers"`: what sets each row cluster apart.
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
    runs = plot_runs, residuals = plot_residuals, markers = plot_markers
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
  size <- if (has_parts(fit)) panel_pixels(fit) else plot_pixels()
  merges <- ask_fit(fit, "hierarchy")
  picture <- ask_fit(
    fit, "picture",
    size = size, residuals = residuals, hierarchy = lapply(merges[c("side", "kept", "absorbed")], I)
  )
  title <- function(side) {
    paste0(counted(sum(!is.na(side_labels(fit, side))), c("row", "column")[side]), ", by cluster")
  }
  axis <- function(side, clusters, nodes) {
    numbers <- cluster_axis(fit, merges, side, clusters, title(side))
    # Measuring a million names would take long, and they could not fit.
    if (length(nodes) > 300 || is.null(side_names(fit, side))) {
      return(numbers)
    }
    labels <- short_names(side_names(fit, side)[nodes])
    edges <- seq(0, 1, length.out = length(nodes) + 1)
    c(grid_axis(title(side), edges, numbers$lines, labels), list(numbers = numbers))
  }
  pictures <- if (has_parts(fit)) picture$panels else list(picture)
  panels <- Map(function(part, clusters) {
    list(
      name = part$name, values = from_flat(part$pixels, part$shape[1]), scale = part$scale,
      caption = part$scale$title, cols = axis(2, clusters, part$col_order + 1L)
    )
  }, pictures, clusters_by_part(fit))
  rows <- axis(1, seq_len(fit$n_clusters[1]), pictures[[1]]$row_order + 1L)
  draw_parts(fit, panels, rows, title(2), raster = TRUE)
  paste0(picture$title, merges$lines_note)
}

# The axis of some `clusters` in the tree's `order`, with lines between the main branches.
cluster_axis <- function(fit, merges, side, clusters, title) {
  order <- cluster_order(merges, side, clusters)
  sizes <- tabulate(side_labels(fit, side))[clusters[order]]
  edges <- c(0, cumsum(sizes)) / sum(sizes)
  branches <- merges[[c("row_branches", "col_branches")[side]]][clusters[order]]
  lines <- edges[-c(1, length(edges))][diff(branches) != 0]
  c(grid_axis(title, edges, lines, as.character(clusters[order])), list(order = order))
}

draw_parts <- function(fit, panels, rows, cols_title, raster = FALSE) {
  if (has_parts(fit)) {
    draw_panels(panels, panel_shares(fit), rows, cols_title, raster)
  } else {
    draw_grid(panels[[1]]$values, panels[[1]]$scale, rows, panels[[1]]$cols, raster)
  }
}

plot_residuals <- function(fit) plot_matrix(fit, residuals = TRUE)

# A screen or bitmap drops the pixels that it has no room for, so the engine must bin to its size.
plot_pixels <- function(shares = c(0.75, 0.75)) {
  if (names(grDevices::dev.cur()) %in% c("pdf", "svg", "postscript", "cairo_pdf")) {
    return(1000)
  }
  per_inch <- grDevices::dev.size("px") / grDevices::dev.size("in")
  min(2000, max(50, floor(min(shares * (graphics::par("fin") * per_inch)))))
}

# The engine bins all panels to one size, so it is that of the narrowest whose columns do not fit.
panel_pixels <- function(fit) {
  room <- vapply(panel_shares(fit), function(share) plot_pixels(c(0.75 * share, panels_height)), 0)
  counts <- vapply(fit$parts, function(part) length(part$col_labels), 0)
  min(plot_pixels(c(0.75, panels_height)), room[counts > room])
}

plot_blocks <- function(fit) {
  picture <- ask_fit(fit, "block_picture")
  merges <- ask_fit(fit, "hierarchy")
  axis <- function(side, clusters) {
    cluster_axis(fit, merges, side, clusters, c("row clusters", "column clusters")[side])
  }
  rows <- axis(1, seq_len(fit$n_clusters[1]))
  panels <- Map(function(part, clusters) {
    cols <- axis(2, clusters)
    values <- from_flat(part$values, fit$n_clusters[1])[rows$order, cols$order, drop = FALSE]
    list(name = part$name, values = values, scale = part$scale, caption = part$caption, cols = cols)
  }, if (has_parts(fit)) picture$panels else list(picture), clusters_by_part(fit))
  draw_parts(fit, panels, rows, "column clusters")
  paste0(picture$title, merges$lines_note)
}

plot_tree <- function(fit) {
  merges <- ask_fit(fit, "hierarchy")
  # The last merges cost thousands of times more than the first.
  unit <- 10^floor(log10(max(1, stats::median(merges$height) / 10, na.rm = TRUE)))
  stretch <- function(height) log1p(pmax(height, 0) / unit)
  thickness <- min(1, max(0.3, 20 * graphics::par("fin")[1] / sum(fit$n_clusters)))
  gap <- max(1, 0.06 * sum(fit$n_clusters))
  # The rows' tree, then one for each part's columns, with room for the part's name before it.
  clusters <- c(list(seq_len(fit$n_clusters[1])), clusters_by_part(fit))
  sides <- pmin(seq_along(clusters), 2)
  ends <- cumsum(lengths(clusters) + c(0, gap, rep(1, length(clusters) - 2)))
  starts <- ends - lengths(clusters)
  graphics::plot.new()
  graphics::plot.window(c(0.5, max(ends) + 0.5), c(0, max(1, stretch(merges$height))))
  for (i in seq_along(clusters)) {
    tree <- side_tree(merges, sides[i], clusters[[i]])
    colour <- distinct_colours[c(2, 7)[sides[i]]]
    draw_branches(tree, starts[i], stretch(tree$height), col = colour, lwd = thickness)
    if (graphics::strwidth(max(fit$n_clusters), cex = small_text) < 1) {
      at <- starts[i] + seq_along(tree$order)
      graphics::mtext(tree$labels[tree$order], 1, at = at, cex = small_text * graphics::par("cex"))
    }
  }
  if (has_parts(fit)) draw_tree_names(short_names(names(fit$parts)), starts[-1] + 1)
  for (side in 1:2) {
    label <- counted(fit$n_clusters[side], c("row cluster", "column cluster")[side])
    graphics::mtext(label, 1, 1.5, adj = side - 1, cex = 0.9 * graphics::par("cex"))
  }
  ticks <- c(0, unit * 10^(0:15))
  graphics::axis(2, stretch(ticks), with_commas(ticks), las = 1, cex.axis = small_text)
  graphics::title(ylab = "ICL lost by merging", line = 3.6)
  "Merge hierarchy"
}

# Upright, to the left of each tree's first leaf, if the gaps between the trees have room.
draw_tree_names <- function(names, first_leaves) {
  leaf <- graphics::par("pin")[1] / diff(graphics::par("usr")[1:2])
  size <- min(small_text, 2 * leaf / graphics::par("csi"))
  if (size < 0.4) {
    return()
  }
  graphics::text(first_leaves, 0, names, srt = 90, adj = c(0, -0.6), cex = size, xpd = NA)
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
