# Writes by_r.json, so that the tests need no R. In this folder:
#   python -c "import problems; problems.dump()" | Rscript by_r.R > by_r.json

narrow <- function(code) {
  old <- options(width = 12)
  on.exit(options(old))
  code
}
frame <- function(a) if (is.matrix(a)) as.data.frame(a) else data.frame(x = a)
unnamed <- function(a) data.frame(a)
with_names <- function(a) {
  if (is.matrix(a)) dimnames(a) <- list(paste0("r", seq_len(nrow(a))), paste0("v", seq_len(ncol(a))))
  else names(a) <- paste0("v", seq_along(a))
  a
}
with_rows <- function(a, rows) `rownames<-`(frame(a), rows[seq_len(NROW(a))])
shuffled <- function(a) with_rows(a, (7L * 0:22 + 5L) %% 23L)
dated <- function(a) with_rows(a, as.character(as.Date("2024-01-30") + 0:22))
again <- function(a) read.csv(text = capture.output(write.csv(a)))
commented <- function(mark, a) writeLines(paste(mark, capture.output(print(a))))

forms <- list(
  "write.table" = \(a) write.table(a),
  "write.table, no quotes" = \(a) write.table(a, quote = FALSE),
  "write.table, no row names" = \(a) write.table(a, row.names = FALSE),
  "write.table, no column names" = \(a) write.table(a, col.names = FALSE),
  "write.table, no column names or quotes" = \(a) write.table(a, col.names = FALSE, quote = FALSE),
  "write.table, no names" = \(a) write.table(a, row.names = FALSE, col.names = FALSE),
  "write.table, empty corner" = \(a) write.table(a, col.names = NA),
  "write.table, tabs" = \(a) write.table(a, sep = "\t"),
  "write.table, tabs, no quotes" = \(a) write.table(a, sep = "\t", quote = FALSE),
  "write.table, commas" = \(a) write.table(a, sep = ","),
  "write.table, commas, no quotes" = \(a) write.table(a, sep = ",", quote = FALSE),
  "write.table, decimal commas" = \(a) write.table(a, dec = ","),
  "write.table, names" = \(a) write.table(with_names(a)),
  "write.table, shuffled" = \(a) write.table(shuffled(a)),
  "write.table, shuffled, no quotes" = \(a) write.table(shuffled(a), quote = FALSE),
  "write.table, dates" = \(a) write.table(dated(a)),
  "write.table, formatted" = \(a) write.table(format(a, nsmall = 2)),
  "write.csv" = \(a) write.csv(a),
  "write.csv, no quotes" = \(a) write.csv(a, quote = FALSE),
  "write.csv, no row names" = \(a) write.csv(a, row.names = FALSE),
  "write.csv, names" = \(a) write.csv(with_names(a)),
  "write.csv, dates" = \(a) write.csv(dated(a)),
  "write.csv, saved twice" = \(a) write.csv(again(a)),
  "write.csv, saved twice, no row names" = \(a) write.csv(again(a), row.names = FALSE),
  "write.csv, numbers as names" = \(a) write.csv(setNames(frame(a), seq_len(NCOL(a))), row.names = FALSE),
  "write.csv2" = \(a) write.csv2(a),
  "write.csv2, no row names" = \(a) write.csv2(a, row.names = FALSE),
  "write" = \(a) write(t(a), "", if (is.matrix(a)) ncol(a) else 5),
  "write.matrix" = \(a) MASS::write.matrix(frame(a)),
  "print" = \(a) print(a),
  "print, narrow" = \(a) narrow(print(a)),
  "print, column" = \(a) print(as.matrix(a)),
  "print, names" = \(a) print(with_names(a)),
  "print, names, narrow" = \(a) narrow(print(with_names(a))),
  "print, decimal commas" = \(a) print(noquote(format(a, decimal.mark = ",")), right = TRUE),
  "print, after the prompt" = \(a) { cat("> a\n"); print(a); cat("> \n") },
  "print, by knitr" = \(a) commented("##", a),
  "print, by reprex" = \(a) commented("#>", a),
  "print, data frame" = \(a) print(unnamed(a)),
  "print, data frame, narrow" = \(a) narrow(print(frame(a))),
  "print, data frame, shuffled" = \(a) print(shuffled(a)),
  "print, data frame, dates" = \(a) print(dated(a)),
  "print, data frame, no row names" = \(a) print(frame(a), row.names = FALSE),
  "print, sparse" = \(a) print(Matrix::Matrix(a, sparse = TRUE)),
  "print, tibble" = \(a) print(tibble::as_tibble(frame(a))),
  "print, data.table" = \(a) print(data.table::as.data.table(frame(a))),
  "dput" = \(a) dput(a),
  "dput, names" = \(a) dput(with_names(a)),
  "dput, data frame" = \(a) dput(frame(a)),
  "dump" = \(a) dump("a", ""),
  "kable" = \(a) print(knitr::kable(frame(a))),
  "kable, row names" = \(a) print(knitr::kable(frame(a), row.names = TRUE)),
  "write_csv" = \(a) cat(readr::format_csv(frame(a))),
  "fwrite" = \(a) data.table::fwrite(frame(a), row.names = TRUE),
  "toJSON" = \(a) cat(jsonlite::toJSON(a)),
  "toJSON, data frame" = \(a) cat(jsonlite::toJSON(frame(with_names(a))))
)

arrays <- jsonlite::fromJSON(file("stdin"))
text <- function(form, a) paste(capture.output(invisible(form(a))), collapse = "\n")
written <- lapply(forms, \(form) sapply(arrays, text, form = form, USE.NAMES = FALSE) |> unname())
lines <- paste0('"', names(written), '": ', sapply(written, jsonlite::toJSON))
cat("{\n", paste(lines, collapse = ",\n"), "\n}\n", sep = "")
