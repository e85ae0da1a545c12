# Checks that includes run one way, in the order of the table of folders in the first file.
# Usage, from the project's root: awk -f tests/includes.awk docs/architecture.md ./SOURCE...

function folder_of(path) {
    sub(/^\.\//, "", path)
    sub(/(\/posix|\/windows)?\/[^\/]*$/, "", path)
    return path
}

function refuse(reason) {
    print FILENAME ":" FNR ": " reason ": " $0
    faults = 1
}

NR == FNR {
    if (/^## /)
        in_table = $0 == "## Folders"
    if (in_table && split($0, cells, "`") >= 3 && cells[1] == "| ")
        rank[cells[2]] = ++folders
    next
}

FNR == 1 {
    own = folder_of(FILENAME)
    if (!(own in rank))
        refuse("list this folder in the architecture page")
}

/^ *# *include *"/ && own in rank {
    split($0, quoted, "\"")
    other = folder_of(quoted[2])
    if (!(other in rank) || rank[other] > rank[own])
        refuse("an include must name its own folder or an earlier one, from the root")
}

/^ *# *include *<(sql|odbc)/ && own ~ /^(src\/core|xfd)/ {
    refuse("this folder must not depend on SQLite or ODBC")
}

/^ *# *include *<(sql\.h|sqlext|sqlucode|odbc)/ && own !~ /^odbc-shim/ {
    refuse("only the driver may depend on ODBC")
}

END { exit faults }
