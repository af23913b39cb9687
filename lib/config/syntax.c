// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Sections and keys, through inih. It tells its handler neither the line nor
 * that a section began, cuts long lines short and reports one error only, so it
 * is fed one prepared line at a time. No message quotes a whole line, which
 * might hold a password.
 */
#include <ctype.h>
#include <ini.h>
#include <strings.h>

#include "loader.h"

#define HEADER_MAX	50	/* inih cuts a longer one short */
#define NAME_CHARACTERS	"abcdefghijklmnopqrstuvwxyz0123456789_-."

struct reader {
	struct nt_loader *loader;
	const char *rest;
	unsigned int line;
	struct nt_section *section;	/* NULL before the first, and in a faulty one */
	bool seen_header;
	bool header_pending;
	bool in_header;			/* inih holds the empty key that announces one */
	bool key_pending;
};

/* Names that a key takes in place of a port's or point's */
static const char reserved_names[] = "all auto reference";

static int find_kind(const char *word)
{
	struct nt_nearest nearest = { .typed = word };

	for (int kind = 0; kind < NT_SECTION_KINDS; kind++) {
		if (!strcasecmp(word, nt_section_kind_name(kind)))
			return kind;
		nt_nearest_offer(&nearest, nt_section_kind_name(kind));
	}
	return nt_fail(EINVAL, "there is no section [%s]; did you mean [%s]?", word, nearest.best);
}

static int check_name(const struct navtty_config *config, int kind, const char *name)
{
	const char *kind_name = nt_section_kind_name(kind);
	int twin = nt_config_find(config, kind, name);

	if (kind < NT_SECTION_PORT && *name)
		return nt_fail(EINVAL, "[%s] takes no name", kind_name);
	if (kind >= NT_SECTION_PORT && !*name)
		return nt_fail(EINVAL, "[%s] needs a name, as in [%s first]", kind_name, kind_name);
	if (name[strspn(name, NAME_CHARACTERS)] || strlen(name) > NT_CONFIG_NAME_MAX)
		return nt_fail(EINVAL, "\"%s\" is not up to %d letters, digits and \"_-.\"",
			       name, NT_CONFIG_NAME_MAX);
	if (nt_list_has(reserved_names, name))
		return nt_fail(EINVAL, "the name \"%s\" is reserved", name);
	if (twin >= 0 && config->sections[kind][twin]->line)
		return nt_fail(EEXIST, "[%s%s%s] was already on line %u", kind_name,
			       *name ? " " : "", name, config->sections[kind][twin]->line);
	return 0;
}

static struct nt_section *open_section(struct reader *reader, const char *header)
{
	struct navtty_config *config = reader->loader->config;
	char words[HEADER_MAX + 1], *name;
	struct nt_section *section;
	size_t length = 0;
	int kind;

	for (header += strspn(header, " "); *header && length < HEADER_MAX; header++)
		words[length++] = (char)tolower((u8)*header);
	while (length && strchr(" \"", words[length - 1]))
		length--;
	words[length] = '\0';
	name = words + strcspn(words, " :.");
	if (*name)
		*name++ = '\0';
	name += strspn(name, " :\"");

	kind = find_kind(words);
	if (kind < 0 || check_name(config, kind, name))
		return NULL;
	section = kind < NT_SECTION_PORT ? nt_config_section(config, kind) :
					   nt_config_add_section(config, kind);
	if (!section)
		return NULL;
	memcpy(section->name, name, strlen(name));
	section->line = reader->line;
	return section;
}

static void report_unknown_key(struct reader *reader, const char *name)
{
	enum nt_section_kind kind = reader->section->kind;
	struct nt_nearest nearest = { .typed = name };
	const char *completed = NULL;
	size_t length = strlen(name);
	struct nt_key key;

	/* It may be a line "password sec=ret", which lacks its own "=". */
	if (kind == NT_SECTION_MQTT && !strncmp(name, "password", strlen("password")))
		name = "password...";
	nt_for_each_key(key, kind) {
		nt_nearest_offer(&nearest, key.name);
		/* Leaving out the unit is the commonest slip. */
		if (!completed && !strncmp(key.name, name, length) && key.name[length] == '_')
			completed = key.name;
	}
	nt_loader_error(reader->loader, reader->line,
			"[%s] has no key \"%s\"; did you mean \"%s\"?",
			nt_section_kind_name(kind), name, completed ?: nearest.best);
}

static void set_key(struct reader *reader, const char *typed, const char *value)
{
	char name[NT_WORD_SIZE] = "";
	struct nt_param *param;
	struct nt_key key;

	for (size_t i = 0; typed[i] && i < sizeof(name) - 1; i++)
		name[i] = (char)(strchr(" -", typed[i]) ? '_' : tolower((u8)typed[i]));
	if (!nt_key_find(reader->section->kind, name, &key)) {
		report_unknown_key(reader, name);
		return;
	}
	param = nt_key_param(&key, reader->section);
	if (param->line) {
		nt_loader_error(reader->loader, reader->line, "%s was already set on line %u",
				key.name, param->line);
		return;
	}
	param->line = reader->line;
	if (nt_param_parse(param, &key, value))
		nt_loader_refuse(reader->loader, param, key.name);
}

static int handle_key(void *data, const char *header, const char *name, const char *value)
{
	struct reader *reader = data;

	reader->key_pending = false;
	if (reader->in_header) {
		reader->section = open_section(reader, header);
		if (!reader->section)
			nt_loader_error(reader->loader, reader->line, "%s", navtty_last_error());
	} else if (reader->section) {
		set_key(reader, name, value);
	} else if (!reader->seen_header) {
		nt_loader_error(reader->loader, reader->line,
				"a key stands before the first section, such as [port gyro]");
	}
	return 1;
}

/* The length of a line without its comment and the spaces before that */
static size_t content_length(const char *line, size_t size)
{
	size_t length = 0;
	char quote = '\0';

	for (size_t i = 0; i < size; i++) {
		bool starts_word = !i || strchr(" ]", line[i - 1]);

		if (!quote && starts_word && strchr("#;", line[i]))
			break;
		if (line[i] == quote)
			quote = '\0';
		else if (!quote && strchr("\"'", line[i]) && (starts_word || line[i - 1] == '='))
			quote = line[i];
		if (line[i] != ' ')
			length = i + 1;
	}
	return length;
}

static bool accept_header(struct reader *reader, const char *line, size_t length)
{
	reader->seen_header = true;
	reader->section = NULL;
	if (memchr(line, ']', length) != line + length - 1)
		nt_loader_error(reader->loader, reader->line, "a section's line must end at its ]");
	else if (length > HEADER_MAX)
		nt_loader_error(reader->loader, reader->line,
				"a section's line is longer than %d characters", HEADER_MAX);
	else
		reader->header_pending = true;
	return reader->header_pending;
}

/* Indentation goes too, or inih would join the line to the one before. */
static char *next_line(char *buffer, int size, void *data)
{
	struct reader *reader = data;
	const char *line = reader->rest + strspn(reader->rest, " ");
	const char *end = strchrnul(line, '\n');
	size_t length = content_length(line, end - line);

	if (reader->key_pending)
		nt_loader_error(reader->loader, reader->line,
				"this is no \"key = value\", [section] or # comment");
	reader->key_pending = false;
	reader->in_header = reader->header_pending;
	reader->header_pending = false;
	if (reader->in_header)
		return memcpy(buffer, "=", sizeof("="));
	if (!*line)
		return NULL;

	reader->line++;
	reader->rest = *end ? end + 1 : end;
	if (*line == '[') {
		length = accept_header(reader, line, length) ? length : 0;
	} else if (length > (size_t)size - 2) {
		nt_loader_error(reader->loader, reader->line,
				"the line has %zu characters before any comment; %d is the most",
				length, size - 2);
		length = 0;
	} else {
		reader->key_pending = length;
	}
	snprintf(buffer, size, "%.*s", (int)length, line);
	return buffer;
}

void nt_config_read_sections(struct nt_loader *loader, const char *text)
{
	struct reader reader = { .loader = loader, .rest = text };

	if (ini_parse_stream(next_line, &reader, handle_key, &reader) < 0)
		nt_loader_error(loader, 0, "out of memory");
}
