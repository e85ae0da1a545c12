# Fills the .HELP lines of cobolsql.1.in from the program's help, so that the two cannot differ.
# Usage: COBOLSQL=PROGRAM awk -f man_page.awk cobolsql.1.in

function fail(message) {
    print "man_page.awk: " message >"/dev/stderr"
    exit 1
}

# Splits the help of a command, or for "" that of the program, into `parts`; gives their number.
function read_paragraphs(command, parts,    call, line, text) {
    call = "\"$COBOLSQL\" " command " --help"
    while ((call | getline line) > 0)
        text = text (text == "" ? "" : "\n") line
    if (close(call) != 0 || text == "")
        fail("cannot run " call)
    return split(text, parts, "\n\n")
}

# The paragraph of that help that begins with `start`, or "".
function paragraph(command, start,    parts, count, i) {
    count = read_paragraphs(command, parts)
    for (i = 1; i <= count; i++)
        if (index(parts[i], start) == 1)
            return parts[i]
    return ""
}

# Plain text as roff. Dashes and quotes must stay ASCII, so that they can be pasted into a shell.
function roff(text,    escaped, i, c) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        escaped = escaped (c in ESCAPES ? ESCAPES[c] : c)
    }
    gsub(/\n/, "\n\\\\\\&", escaped)
    return "\\&" escaped
}

function without_heading(text) {
    return substr(text, index(text, "\n") + 1)
}

function print_usage(command,    usage) {
    usage = paragraph(command, "Usage: ")
    sub(/^Usage: cobolsql [^ ]+ /, "", usage)
    print ".SY \"cobolsql " command "\"\n" roff(usage) "\n.YS"
}

# An option is "  --name VALUE  help", and its help may start or go on in further lines.
function print_options(text,    lines, count, i, cells, name, help) {
    gsub(/\n   +/, "  ", text)
    count = split(text, lines, "\n")
    for (i = 2; i <= count; i++) {
        split(lines[i], cells, "  +")
        name = cells[2]
        sub(/ .*/, "", name)
        help = substr(lines[i], length(cells[2]) + 3)
        gsub(/  +/, " ", help)
        print ".TP\n\\fB" roff(name) "\\fI" roff(substr(cells[2], length(name) + 1)) "\\fR\n" roff(substr(help, 2))
    }
}

# The paragraphs between the usage and the first list say what the command does.
function print_command(command,    parts, count, i) {
    print ".SS " command
    count = read_paragraphs(command, parts)
    for (i = 2; i <= count && parts[i] !~ /^(Options:|SOURCE )/; i++)
        print (i > 2 ? ".PP\n" : "") roff(parts[i])
    print_options(paragraph(command, "Options:"))
    print ".PP\n.EX\n" roff(without_heading(paragraph(command, "Examples:"))) "\n.EE"
}

BEGIN {
    ESCAPES["\\"] = "\\e"
    ESCAPES["-"] = "\\-"
    ESCAPES["'"] = "\\(aq"
    ESCAPES["`"] = "\\(ga"
    command_count = split(without_heading(paragraph("", "Commands:")), commands, "\n")
    if (!command_count)
        fail("the help lists no commands")
    for (n = 1; n <= command_count; n++) {
        split(commands[n], words, " ")
        commands[n] = words[1]
    }
}

/^\.\\"/ { next }

$1 != ".HELP" { print; next }

$2 == "synopsis" {
    for (n = 1; n <= command_count; n++)
        print_usage(commands[n])
    print ".SY cobolsql\n[COMMAND] \\-\\-help\n.YS\n.SY cobolsql\n\\-\\-version\n.YS"
}

$2 == "commands" {
    for (n = 1; n <= command_count; n++)
        print_command(commands[n])
}

$2 == "options" {
    options = paragraph("", "SOURCE ")
    print roff(substr(options, 1, index(options, "\n") - 1))
    print_options(options)
}

$2 == "status" { print roff(substr(paragraph("", "Exit status: "), length("Exit status: ") + 1)) }
