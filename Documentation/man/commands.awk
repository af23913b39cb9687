# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Usage: awk -f commands.awk PREPROCESSED_SOURCE PAGE
# Print PAGE with @COMMANDS@ replaced by the help text of each "struct command".

# The joined string literals of a line of C, with their escapes as they are
function literals(line,    text) {
	while (match(line, /"([^"\\]|\\.)*"/)) {
		text = text substr(line, RSTART + 1, RLENGTH - 2)
		line = substr(line, RSTART + RLENGTH)
	}
	return text
}

# From a C string to roff, with real newlines
function to_roff(text,    roff, i, letter) {
	for (i = 1; i <= length(text); i++) {
		letter = substr(text, i, 1)
		if (letter == "\\") {
			letter = substr(text, ++i, 1)
			if (letter == "n")
				letter = "\n"
		}
		roff = roff (letter in glyph ? glyph[letter] : letter)
	}
	return roff
}

# An indented row: a term, which may have a short form and an argument, and what it means
function print_row(line,    width, meaning) {
	if (line ~ /^\\-., /)
		width = length("\\-x, ")
	match(substr(line, width + 1), line ~ /^[^ ]*\[=/ ? "^[^ ]+" : "^[^ ]+ ?[^ ]*")
	width += RLENGTH
	meaning = substr(line, width + 1)
	sub(/^ +/, "", meaning)
	print ".TP\n\\fB" substr(line, 1, width) "\\fR"
	if (meaning != "")
		print "\\&" meaning
}

function print_command(name,    lines, count, i, line, indent, examples, in_list) {
	print ".SS " name
	count = split(to_roff(usage[name]), lines, "\n")
	for (i = 1; i < count; i++) {
		line = lines[i]
		indent = match(line, /[^ ]/) - 1
		sub(/^ +/, "", line)
		if (examples) {
			print "\\&" line
		} else if (line == "Examples:") {
			print ".PP\n" line "\n.RS 2\n.EX"
			examples = 1
		} else if (sub(/^Usage: /, "", line) || (indent == 7 && line ~ /^navtty /)) {
			print "\\fB" line "\\fR\n.br"
			in_list = 1
		} else if (line == "") {
			in_list = 1
		} else if (indent > 6) {
			print "\\&" line
		} else if (indent) {
			print_row(line)
			in_list = 1
		} else {
			print (in_list ? ".PP\n" : "") "\\&" line
			in_list = 0
		}
	}
	if (examples)
		print ".EE\n.RE"
}

BEGIN {
	glyph["\\"] = "\\e"
	glyph["-"] = "\\-"
	glyph["'"] = "\\(aq"
}

FNR == NR {
	if ($0 ~ /^[ \t]*&[a-z]+_command,$/)
		order[++commands] = substr($1, 2, length($1) - length("&_command,"))
	else if ($0 ~ /^const struct command [a-z]+_command = /)
		defined = substr($4, 1, length($4) - length("_command"))
	else if ($0 ~ /^}/)
		defined = member = ""
	else if (defined && $1 ~ /^\./)
		member = $1
	if (member == ".usage")
		usage[defined] = usage[defined] literals($0)
	next
}

$0 == "@COMMANDS@" {
	for (number = 1; number <= commands; number++)
		print_command(order[number])
	next
}

{ print }
