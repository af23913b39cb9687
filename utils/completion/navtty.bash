# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Completion for navtty and navttyd. Every word comes from the tools' own help, so none is stale.

# _navtty_formats TOOL WORD: the names, or after "NAME," that format's options with their choices
_navtty_formats() {
	if [[ $2 != *,* ]]; then
		"$1" formats | cut -d' ' -f1
		return
	fi
	"$1" formats -- "${2%%,*}" | before=${2%,*}, awk -F'`' '/^- \*\*Option\*\*/ {
		print ENVIRON["before"] $2
		sub(/=.*/, "=", $2)
		for (i = 4; $(i - 1) ~ /, $/ && $(i - 1) !~ /\./; i += 2)
			print ENVIRON["before"] $2 $i
	}'
}

# _navtty_candidates WORD TOOL [EARLIER_WORD...]: nothing stands for a file
_navtty_candidates() {
	local word=$1 tool=$2 command=${3:-} previous=${*: -1} help argument=

	if [[ $tool == *navttyd ]]; then
		help=$("$tool" --help)
	elif [ -z "$command" ]; then
		"$tool" --help | awk '/^  [a-z]/ { print $1 } END { print "--help\n--version" }'
		return
	else
		help=$("$tool" "$command" --help)
	fi
	help=$(grep -E '^ +-' <<<"$help")

	[[ ! $previous =~ ^--?[a-z-]+$ ]] ||
		argument=$(sed -nE "s/^ +(-., )?$previous(, [^ ]+)? ([^ ]+).*/\3/p" <<<"$help")
	case $argument in
	FORMAT*) _navtty_formats "$tool" "$word" ;;
	*'|'*) tr '|' '\n' <<<"$argument" | grep '^[a-z]' ;;
	'')
		if [[ $word == -* ]]; then
			sed -E 's/^ +(-., )?([a-z-]+).*/\2/; $a--help' <<<"$help"
		elif [ "$command" = formats ]; then
			_navtty_formats "$tool" ''
		fi
		;;
	esac
}

# COMP_WORDS is split at "=" and ":", so this reads the line itself. $2 is what bash will replace.
_navtty() {
	local line=${COMP_LINE:0:COMP_POINT} word words candidate

	word=${line##*[[:space:]]}
	read -r -a words <<<"${line%"$word"}"
	COMPREPLY=()
	while read -r candidate; do
		[[ $candidate != "$word"* ]] || COMPREPLY+=("${candidate#"${word%"$2"}"}")
	done < <(_navtty_candidates "$word" "${words[0]/#\~\//$HOME/}" "${words[@]:1}" 2>/dev/null)
}

complete -o default -F _navtty navtty navttyd
