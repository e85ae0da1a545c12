# shellcheck shell=bash
# Bash completion for cobolsql. All that it offers is read from the program's help, so the two cannot
# differ. It does not need the bash-completion package, which only loads it.

# _cobolsql_offer TYPED COMPGEN_OPTIONS...
_cobolsql_offer() {
    local matches # A process substitution would need /dev/fd.
    matches=$(compgen "${@:2}" -- "$1") || return 0
    mapfile -t COMPREPLY <<<"$matches"
}

# _cobolsql_value TYPED HELP_LINE: an option's line is "  --name VALUE  help".
_cobolsql_value() {
    local typed=$1 value help
    read -r _ value help <<<"$2"
    case $value in
    FILE*) compopt -o default ;;
    FOLDER) compopt -o dirnames ;;
    [[:lower:]]*'|'*) _cobolsql_offer "$typed" -W "${value//|/ }" ;;
    NAME)
        # The help lists the names from "auto" on, among remarks.
        [[ $help == *auto* ]] || return 0
        help=$(sed -E 's/ \([^)]*\)//; s/: .*//; s/a code page such as//; s/,| or |\.\.\./ /g' <<<"auto${help#*auto}")
        _cobolsql_offer "$typed" -W "$help"
        ;;
    esac
}

_cobolsql() {
    local program=${1/#\~\//$HOME/} typed=$2 previous=$3 help line
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ ${COMP_WORDS[1]} == help ]]; then
        help=$("$program" --help 2>/dev/null) || return 0
        _cobolsql_offer "$typed" -W "--help --version $(sed -n '/^Commands:/,/^$/s/^  \([^ ]*\).*/\1/p' <<<"$help")"
        return
    fi
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return 0
    help=${help//$'\n'   /  } # Joins the lines of each option.

    # Bash splits --name=value into three words.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    # A single space after the name means that it takes a value.
    while IFS= read -r line; do
        if [[ $line == "  ${previous//_/-} "[!\ ]* && $previous == --* ]]; then
            _cobolsql_value "$typed" "$line"
            return
        fi
    done <<<"$help"
    [[ $help != *'[FOLDER...]'* ]] || compopt -o dirnames # for a word that starts no option
    _cobolsql_offer "$typed" -W "--help $(sed -n 's/^  \(--[^ ]*\).*/\1/p' <<<"$help")"
}

complete -F _cobolsql cobolsql
