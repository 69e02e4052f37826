# usage: Rscript peer_fit.R MATRIX RESULT
# Fits greed's degree-corrected latent block model, and writes what peer_fit.py writes.
paths <- commandArgs(trailingOnly = TRUE)
y <- methods::as(Matrix::readMM(paths[1]), "CsparseMatrix")
library(greed)
set.seed(1)
seconds <- system.time(fit <- greed::greed(y, model = greed::DcLbm()))[["elapsed"]]
lines <- list(seconds, fit@clrow, fit@clcol)
writeLines(vapply(lines, paste, "", collapse = " "), paths[2])
