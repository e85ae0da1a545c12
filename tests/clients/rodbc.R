# RODBC, which has no parameters. Usage: DSN [SQL]; see test_clients.py.
options(warn = 2)
library(RODBC)

arguments <- commandArgs(trailingOnly = TRUE)
db <- odbcConnect(arguments[1])
if (length(arguments) > 1) {
    # Without as.is, R would make doubles of the decimals.
    rows <- sqlQuery(db, arguments[2], as.is = TRUE)
    if (!is.data.frame(rows)) stop(paste(rows, collapse = "\n"))
    write.table(rows, sep = "|", na = "", quote = FALSE, row.names = FALSE, col.names = FALSE)
} else {
    writeLines(sqlTables(db)$TABLE_NAME)
}
odbcClose(db)
