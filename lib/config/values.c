// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads one value by the type of its key. Messages leave the key's name to the caller. */
#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "loader.h"

#define DIGITS	"0123456789"

/* The odd ones mean yes. */
static const char *const switch_words[] = {
	"no", "yes", "off", "on", "false", "true", "0", "1", NULL
};

bool nt_next_word(const char **list, char word[NT_WORD_SIZE])
{
	size_t length;

	if (!*list)
		return false;
	*list += strspn(*list, " ");
	length = strcspn(*list, " ");
	snprintf(word, NT_WORD_SIZE, "%.*s", (int)length, *list);
	*list += length;
	return length;
}

bool nt_list_has(const char *list, const char *word)
{
	char member[NT_WORD_SIZE];

	while (nt_next_word(&list, member))
		if (!strcasecmp(member, word))
			return true;
	return false;
}

static int find_choice(const char *const *choices, const char *word)
{
	for (int i = 0; choices && choices[i]; i++)
		if (!strcasecmp(choices[i], word))
			return i;
	return -1;
}

static int parse_choice(const char *const *choices, const char *word)
{
	struct nt_nearest nearest = { .typed = word };
	int choice = find_choice(choices, word);
	char all[128] = "";

	if (choice >= 0)
		return choice;
	for (; *choices; choices++) {
		size_t used = strlen(all);

		nt_nearest_offer(&nearest, *choices);
		snprintf(all + used, sizeof(all) - used, "%s%s", used ? ", " : "", *choices);
	}
	return nt_fail(EINVAL, "\"%s\" is not one of %s; did you mean \"%s\"?", word, all,
		       nearest.best);
}

static int parse_flags(struct nt_param *param, const struct nt_key *key)
{
	const char *list = param->text;
	char word[NT_WORD_SIZE];
	unsigned int flags = 0;

	while (nt_next_word(&list, word)) {
		int choice = parse_choice(key->choices, word);

		if (choice < 0)
			return -1;
		flags |= BIT(choice);
	}
	param->number = flags;
	return 0;
}

/* Whether the mark in a number such as 1,250 may be there to group thousands */
static bool may_group_thousands(const char *text, char mark)
{
	const char *digits = text + strspn(text, "+-");
	size_t before = strspn(digits, DIGITS);

	return before >= 1 && before <= 3 && *digits != '0' && digits[before] == mark &&
	       strspn(digits + before + 1, DIGITS) == 3 && !digits[before + 4];
}

/* In any locale that the program may have set, with a decimal point or a decimal comma */
static bool read_decimal(const char *text, double *value)
{
	char copy[NT_WORD_SIZE], *comma, *end;
	locale_t plain;

	if (text[strspn(text, DIGITS "+-.,eE")])
		return false;
	snprintf(copy, sizeof(copy), "%s", text);
	comma = strchr(copy, ',');
	if (comma)
		*comma = '.';
	plain = newlocale(LC_NUMERIC_MASK, "C", NULL);
	if (!plain)
		return false;
	*value = strtod_l(copy, &end, plain);
	freelocale(plain);
	return !*end;
}

static int parse_number(struct nt_param *param, const struct nt_key *key)
{
	bool whole = key->type == NT_KEY_INTEGER;
	const char *text = param->text;

	param->number = 0;
	if (find_choice(key->choices, text) >= 0)
		return 0;
	if (may_group_thousands(text, ',') || (whole && may_group_thousands(text, '.')))
		return nt_fail(EINVAL, "\"%s\" may have decimals or group thousands; %s", text,
			       whole ? "write only digits" : "write a decimal point, or no comma");
	if (!read_decimal(text, &param->number))
		return nt_fail(EINVAL, "\"%s\" is not a number%s%s; write one, with no unit", text,
			       key->choices ? " or " : "", key->choices ? key->choices[0] : "");
	if (whole && param->number != floor(param->number))
		return nt_fail(EINVAL, "\"%s\" is not a whole number", text);
	if (param->number < key->low || param->number > key->high)
		return nt_fail(ERANGE, "%s is not from %.10g to %.10g%s%s", text, key->low,
			       key->high, key->choices ? ", or " : "",
			       key->choices ? key->choices[0] : "");
	return 0;
}

static int parse_code(char *text, const struct nt_key *key)
{
	size_t letters = 0, digits;

	for (; isalpha((u8)text[letters]); letters++)
		text[letters] = (char)toupper((u8)text[letters]);
	digits = strspn(text + letters, DIGITS);
	if (letters == (size_t)key->low && digits == (size_t)key->high && !text[letters + digits])
		return 0;
	if (!key->high)
		return nt_fail(EINVAL, "\"%s\" is not %g letters", text, key->low);
	return nt_fail(EINVAL, "\"%s\" is not %g letters and %g digits", text, key->low, key->high);
}

/* Remove the spaces beside any of @marks, and all but one of a run of them. */
static void squeeze(char *text, const char *marks)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		bool after_mark = out == text || strchr(marks, out[-1]);

		if (*in != ' ' || !(after_mark || in[1] == ' ' || strchr(marks, in[1])))
			*out++ = *in;
	}
	*out = '\0';
}

/* A comma that starts no "option=value" separates the members of a list. A layout is a path. */
static void tidy_list(char *text)
{
	const char *option = text;

	squeeze(text, ",=");
	for (char *at = text; *at; at++) {
		if (*at == ',' && at[1 + strcspn(at + 1, ",= ")] != '=')
			*at = ' ';
		if (*at == ',' || *at == ' ')
			option = at + 1;
		else if (nt_after_prefix(option, "talker="))
			*at = (char)toupper((u8)*at);
		else if (!nt_after_prefix(option, "layout="))
			*at = (char)tolower((u8)*at);
	}
	squeeze(text, "");
}

static void tidy_endpoint(char *text)
{
	squeeze(text, ":,");
	for (; *text && *text != ':' && *text != '/'; text++)
		*text = (char)tolower((u8)*text);
}

static int set_choice(struct nt_param *param, int choice)
{
	param->number = choice;
	return choice < 0 ? -1 : 0;
}

static int parse_text(struct nt_param *param, const struct nt_key *key)
{
	char *text = param->text;
	int choice;

	switch (key->type) {
	case NT_KEY_PATH:
		if (*text != '/' && find_choice(key->choices, text) < 0)
			return nt_fail(EINVAL, "the path \"%s\" does not start with /", text);
		return 0;
	case NT_KEY_NUMBER:
	case NT_KEY_INTEGER:
		return parse_number(param, key);
	case NT_KEY_SWITCH:
		choice = parse_choice(switch_words, text);
		return set_choice(param, choice < 0 ? choice : choice % 2);
	case NT_KEY_CHOICE:
		return set_choice(param, parse_choice(key->choices, text));
	case NT_KEY_CODE:
		return parse_code(text, key);
	case NT_KEY_ENDPOINT:
		tidy_endpoint(text);
		return 0;
	case NT_KEY_TEXT:
		return 0;
	default:
		tidy_list(text);
		if (!*text)
			return nt_fail(EINVAL, "the list is empty");
		return key->type == NT_KEY_FLAGS ? parse_flags(param, key) : 0;
	}
}

int nt_param_parse(struct nt_param *param, const struct nt_key *key, const char *text)
{
	size_t length = strlen(text);

	if (*text == '"' || *text == '\'') {
		if (length < 2 || text[length - 1] != *text)
			return nt_fail(EINVAL, "the quote is not closed; \" ;\" starts a comment");
		text++;
		length -= 2;
	}
	if (!length)
		return nt_fail(EINVAL, "the value is missing");
	free(param->text);
	param->text = strndup(text, length);
	if (!param->text)
		return nt_fail(ENOMEM, "out of memory");
	return parse_text(param, key);
}
