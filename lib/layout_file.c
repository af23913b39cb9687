// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A line "key = word word" becomes ",key=word:word", and quoted text becomes hex. */
#include <navtty.h>
#include <stdlib.h>

#include "error.h"
#include "layout_file.h"
#include "plain_text.h"

#define OPTION		",layout="
#define FILE_SIZE_MAX	65536

/* Returns what follows the closing quote, or NULL. */
static const char *add_quoted(struct nt_buffer *out, const char *text)
{
	char quote = *text++;

	nt_buffer_add_text(out, "0x");
	for (; *text && *text != quote; text++)
		nt_buffer_printf(out, "%02x", (u8)*text);
	return *text ? text + 1 : NULL;
}

static bool ends_line(const char *text)
{
	return !*text || *text == '#' || *text == ';';
}

static const char *add_line(struct nt_buffer *out, const char *text)
{
	size_t key_size;

	text += strspn(text, " ");
	if (ends_line(text))
		return NULL;
	key_size = strcspn(text, " =,");
	nt_buffer_printf(out, ",%.*s", (int)key_size, text);
	text += key_size + strspn(text + key_size, " ");
	if (*text != '=')
		return "this is no \"key = value\" or # comment";

	while (text && !ends_line(text)) {
		if (*text == ',')
			return "a comma belongs in quotes; write decimals with a point";
		if (*text == '"' || *text == '\'') {
			text = add_quoted(out, text);
		} else if (*text == ' ') {
			text += strspn(text, " ");
			if (!ends_line(text) && *text != '=' && out->size &&
			    out->data[out->size - 1] != '=')
				nt_buffer_add_byte(out, ':');
		} else {
			nt_buffer_add_byte(out, *text++);
		}
	}
	return text ? NULL : "a quote is not closed";
}

static int add_file(struct nt_expansion *expansion)
{
	struct nt_buffer contents = {};
	const char *fault = NULL;
	unsigned int number = 0;
	char *rest, *line;

	if (nt_read_plain_text(expansion->path, FILE_SIZE_MAX, &contents)) {
		nt_buffer_release(&contents);
		return nt_fail(EINVAL, "layout %s: %s", expansion->path, navtty_last_error());
	}
	expansion->start = expansion->expanded.size;
	for (rest = (char *)contents.data; !fault && (line = strsep(&rest, "\n")); number++) {
		fault = add_line(&expansion->expanded, line);
		nt_buffer_add(&expansion->line_ends, &expansion->expanded.size, sizeof(size_t));
	}
	nt_buffer_release(&contents);
	return fault ? nt_fail(EINVAL, "%s:%u: %s", expansion->path, number, fault) : 0;
}

int nt_expand_layout(struct nt_expansion *expansion, const char *formats)
{
	const char *option = formats ? strcasestr(formats, OPTION) : NULL, *path;

	expansion->text = formats;
	if (!option)
		return 0;
	path = option + strlen(OPTION);
	expansion->path = strndup(path, strcspn(path, ", "));
	if (!expansion->path)
		return nt_fail(ENOMEM, "out of memory");
	nt_buffer_add(&expansion->expanded, formats, option - formats);
	if (add_file(expansion))
		return -1;
	nt_buffer_add_text(&expansion->expanded, path + strlen(expansion->path));
	expansion->text = nt_buffer_text(&expansion->expanded);
	return expansion->text ? 0 : nt_fail(ENOMEM, "out of memory");
}

void nt_expansion_release(struct nt_expansion *expansion)
{
	free(expansion->path);
	nt_buffer_release(&expansion->expanded);
	nt_buffer_release(&expansion->line_ends);
}

int nt_blame_layout(const struct nt_expansion *expansion, const struct nt_spec_error *error)
{
	const size_t *ends = (const size_t *)expansion->line_ends.data;
	size_t offset = (uintptr_t)error->at - (uintptr_t)expansion->text;

	for (size_t i = 0; i < expansion->line_ends.size / sizeof(*ends); i++)
		if (offset >= expansion->start && offset < ends[i])
			return nt_fail(EINVAL, "%s:%zu: %s", expansion->path, i + 1,
				       navtty_last_error());
	if (expansion->path && error->in_layout)
		return nt_fail(EINVAL, "%s: %s", expansion->path, navtty_last_error());
	return -1;
}
