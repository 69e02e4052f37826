library(testthat)
library(coblock)

test_check("coblock")
