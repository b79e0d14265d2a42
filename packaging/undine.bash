# shellcheck shell=bash
# Completion for bash. The words come from the program, so they are never out of date.
_undine() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=""
    if [[ $word == -* ]]; then
        words=$(undine --help | awk '/^  --/ { print $1 }')
    elif [[ $before == --quality ]]; then
        words="auto low medium high ultra"
    elif [[ $before == --mesh ]]; then
        words="usd ply obj geo none"
    elif [[ $COMP_CWORD == 1 || $before =~ ^(play|render|bake|check)$ ]]; then
        words=$(undine scenes | awk '{ print $1 }')
        [[ $COMP_CWORD != 1 ]] || words+=" $(undine --help | awk '/^  undine [a-z]/ { print $2 }')"
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _undine undine
