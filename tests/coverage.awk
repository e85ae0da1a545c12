# Adds up gcov's summaries of C files. `root` is the project's folder, ending in a slash.
/^File / {
    file = substr($0, 7, length($0) - 7)
    if (index(file, root) == 1)
        file = substr(file, length(root) + 1)
}

/^Lines executed:/ && file ~ /\.c$/ {
    percent = substr($2, length("executed:") + 1) + 0
    printf "%5.1f%% of %4d  %s\n", percent, $4, file | "sort -rn"
    reached += int(percent * $4 / 100 + 0.5)
    lines += $4
    file = ""
}

END {
    close("sort -rn")
    if (!lines) {
        print "gcov reported no lines" > "/dev/stderr"
        exit 1
    }
    printf "Line coverage of src/core/ and xfd/: %.1f%% (%d of %d)\n", 100 * reached / lines, reached, lines
}
