# shellcheck shell=bash
# Completion for torsamp and torsamp-submit. It asks the program, so it is never out of date.
_torsamp() {
    local program=$1 word=$2 choices help=(--help)
    if [[ $program != *-submit ]]; then help=("${COMP_WORDS[1]}" --help); fi
    if [[ $program != *-submit && $COMP_CWORD -eq 1 ]]; then
        choices=$("$program" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p')
    elif [[ $word == -* ]]; then
        choices=$("$program" "${help[@]}" 2>/dev/null | grep '^  -' |
            grep -oE -- '--[A-Za-z][A-Za-z.-]*' | sort -u)
        if [[ $choices == *--SECTION.KEY* ]]; then
            choices=${choices//--SECTION.KEY/}$'\n'$("${program%-submit}" template |
                awk -F '[][ #]+' '/^\[/ { section = $2 } / = / { print "--" section "." ($1 ? $1 : $2) }')
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices:-}" -- "$word")
}
complete -o default -F _torsamp torsamp torsamp-submit
