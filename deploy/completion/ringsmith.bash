# Tab completion for ringctl and ringd. It reads their --help, so it knows every command and option.
# shellcheck shell=bash

# Prints the names under the heading "Commands:" of the help on standard input.
_ringsmith_commands() {
  sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\) .*/\1/p'
}

# Prints the agent's ids of "nodes", "links" or "rings". Further arguments say where the agent is.
_ringsmith_ids() {
  local program=$1 list=$2 command=topology
  shift 2
  [[ $list != rings ]] || command=design
  "$program" "$@" --timeout 1 "$command" --json 2>/dev/null |
    sed -n "/^ \"$list\": \[$/,/^ \]/s/^ *\"id\": \"\([^\\]*\)\",\{0,1\}$/\1/p"
}

# Offers those lines of standard input that start with $1. Ids are never read as shell code.
_ringsmith_offer() {
  local line
  while IFS= read -r line; do
    printf -v line '%q' "$line"
    [[ $line != "$1"* ]] || COMPREPLY+=("$line")
  done
}

_ringsmith() {
  local program=${1/#\~/$HOME} current=$2
  local top_help help word entry words path=() server=() arguments=0 option=
  COMPREPLY=()
  top_help=$("$program" --help 2>/dev/null) || return
  help=$top_help

  # COMP_WORDS is split at colons too, which would tear an address apart.
  read -ra words <<<"${COMP_LINE:0:COMP_POINT}"
  [[ ${COMP_LINE:COMP_POINT-1:1} == " " ]] || unset 'words[-1]'
  for word in "${words[@]:1}"; do
    if [[ -n $option ]]; then
      [[ $option != --server ]] || server=(--server "$word")
      option=
    elif [[ $word == -* ]]; then
      ! grep -qE -- "^  (-.,)?${word//[^a-z-]/}(,--[a-z]+)? [^ ]" <<<"$help"$'\n'"$top_help" || option=$word
    elif _ringsmith_commands <<<"$help" | grep -qxF -- "$word"; then
      path+=("$word")
      help=$("$program" "${path[@]}" --help 2>/dev/null)
    else
      arguments=$((arguments + 1))
    fi
  done

  if [[ -n $option ]]; then
    # An entry's later lines are indented further than its first.
    entry=$(sed -z 's/\n    */ /g' <<<"$help" | grep -m1 -F -- "  $option ")
    if [[ $entry =~ One\ of:\ (.*) || $entry =~ \{([^}]*)\} || $entry =~ \ ([a-z]+\|[a-z|]+) ]]; then
      _ringsmith_offer "$current" < <(tr -s ',| ' '\n' <<<"${BASH_REMATCH[1]}")
    fi
  elif [[ $current == -* ]]; then
    _ringsmith_offer "$current" < <(
      { echo "$help"; sed -n '/^Options of every command:/,/^$/p' <<<"$top_help"; } |
        sed -n 's/^  \(-.,\)\{0,1\}\(--[a-z-]*\).*/\2/p' | sort -u)
  else
    case "${path[*]} $arguments" in
      "link add "[12] | "node set 0" | "node remove 0" | "adm 0" | "device check 0")
        _ringsmith_offer "$current" < <(_ringsmith_ids "$program" nodes "${server[@]}") ;;
      "link set 0" | "link remove 0" | "link down "* | "link up "*)
        _ringsmith_offer "$current" < <(_ringsmith_ids "$program" links "${server[@]}") ;;
      "ring pin 0" | "ring unpin 0")
        _ringsmith_offer "$current" < <(_ringsmith_ids "$program" rings "${server[@]}") ;;
      "completion 0") _ringsmith_offer "$current" <<<bash ;;
      *) _ringsmith_offer "$current" < <(_ringsmith_commands <<<"$help") ;;
    esac
  fi
}

# Where nothing is offered, the shell completes file names.
complete -o default -F _ringsmith ringctl ringd
