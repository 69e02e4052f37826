# Runs lintr on all R code of the project, from its root. Any finding fails.
options(lintr.linter_file = normalizePath(".lintr"), warn = 2)
folders <- c("R", "python", "scripts", "tests", "benchmarks")
files <- list.files(folders, "[.]R(md)?$", full.names = TRUE, recursive = TRUE)
findings <- lapply(files, lintr::lint)
for (found in findings[lengths(findings) > 0]) print(found)
cat("lintr:", sum(lengths(findings)), "findings in", length(files), "files\n")
quit(status = as.integer(any(lengths(findings) > 0)))
